/* SPDX-License-Identifier: MIT */
/* From a channel's value to linear light in 16 bits. Any thread. */
#pragma once

#include <stdint.h>

enum color_curve {
	COLOR_GAMMA,
	COLOR_CIE1931,
};

struct color_correction {
	enum color_curve curve;
	double gamma;
	double balance[4]; /* each colour's share of its full light, 0 to 1 */
};

#define COLOR_KNOTS 1025
#define KNOT_SPACING 64
#define KNOT_SCALE 256 /* knots keep eight bits of fraction */

struct color_table {
	/* For 8-bit values, at [color * 256 + value]. */
	uint16_t light[4 * 256];
	/* For 16-bit values, which color_light16() interpolates. */
	uint32_t knots[4][COLOR_KNOTS];
};

/* 0 always gives 0. At gamma 1 and full balance, v gives exactly v x 257, or v in 16 bits. */
void color_table_init(struct color_table *table, const struct color_correction *correction);

uint16_t color_light16(const struct color_table *table, unsigned int color, uint16_t value);
