/* SPDX-License-Identifier: MIT */
/*
 * How a display's modules are wired and placed. It all compiles to one map. Positions are those
 * on the sign as it is built, before the picture is rotated or flipped. Any thread but the output
 * thread.
 */
#pragma once

#include "lib/chip/config.h"
#include "lib/pixel/map.h"

#define LAYOUT_MAX_SIDE 4096
#define LAYOUT_MAX_MODULES 4096
#define LAYOUT_MAX_LEDS 262144 /* in a table */
#define LAYOUT_MAX_LANES WIRING_MAX_PINS
#define LAYOUT_ID_SIZE 33

enum layout_corner {
	LAYOUT_TOP_LEFT,
	LAYOUT_TOP_RIGHT,
	LAYOUT_BOTTOM_LEFT,
	LAYOUT_BOTTOM_RIGHT,
};

enum layout_direction {
	LAYOUT_ROWS,
	LAYOUT_COLUMNS,
};

/* The way that wiring takes through a rectangle of pixels or modules, line by line. */
struct layout_path {
	enum layout_corner start;
	enum layout_direction direction;
	bool serpentine;
};

enum layout_color {
	LAYOUT_ALL_COLORS,
	LAYOUT_RED,
	LAYOUT_GREEN,
	LAYOUT_BLUE,
	LAYOUT_WHITE,
};

/* An entry of a table. */
struct layout_led {
	char chain[LAYOUT_ID_SIZE]; /* empty for the first, and in a module */
	unsigned int led;
	unsigned int x, y;
	enum layout_color color;
};

/* What comes between a pixel's first colour and its second. */
enum layout_colors_by {
	LAYOUT_BY_OUTPUT,
	LAYOUT_BY_CHIP,
	LAYOUT_BY_BLOCK,
	LAYOUT_BY_LANE,
};

enum layout_scan_lines {
	LAYOUT_SPREAD,
	LAYOUT_ADJACENT,
};

struct layout_module {
	bool given;
	unsigned int width, height, chips; /* each may be SETTING_UNSET */
	struct layout_path path;
	unsigned int zigzag_pixels; /* SETTING_UNSET for whole lines */
	char color_order[8];
	enum layout_colors_by colors_by;
	unsigned int output_count;
	unsigned int outputs[32];
	enum layout_scan_lines scan_lines;
	unsigned int scan_order_count;
	unsigned int scan_order[32];
	unsigned int led_count;
	struct layout_led *leds;
};

struct layout_grid {
	bool given;
	struct layout_path path;
	bool alternate_upside_down;
};

struct layout_placement {
	unsigned int x, y;
	unsigned int rotation;
	bool mirror;
	char chain[LAYOUT_ID_SIZE];    /* empty for the next with room */
	unsigned int lane, first_chip; /* SETTING_UNSET likewise */
};

/* A display's "layout" group. Without one, the channels fill the chains' LEDs in order. */
struct layout {
	bool given;
	struct layout_module module;
	struct layout_grid grid;
	unsigned int module_count;
	struct layout_placement *modules;
	unsigned int led_count;
	struct layout_led *leds;
	unsigned int rotation;
	bool flip_x, flip_y;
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
