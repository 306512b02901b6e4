/* SPDX-License-Identifier: MIT */
/* The inside of one module: from its description to a list of LEDs. For layout.c. */
#pragma once

#include "lib/pixel/layout.h"
#include "lib/pixel/transform.h"

struct module_led {
	size_t led; /* in the chain, were the module at chip 0 of lane 0 */
	struct point pixel;
	unsigned int color;
};

/* A module as it is on one chain, whose part and scan decide how many chips it takes. */
struct module_wiring {
	unsigned int chips, lanes;
	size_t count;
	struct module_led *leds; /* the caller frees it, whatever the result */
};

/* Lists no LEDs if the chain is too small for one module. Places are relative to the module. */
int module_wire(const struct layout_module *module, struct shape shape,
		const struct layout_chain *chain, struct module_wiring *wiring,
		struct error *error);

/* The cell of a rectangle that lies so far along a line, counted from the path's corner. */
struct point layout_path_cell(const struct layout_path *path, struct point size, unsigned int line,
			      unsigned int along);

/* Checks a table's entry against a shape, and gives the colours that its LEDs take in turn. */
int layout_led_check(const struct layout_led *entry, struct shape shape, const char *surface,
		     unsigned int *first_color, unsigned int *colors, struct error *error);
