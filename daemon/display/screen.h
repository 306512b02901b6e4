/* SPDX-License-Identifier: MIT */
/* The way from a display's winning frame to its chains, and back. Event loop only. */
#pragma once

#include "daemon/display/settings.h"
#include "daemon/output/feed.h"
#include "lib/pixel/power.h"

struct screen {
	const struct display_config *config;
	struct feed *feeds[MAP_MAX_CHAINS];
	struct color_table table;
	struct color_table linear; /* for on/off parts, which light from half scale at any gamma */

	double wanted;	   /* the brightness before the power budget */
	double brightness; /* and after it */

	unsigned int tickets[MAP_MAX_CHAINS]; /* of the last pixel test; 0 for a chain left out */
};

/* The configuration, and a feed for each of its chains, must stay until the next call. */
void screen_configure(struct screen *screen, const struct display_config *config,
		      struct feed *const *feeds);

/* Sends a frame, or with NULL the last one again. */
void screen_show(struct screen *screen, const struct frame *frame, double brightness);

/* The mean current of the LEDs, or NAN. */
double screen_current_ma(const struct screen *screen);

/* As display_light(). */
void screen_light(const struct screen *screen, struct frame *frame);
