// SPDX-License-Identifier: MIT
/*
 * The log lies in the memory of QEMU's ivshmem device, which is a file on the host.
 *
 * Its clock all but stops while the host keeps one of the guest's CPUs from running, so that a
 * loaded host does not look like a late daemon. A timer on each CPU shows that it runs.
 */
#include "ledrig.h"

#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/pci.h>

#define IVSHMEM_DEVICE 0x1110
#define IVSHMEM_MEMORY_BAR 2

#define TICK_NS (5 * NSEC_PER_MSEC)
#define STALL_NS (3 * TICK_NS)
/* Longer than any pulse that a chip needs, so that a stall shortens none too much. */
#define STALLED_DELAY_NS (100 * NSEC_PER_USEC)

static DEFINE_SPINLOCK(lock);
static DEFINE_PER_CPU(struct hrtimer, timer);
static DEFINE_PER_CPU(u64, ticked_ns);
static struct event_log *log;
static u64 capacity, logged_ns;

static u32 take_delay_ns(void)
{
	u64 now_ns = ktime_get_ns(), delay_ns = now_ns - logged_ns;
	int cpu;

	logged_ns = now_ns;
	for_each_online_cpu(cpu)
	{
		if (now_ns > per_cpu(ticked_ns, cpu) + STALL_NS)
			return min_t(u64, delay_ns, STALLED_DELAY_NS);
	}
	return delay_ns;
}

void log_event(struct event event)
{
	unsigned long flags;

	spin_lock_irqsave(&lock, flags);
	event.delay_ns = take_delay_ns();
	if (log->count < capacity) {
		log->events[log->count] = event;
		smp_store_release(&log->count, log->count + 1);
	} else {
		log->dropped++;
	}
	spin_unlock_irqrestore(&lock, flags);
}

static enum hrtimer_restart tick(struct hrtimer *self)
{
	log_event((struct event){ .kind = EVENT_TICK });
	this_cpu_write(ticked_ns, ktime_get_ns());
	hrtimer_forward_now(self, TICK_NS);
	return HRTIMER_RESTART;
}

static void start_ticking(void *unused)
{
	struct hrtimer *own = this_cpu_ptr(&timer);

	hrtimer_init(own, CLOCK_MONOTONIC, HRTIMER_MODE_REL_PINNED);
	own->function = tick;
	hrtimer_start(own, TICK_NS, HRTIMER_MODE_REL_PINNED);
}

int log_init(void)
{
	struct pci_dev *pci = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, IVSHMEM_DEVICE, NULL);
	size_t size;

	if (!pci || pci_enable_device(pci))
		return -ENODEV;
	size = pci_resource_len(pci, IVSHMEM_MEMORY_BAR);
	log = memremap(pci_resource_start(pci, IVSHMEM_MEMORY_BAR), size, MEMREMAP_WB);
	if (!log)
		return -ENOMEM;
	capacity = (size - sizeof(*log)) / sizeof(log->events[0]);
	on_each_cpu(start_ticking, NULL, true);
	return 0;
}
