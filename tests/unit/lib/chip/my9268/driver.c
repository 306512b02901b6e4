// SPDX-License-Identifier: MIT
#include "lib/chip/driver.h"

#include "tests/unit/support/my9268.h"

#include <criterion/criterion.h>
#include <string.h>

Test(my9268_driver, row_lines_must_suit_the_scan)
{
	struct chain_config config;
	struct error error;

	my9268_configure(&config, 1, 1, 8);
	for (unsigned int lines = 0; lines <= 8; lines++) {
		config.my9268.row_count = lines;
		cr_assert_eq(chain_config_check(&config, &error),
			     lines == 3 || lines == 8 ? 0 : -EINVAL);
	}
	cr_assert_str_eq(error.place, "bus.rows");
	cr_assert(strstr(error.text, "list 3 for a binary address, or 8"));
}

Test(my9268_driver, a_lane_is_needed)
{
	struct chain_config config;
	struct error error;

	my9268_configure(&config, 0, 1, 8);
	cr_assert_eq(chain_config_check(&config, &error), -EINVAL);
	cr_assert_str_eq(error.place, "bus.di");
}

Test(my9268_driver, active_low_rows_idle_high)
{
	struct chain_config config;
	struct wiring wiring;

	my9268_configure(&config, 16, 1, 8);
	config.my9268.row_count = 8;
	config.my9268.rows_active_low = true;
	config.my9268.row_enable.wired = true;
	chain_config_wiring(&config, &wiring);
	cr_assert_eq(wiring.pin_count, 28);
	cr_assert_eq(wiring_idle_levels(&wiring), 0xff * wiring_bit(&wiring, "row0"));
	cr_assert_str_eq(wiring.pins[15].key, "bus.di[15]");
}

Test(my9268_driver, only_the_character_device_is_said_to_give_no_video)
{
	struct warnings warnings = { 0 };
	struct chain_forecast forecast;
	struct chain_config config;

	my9268_configure(&config, 16, 96, 8);
	my9268_driver.forecast(&config, &forecast, &warnings);
	cr_assert_eq(warnings.count, 0);
	cr_assert_float_eq(forecast.frame_hz, 60.3, 0.1);
	cr_assert_float_eq(forecast.refresh_hz, 15430, 10);

	config.bus_type = BUS_GPIO;
	my9268_driver.forecast(&config, &forecast, &warnings);
	cr_assert_eq(warnings.count, 1);
	cr_assert(strstr(warnings.items[0].text, "no video"));
	cr_assert_float_eq(forecast.frame_hz, 1.9, 0.1);
}
