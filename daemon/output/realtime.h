/* SPDX-License-Identifier: MIT */
/* Gets the output thread what rights it can. Changes no system setting. Event loop only. */
#pragma once

#include "daemon/output/rest.h"
#include "daemon/output/settings.h"

#include <pthread.h>

struct realtime {
	struct scheduler_facts facts;
	int cpu; /* -1 if the thread is not bound */
	bool memory_locked;
	bool refused;	   /* something that was asked for is missing */
	char message[512]; /* what the thread has, and the cure for what it lacks */
};

/* With choose_cpu, it binds the thread even if the configuration names no CPU. */
void realtime_apply(struct realtime *realtime, pthread_t thread, const struct output_config *config,
		    bool choose_cpu);
