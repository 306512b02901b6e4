/* SPDX-License-Identifier: MIT */
/* How a display's modules are wired and placed. It all compiles to one map. */
#pragma once

#include "lib/chip/config.h"
#include "lib/pixel/map.h"

/* A display's "layout" group. Without one, the channels fill the chains' LEDs in order. */
struct layout {
	bool given;
};

extern const struct setting layout_settings[];

struct layout_chain {
	const char *id;
	const struct chain_config *config;
};

/*
 * Fails on overlaps, pixels off the display and too few LEDs, and warns of holes. Places are
 * relative to the display. The caller frees *map.
 */
int layout_compile(const struct layout *layout, struct shape shape,
		   const struct layout_chain *chains, unsigned int chain_count, struct map **map,
		   struct warnings *warnings, struct error *error);
