// SPDX-License-Identifier: MIT
#include "lib/pixel/color.h"

#include "lib/util.h"

#include <math.h>

_Static_assert((COLOR_KNOTS - 1) * KNOT_SPACING == 65536, "the knots must span 16 bits");

/* The luminance that has this lightness, both from 0 to 1. */
static double cie1931(double lightness)
{
	if (lightness <= 0.08)
		return lightness * 2700 / 24389;
	return pow((lightness + 0.16) / 1.16, 3);
}

/* From 0 to 1, into 0 to 65535. */
static double curve(const struct color_correction *correction, double value)
{
	double light =
		correction->curve == COLOR_CIE1931 ? cie1931(value) : pow(value, correction->gamma);

	/* A straight toe keeps the lowest 8-bit values apart, where a steep curve rounds to 0. */
	return MAX(light * UINT16_MAX, value * UINT8_MAX);
}

void color_table_init(struct color_table *table, const struct color_correction *correction)
{
	*table = (struct color_table){ 0 };

	for (unsigned int value = 1; value <= UINT8_MAX; value++) {
		double light = curve(correction, (double)value / UINT8_MAX);

		for (unsigned int color = 0; color < 4; color++)
			if (correction->balance[color] > 0)
				table->light[color * 256 + value] =
					lround(MAX(light * correction->balance[color], 1));
	}
	/* The last knot lies just past full scale, so that all are evenly spaced. */
	for (unsigned int knot = 1; knot < COLOR_KNOTS; knot++) {
		double light = curve(correction, (double)knot * KNOT_SPACING / UINT16_MAX);

		for (unsigned int color = 0; color < 4; color++)
			table->knots[color][knot] =
				lround(light * correction->balance[color] * KNOT_SCALE);
	}
}

uint16_t color_light16(const struct color_table *table, unsigned int color, uint16_t value)
{
	const uint32_t *knot = &table->knots[color][value / KNOT_SPACING];
	uint32_t light = knot[0] + (knot[1] - knot[0]) * (value % KNOT_SPACING) / KNOT_SPACING;

	return MIN((light + KNOT_SCALE / 2) / KNOT_SCALE, UINT16_MAX);
}
