/* SPDX-License-Identifier: MIT */
/* What can be set on a MY9268 chain, and what it reports. */
#pragma once

#include "lib/bus/wiring.h"

struct my9268_config {
	struct line unused;
};

struct my9268_controls {
	unsigned int gain;
};

struct my9268_report {
	unsigned int unused;
};
