/* SPDX-License-Identifier: MIT */
/* Test patterns, for bringing up a sign. Any thread but the output thread. */
#pragma once

#include "lib/content/content.h"
#include "lib/content/ink.h"
#include "lib/pixel/map.h"
#include "lib/setting.h"

enum pattern_kind {
	PATTERN_SOLID,
	PATTERN_COLORS,
	PATTERN_RAMP,
	PATTERN_GRID,
	PATTERN_ROWS,
	PATTERN_RAINBOW,
	/* Only these look at more of the map than its shape. */
	PATTERN_WALK,
	PATTERN_MODULES,
};

#define PATTERN_NAMES_WITHOUT_MAP "solid", "colors", "ramp", "grid", "rows", "rainbow"

/* Plain data. */
struct pattern {
	unsigned int kind;	   /* enum pattern_kind */
	char color[INK_NAME_SIZE]; /* empty for every LED of a pixel */
	unsigned int step_ms;	   /* SETTING_UNSET for the pattern's own pace */
};

extern const char *const pattern_names[];
extern const struct setting pattern_settings[];

/* The map must outlive the content. */
int pattern_content(const struct pattern *pattern, const struct map *map, struct content **content,
		    struct error *error);
