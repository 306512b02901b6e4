// SPDX-License-Identifier: MIT
#include "lib/nearest.h"

#include "lib/util.h"

#include <criterion/criterion.h>
#include <string.h>

Test(nearest, suggests_a_like_name_or_lists_them_all)
{
	static const char *const names[] = { "din", "dout", "clk", "fade_ms", "color", "gck_hz" };
	static const char *const cases[][2] = {
		{ "dinn", "did you mean \"din\"?" },
		{ "dni", "did you mean \"din\"?" },
		{ "DOUT", "did you mean \"dout\"?" },
		{ "colour", "did you mean \"color\"?" },
		{ "fade", "did you mean \"fade_ms\"?" },
		{ "gckHz", "did you mean \"gck_hz\"?" },
		{ "zebra", "use one of din, dout, clk, fade_ms, color, gck_hz" },
		{ "", "use one of din, dout, clk, fade_ms, color, gck_hz" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct nearest nearest = { .word = cases[i][0] };

		for (size_t j = 0; j < ARRAY_SIZE(names); j++)
			nearest_offer(&nearest, names[j]);
		cr_expect_str_eq(nearest_advice(&nearest), cases[i][1]);
	}
}

Test(nearest, ends_a_long_list_between_names)
{
	struct nearest nearest = { .word = "x" };
	const char *advice;

	for (int i = 0; i < 200; i++)
		nearest_offer(&nearest, "brightness");
	advice = nearest_advice(&nearest);
	cr_assert_str_eq(advice + strlen(advice) - strlen("brightness, ..."), "brightness, ...");
}
