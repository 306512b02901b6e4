/* SPDX-License-Identifier: MIT */
/* Where each module lies, and which chips it has. For layout.c. */
#pragma once

#include "lib/pixel/module.h"

/* The modules so far on one chain. */
struct cursor {
	struct module_wiring wiring;
	unsigned int lane;
	unsigned int next_chip[LAYOUT_MAX_LANES];
};

struct compiler {
	const struct layout *layout;
	const struct layout_chain *chains;
	struct error *error;
	struct map *map;

	struct shape sign, module; /* as they are built */
	struct transform to_picture;
	uint32_t *owners; /* for each channel of the frame */
	unsigned int chain;
	struct cursor cursors[MAP_MAX_CHAINS];
};

/* Wires the module for each chain, and lists the modules in the map, in the sign's positions. */
int layout_place_modules(struct compiler *c);

/* A chain's index, or -EINVAL at the place "chain". */
int layout_find_chain(const struct compiler *c, const char *id);

int layout_check_rotation(unsigned int rotation, struct error *error);
