/* SPDX-License-Identifier: MIT */
/* What can be set on a MAX6978 chain, and what it reports. */
#pragma once

#include "lib/bus/wiring.h"

struct max6978_config {
	struct line unused;
};

struct max6978_controls {
	unsigned int gain;
};

struct max6978_report {
	unsigned int unused;
};
