/* SPDX-License-Identifier: MIT */
/*
 * Linux stops a realtime thread for 50 ms once it has used 95 % of a second, wherever it happens
 * to be. A thread that keeps below its share, by short rests at moments of its own choosing, is
 * never stopped. No I/O; any thread.
 */
#pragma once

#include "lib/util.h"

#include <stdbool.h>

/* Work between two rests. At this rate they are too quick for the eye. */
#define REST_INTERVAL_NS NS_PER_MS
#define REST_NEVER 100

struct scheduler_facts {
	bool realtime;	    /* the thread has SCHED_FIFO */
	bool isolated;	    /* it is bound to a CPU that ordinary tasks keep off */
	bool fair_server;   /* Linux 6.12 or later, which reserves 5 % for starved ordinary tasks */
	unsigned int cpus;  /* that the daemon may use */
	long rt_runtime_us; /* the sysctls; -1 for no limit */
	long rt_period_us;
};

/* The percentage of a CPU that the thread may use; REST_NEVER if it need not rest. */
unsigned int rest_share(const struct scheduler_facts *facts);

struct rest {
	uint64_t wall_ns, cpu_ns; /* the clocks at the last call */
	uint64_t owed_ns;
};

/* How long to sleep now, given the monotonic clock and the thread's own CPU clock. */
uint64_t rest_owed(struct rest *rest, unsigned int share, uint64_t wall_ns, uint64_t cpu_ns);
