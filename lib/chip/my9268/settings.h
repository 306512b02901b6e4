/* SPDX-License-Identifier: MIT */
/* What can be set on a MY9268 chain, and what it reports. */
#pragma once

#include "lib/bus/wiring.h"

#define MY9268_MAX_LANES 16
#define MY9268_MAX_SCAN 8

enum my9268_black_cycle {
	MY9268_BLACK_LAST,
	MY9268_BLACK_FIRST,
};

struct my9268_config {
	unsigned int segments;
	unsigned int gain;
	bool ghost_abatement;

	/* What the datasheet leaves open */
	enum my9268_black_cycle black_cycle;
	unsigned int command_words; /* for each chip */
	bool load_in_dark;

	struct line di[MY9268_MAX_LANES]; /* as many as the chain has lanes */
	struct line dck, lat, gck;
	unsigned int row_count; /* the scan for one line a row; fewer for a binary address */
	struct line rows[MY9268_MAX_SCAN];
	bool rows_active_low;
	struct line row_enable;
	bool row_enable_active_low;
	unsigned int gck_hz;
	unsigned int black_ns;
};

struct my9268_controls {
	unsigned int gain;
};

struct my9268_report {
	unsigned int gain; /* what the chips have, after brightness */
};
