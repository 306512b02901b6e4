/* SPDX-License-Identifier: MIT */
/* Quarter turns, mirrors and shifts of pixels. Any thread. */
#pragma once

#include "lib/pixel/map.h"

struct point {
	int x, y;
};

/* Where the origin goes, and where one step right and one step down then lead. */
struct transform {
	struct point origin, right, down;
};

struct point transform_point(const struct transform *transform, struct point point);

/* From a module's own pixels to those of the surface that it lies on. */
struct transform transform_of_module(const struct map_module *module);

/* Moves a module, with its position, size, rotation and mirroring, onto another surface. */
void transform_module(const struct transform *transform, struct map_module *module);

/* A module's size before it was turned. */
struct point module_own_size(const struct map_module *module);
