// SPDX-License-Identifier: MIT
#include "daemon/output/settings.h"

#define FIELD(name) SETTING_FIELD(struct output_config, name)

const struct setting output_settings[] = {
	{ "realtime_priority", "Realtime priority",
	  "The output thread's SCHED_FIFO priority; 0 asks for ordinary scheduling.", SETTING_UINT,
	  SETTING_ADVANCED, FIELD(realtime_priority), .max = 99, .fallback = 40 },
	{ "cpu", "CPU", "The output thread's CPU. By default an isolated one, or else the last.",
	  SETTING_UINT, SETTING_OPTIONAL | SETTING_ADVANCED, FIELD(cpu), .max = 1023 },
	{ "lock_memory", "Lock memory", "Keeps the daemon in RAM, where that is allowed.",
	  SETTING_BOOL, SETTING_ADVANCED, FIELD(lock_memory), .fallback = true },
	{ 0 },
};
