/* SPDX-License-Identifier: MIT */
/* The first half of encoding: a frame through the map and the colour table. Any thread. */
#pragma once

#include "lib/pixel/color.h"
#include "lib/pixel/map.h"

/* Writes the level of each of the chain's LEDs. The frame comes from frame_new(). */
void gather_levels(const struct frame *frame, const struct map_chain *chain,
		   const struct color_table *table, uint16_t *levels);

/* The same, LED by LED: the reference. */
void gather_levels_scalar(const struct frame *frame, const struct map_chain *chain,
			  const struct color_table *table, uint16_t *levels);
