// SPDX-License-Identifier: MIT
#include "daemon/output/realtime.h"

#include "lib/sysfs.h"

#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/utsname.h>

PRINTF_LIKE(2) static void say(struct realtime *realtime, const char *format, ...)
{
	size_t used = strlen(realtime->message);
	va_list args;

	va_start(args, format);
	vsnprintf(realtime->message + used, sizeof(realtime->message) - used, format, args);
	va_end(args);
}

static long read_sysctl(const char *name, long fallback)
{
	char text[32];

	sysfs_read(text, sizeof(text), "/proc/sys/kernel/%s", name);
	return text[0] ? strtol(text, NULL, 10) : fallback;
}

/* The kernel lists them like "1,3-5". */
static void read_isolated_cpus(cpu_set_t *cpus)
{
	char text[4096], *at = text;

	sysfs_read(text, sizeof(text), "/sys/devices/system/cpu/isolated");
	CPU_ZERO(cpus);
	while (*at >= '0' && *at <= '9') {
		long first = strtol(at, &at, 10);
		long last = *at == '-' ? strtol(at + 1, &at, 10) : first;

		for (long cpu = first; cpu <= last && cpu < CPU_SETSIZE; cpu++)
			CPU_SET(cpu, cpus);
		at += *at == ',';
	}
}

static int last_cpu(const cpu_set_t *cpus)
{
	int cpu = CPU_SETSIZE - 1;

	while (cpu >= 0 && !CPU_ISSET(cpu, cpus))
		cpu--;
	return cpu;
}

static void bind_cpu(struct realtime *realtime, pthread_t thread, unsigned int wanted, bool choose)
{
	cpu_set_t allowed, isolated, one;
	int cpu = -1;

	sched_getaffinity(0, sizeof(allowed), &allowed);
	read_isolated_cpus(&isolated);
	realtime->facts.cpus = CPU_COUNT(&allowed);
	if (wanted != SETTING_UNSET)
		cpu = (int)wanted;
	else if (choose)
		cpu = last_cpu(CPU_COUNT(&isolated) ? &isolated : &allowed);

	CPU_ZERO(&one);
	if (cpu >= 0)
		CPU_SET(cpu, &one);
	if (cpu >= 0 && pthread_setaffinity_np(thread, sizeof(one), &one) == 0) {
		realtime->cpu = cpu;
		realtime->facts.isolated = CPU_ISSET(cpu, &isolated);
		say(realtime, "; on %sCPU %d", realtime->facts.isolated ? "isolated " : "", cpu);
		return;
	}
	pthread_setaffinity_np(thread, sizeof(allowed), &allowed);
	if (cpu >= 0) {
		realtime->refused = true;
		say(realtime, "; CPU %d is absent or not allowed (check output.cpu)", cpu);
	}
}

static void set_priority(struct realtime *realtime, pthread_t thread, unsigned int priority)
{
	struct sched_param param = { .sched_priority = (int)priority };

	if (priority && pthread_setschedparam(thread, SCHED_FIFO, &param) == 0) {
		realtime->facts.realtime = true;
		say(realtime, "realtime at priority %u", priority);
		return;
	}
	pthread_setschedparam(thread, SCHED_OTHER, &(struct sched_param){ 0 });
	say(realtime, "ordinary scheduling");
	if (priority) {
		realtime->refused = true;
		say(realtime,
		    ", so a busy machine may make rows flicker (realtime needs LimitRTPRIO=%u or CAP_SYS_NICE)",
		    priority);
	}
}

/*
 * Under a finite limit, locking future pages would make some later allocation fail. With the
 * limit at 0 for the moment, only a process that is exempt from it succeeds.
 */
static bool lock_all_memory(void)
{
	struct rlimit limit;
	bool locked;

	getrlimit(RLIMIT_MEMLOCK, &limit);
	if (limit.rlim_cur != RLIM_INFINITY)
		setrlimit(RLIMIT_MEMLOCK, &(struct rlimit){ 0, limit.rlim_max });
	locked = mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) == 0;
	setrlimit(RLIMIT_MEMLOCK, &limit);
	return locked;
}

static void lock_memory(struct realtime *realtime, bool wanted)
{
	if (!wanted) {
		munlockall();
	} else if (lock_all_memory()) {
		realtime->memory_locked = true;
		say(realtime, "; memory locked");
	} else {
		realtime->refused = true;
		say(realtime,
		    "; memory not locked (that needs LimitMEMLOCK=infinity or CAP_IPC_LOCK)");
	}
}

void realtime_apply(struct realtime *realtime, pthread_t thread, const struct output_config *config,
		    bool choose_cpu)
{
	struct scheduler_facts *facts = &realtime->facts;
	struct utsname system;

	*realtime = (struct realtime){ .cpu = -1 };
	set_priority(realtime, thread, config->realtime_priority);
	bind_cpu(realtime, thread, config->cpu, choose_cpu);
	lock_memory(realtime, config->lock_memory);

	facts->fair_server = uname(&system) || strverscmp(system.release, "6.12") >= 0;
	facts->rt_runtime_us = read_sysctl("sched_rt_runtime_us", 950000);
	facts->rt_period_us = read_sysctl("sched_rt_period_us", 1000000);
}
