// SPDX-License-Identifier: MIT
#include "lib/pixel/power.h"

#include <criterion/criterion.h>
#include <math.h>

Test(power, a_frame_within_the_budget_keeps_its_brightness)
{
	struct power_load load = { .dimmable_ma = 1000 };

	cr_assert_eq(power_limit(&load, 0.5, 500), 0.5);
}

Test(power, the_dimmable_chains_make_room_for_the_others)
{
	struct power_load load = { .dimmable_ma = 1000, .fixed_ma = 200 };

	cr_assert_float_eq(power_limit(&load, 1, 500), 0.3, 1e-9);
	cr_assert_float_eq(power_current_ma(&load, 0.3), 500, 1e-9);
	cr_assert_eq(power_limit(&load, 1, 150), 0);
	cr_assert_eq(power_current_ma(&load, 0), 0);
}

Test(power, an_unknown_load_is_not_limited)
{
	struct power_load load = { .dimmable_ma = NAN };

	cr_assert_eq(power_limit(&load, 0.8, 1), 0.8);
}
