/* SPDX-License-Identifier: MIT */
/* What can be set on a MAX6964 chain, and what it reports. */
#pragma once

#include "lib/bus/wiring.h"

struct max6964_config {
	struct line unused;
};

struct max6964_controls {
	unsigned int gain;
};

struct max6964_report {
	unsigned int unused;
};
