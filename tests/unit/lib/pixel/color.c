// SPDX-License-Identifier: MIT
#include "lib/pixel/color.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static struct color_table table;

static void use(enum color_curve curve, double gamma)
{
	color_table_init(&table, &(struct color_correction){ curve, gamma, { 1, 0.5, 0.01, 0 } });
}

Test(color, gamma_1_is_exact)
{
	use(COLOR_GAMMA, 1);
	for (unsigned int value = 0; value <= UINT8_MAX; value++)
		cr_assert_eq(table.light[value], value * 257);
	for (unsigned int value = 0; value <= UINT16_MAX; value++)
		cr_assert_eq(color_light16(&table, 0, value), value);
}

Test(color, curves_pass_through_known_points)
{
	use(COLOR_GAMMA, 2.2);
	cr_assert_eq(table.light[128], 14386);
	use(COLOR_CIE1931, 2.2);
	/* A lightness of 50 is 18.42 % of the light, and one of 4 is 0.4428 %. */
	cr_assert_eq(color_light16(&table, 0, 32768), 12071);
	cr_assert_eq(color_light16(&table, 0, 2621), 290);
}

Test(color, balance_scales_the_light)
{
	use(COLOR_GAMMA, 2.2);
	cr_assert_eq(table.light[256 + 128], 14386 / 2);
	cr_assert_eq(table.light[2 * 256 + 255], 655);
	cr_assert_eq(table.light[2 * 256 + 1], 1);
	cr_assert_eq(table.light[3 * 256 + 255], 0);
	cr_assert_eq(color_light16(&table, 3, UINT16_MAX), 0);
}

Test(color, every_level_is_above_the_last_and_both_depths_agree)
{
	static const double gammas[] = { 0, 1, 1.8, 2.2, 2.8, 4 };

	for (size_t i = 0; i < sizeof(gammas) / sizeof(*gammas); i++) {
		use(i ? COLOR_GAMMA : COLOR_CIE1931, gammas[i]);
		cr_assert_eq(table.light[0], 0);
		cr_assert_eq(color_light16(&table, 0, 0), 0);
		cr_assert_eq(table.light[255], UINT16_MAX);
		cr_assert_eq(color_light16(&table, 0, UINT16_MAX), UINT16_MAX);
		for (unsigned int value = 1; value <= UINT8_MAX; value++) {
			cr_assert_gt(table.light[value], table.light[value - 1]);
			cr_assert_leq(
				abs(color_light16(&table, 0, value * 257) - table.light[value]), 1);
		}
	}
}
