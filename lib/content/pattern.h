/* SPDX-License-Identifier: MIT */
/* Test patterns, for bringing up a sign. */
#pragma once

#include "lib/content/content.h"
#include "lib/pixel/map.h"
#include "lib/setting.h"

struct pattern {
	unsigned int kind; /* in pattern_names */
};

extern const char *const pattern_names[];
extern const struct setting pattern_settings[];

/* The map must outlive the content. */
int pattern_content(const struct pattern *pattern, const struct map *map, struct content **content,
		    struct error *error);
