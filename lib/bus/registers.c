// SPDX-License-Identifier: MIT
/* Recognises a Raspberry Pi, maps its GPIO registers and calibrates a port in them. */
#include "lib/bus/registers.h"

#include "lib/bus/registers-port.h"
#include "lib/sysfs.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* All cores of a Pi share one clock. */
#define CPUFREQ "/sys/devices/system/cpu/cpufreq/policy0/"
#define WARM_UP_NS (250 * NS_PER_MS)

static const struct block {
	const char *label;
	enum port_kind kind;
	const char *device;
	size_t size;
	unsigned int lines; /* of the first bank, which has the header's pins */
} blocks[] = {
	{ "pinctrl-bcm2835", PORT_BCM, "/dev/gpiomem", 0x1000, 32 },
	{ "pinctrl-bcm2711", PORT_BCM, "/dev/gpiomem", 0x1000, 32 },
	{ "pinctrl-rp1", PORT_RP1, "/dev/gpiomem0", 0x30000, 28 },
};

/* For mainline kernels, which have no /dev/gpiomem. */
static const struct {
	const char *compatible;
	off_t address;
} bcm_addresses[] = {
	{ "brcm,bcm2835", 0x20200000 },
	{ "brcm,bcm2836", 0x3f200000 },
	{ "brcm,bcm2837", 0x3f200000 },
	{ "brcm,bcm2711", 0xfe200000 },
};

struct registers {
	struct port port;
	struct bus_ops ops;
	struct bus *claimed;
	void *mapping;
	size_t size;
};

static int open_under(const char *root, const char *path, int flags)
{
	char full[PATH_MAX];

	snprintf(full, sizeof(full), "%s%s", root, path);
	return open(full, flags | O_CLOEXEC);
}

/* 0 if the board is not known. */
static off_t find_bcm_address(const char *root)
{
	int fd = open_under(root, "/proc/device-tree/compatible", O_RDONLY);
	char names[256] = ""; /* each ends with a NUL */
	ssize_t length;

	if (fd < 0)
		return 0;
	length = read(fd, names, sizeof(names) - 1);
	close(fd);
	for (ssize_t at = 0; at < length; at += strlen(&names[at]) + 1) {
		for (size_t i = 0; i < ARRAY_SIZE(bcm_addresses); i++) {
			if (strcmp(&names[at], bcm_addresses[i].compatible) == 0)
				return bcm_addresses[i].address;
		}
	}
	return 0;
}

static int map_device(const char *root, const char *path, off_t address, size_t size,
		      void **mapping)
{
	/* O_SYNC makes /dev/mem uncached. */
	int fd = open_under(root, path, O_RDWR | O_SYNC), ret = 0;

	if (fd < 0)
		return -errno;
	*mapping = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, address);
	if (*mapping == MAP_FAILED)
		ret = -errno;
	close(fd);
	return ret;
}

static int map_block(const char *root, const struct block *block, void **mapping,
		     struct error *error)
{
	int ret = map_device(root, block->device, 0, block->size, mapping);
	off_t address = ret == -ENOENT && block->kind == PORT_BCM ? find_bcm_address(root) : 0;

	if (address) {
		ret = map_device(root, "/dev/mem", address, block->size, mapping);
		if (ret)
			return fail(
				error, ret,
				"there is no %s, and /dev/mem cannot be mapped: %s; use Raspberry Pi's kernel, or run as root and boot with iomem=relaxed",
				block->device, strerror(-ret));
	}
	if (ret)
		return fail(
			error, ret, "cannot map %s: %s; %s", block->device, strerror(-ret),
			ret == -EACCES || ret == -EPERM ?
				"give the daemon's user access to it, usually by the gpio group" :
				"use Raspberry Pi's kernel, or the bus type \"gpio\"");
	return 0;
}

/* How many times as fast as now the CPU can become. */
static double cpu_headroom(const char *root)
{
	char text[32];
	double most_khz, now_khz;

	sysfs_read(text, sizeof(text), "%s" CPUFREQ "cpuinfo_max_freq", root);
	most_khz = strtod(text, NULL);
	sysfs_read(text, sizeof(text), "%s" CPUFREQ "scaling_cur_freq", root);
	now_khz = strtod(text, NULL);
	return now_khz > 0 && most_khz > now_khz ? most_khz / now_khz : 1;
}

static void calibrate(struct port *port, const char *root, unsigned int clock_hz)
{
	uint64_t end_ns = monotonic_ns() + WARM_UP_NS;
	double before, after;

	/* Being busy makes the governor speed up, and then no headroom is wasted. */
	do
		before = cpu_headroom(root);
	while (before > 1 && monotonic_ns() < end_ns);
	port_calibrate(port, clock_hz, before);
	after = cpu_headroom(root);
	if (after > before)
		port_calibrate(port, clock_hz, after);
}

static const struct block *find_block(const char *label)
{
	for (size_t i = 0; i < ARRAY_SIZE(blocks); i++) {
		if (strcmp(blocks[i].label, label) == 0)
			return &blocks[i];
	}
	return NULL;
}

static int check_lines(const struct block *block, const struct wiring *wiring,
		       const unsigned int *offsets, struct error *error)
{
	for (unsigned int i = 0; i < wiring->pin_count; i++) {
		const struct pin *pin = &wiring->pins[i];

		if (pin->kind != PIN_PWM && offsets[i] >= block->lines)
			return fail_at(error, -EINVAL, pin->key,
				       "the register bus cannot reach line %u; use lines 0 to %u",
				       offsets[i], block->lines - 1);
	}
	return 0;
}

static struct registers *registers_of(struct bus *bus)
{
	return container_of(bus, struct registers, port.bus);
}

static int registers_pwm(struct bus *bus, uint32_t period_ns, uint32_t high_ns)
{
	struct bus *claimed = registers_of(bus)->claimed;

	return claimed->ops->pwm(claimed, period_ns, high_ns);
}

static void registers_close(struct bus *bus)
{
	struct registers *registers = registers_of(bus);

	munmap(registers->mapping, registers->size);
	bus_close(registers->claimed);
	free(registers);
}

int registers_open_under(const char *root, const struct wiring *wiring, struct bus *claimed,
			 const char *chip_label, const unsigned int *offsets, struct bus **bus,
			 struct error *error)
{
	const struct block *block = find_block(chip_label);
	struct registers *registers;
	int ret;

	if (!block)
		return fail_at(
			error, -ENOTSUP, "bus.type",
			"the register bus knows only the header of a Raspberry Pi 0 to 5, not the GPIO chip \"%s\"; use the bus type \"gpio\"",
			chip_label);
	ret = check_lines(block, wiring, offsets, error);
	if (ret)
		return ret;
	registers = calloc(1, sizeof(*registers));
	if (!registers)
		return fail_no_memory(error);
	ret = map_block(root, block, &registers->mapping, error);
	if (ret) {
		free(registers);
		return ret;
	}

	registers->size = block->size;
	registers->claimed = claimed;
	port_init(&registers->port, &registers->ops, block->kind, registers->mapping, wiring,
		  offsets);
	registers->ops.pwm = registers_pwm;
	registers->ops.close = registers_close;
	calibrate(&registers->port, root, wiring->clock_hz);
	*bus = &registers->port.bus;
	return 0;
}

int registers_open(const struct wiring *wiring, struct bus *claimed, const char *chip_label,
		   const unsigned int *offsets, struct bus **bus, struct error *error)
{
	return registers_open_under("", wiring, claimed, chip_label, offsets, bus, error);
}
