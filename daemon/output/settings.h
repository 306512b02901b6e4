/* SPDX-License-Identifier: MIT */
/* The "output" group. Plain data. */
#pragma once

#include "lib/setting.h"

struct output_config {
	unsigned int realtime_priority; /* 0 for ordinary scheduling */
	unsigned int cpu;		/* SETTING_UNSET to let the daemon choose */
	bool lock_memory;
};

extern const struct setting output_settings[];
