/* SPDX-License-Identifier: MIT */
/* Which channel of a frame each LED shows. Never changes once made; any thread. */
#pragma once

#include "lib/pixel/frame.h"

#include <stdbool.h>

#define MAP_MAX_CHAINS 16

/*
 * A source is a channel's index in the frame and its colour (0 to 3), in one word. An unused LED
 * has the index just past the frame's end, which always holds 0.
 */
#define MAP_SOURCE(channel, color) ((uint32_t)(channel) << 2 | (color))
#define MAP_CHANNEL(source) ((source) >> 2)
#define MAP_COLOR(source) ((source)&3)

struct map_chain {
	size_t leds;
	uint32_t *sources; /* for each LED */
};

/* Where a module lies on the display. */
struct map_module {
	unsigned int x, y, width, height;
	unsigned int rotation; /* degrees clockwise, after mirroring */
	bool mirror;
	unsigned int chain, lane, first_chip;
};

struct map {
	struct shape shape;
	unsigned int chain_count;
	struct map_chain chains[MAP_MAX_CHAINS];
	unsigned int module_count; /* in the layout's order; 0 if it describes none */
	struct map_module *modules;
};

/* The source of an unused LED. */
static inline uint32_t map_unused(const struct map *map)
{
	return MAP_SOURCE(shape_channels(map->shape), 0);
}

void map_free(struct map *map);

/* Of all its chains, used or not. */
size_t map_leds(const struct map *map);

/* Finds an LED's pixel; false if it is unused. */
bool map_locate(const struct map *map, unsigned int chain, size_t led, unsigned int *x,
		unsigned int *y);
