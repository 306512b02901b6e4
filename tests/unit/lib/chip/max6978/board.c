// SPDX-License-Identifier: MIT
#include "lib/chip/driver.h"
#include "tests/unit/lib/chip/max6978/rig.h"

static void refused(struct chain_config config, const char *place, const char *words)
{
	struct error error;

	cr_assert_eq(chain_config_check(&config, &error), -EINVAL, "%s", words);
	cr_assert_str_eq(error.place, place);
	cr_assert(strstr(error.text, words), "%s", error.text);
}

Test(max6978_board, rows_must_suit_the_scan)
{
	struct chain_config config =
		board_config(&(struct board){ .scan = 7, .oe = OE_LINE }, "max6978", 2);

	config.max6978.row_lines = 5;
	refused(config, "bus.rows", "7 for one line a row, or 3");
	config.scan = 1;
	refused(config, "scan", "number of rows");
	refused(board_config(&(struct board){ .scan = 8, .oe = OE_PWM, .rows = BINARY }, "max6978",
			     2),
		"bus.rows", "row_enable");
}

Test(max6978_board, the_clock_must_suit_the_supply_and_the_length)
{
	struct chain_config config = board_config(boards, "max6979", 256);

	config.max6978.clk_hz = 20000000;
	refused(config, "bus.clk_hz", "4.5 V");
	config.max6978.clk_hz = 10000;
	refused(config, "bus.clk_hz", "at least 81920");
}

Test(max6978_board, contradictions_are_refused)
{
	struct chain_config config = board_config(boards, "max6978", 1);

	config.max6978.fault_bits = 0x70;
	refused(config, "fault_bits", "exactly two");
	config.max6978.fault_bits = 0x6000;
	refused(config, "fault_bits", "lowest 8");
	config.part = part_find("max6968");
	refused(config, "fault_bits", "cannot detect");
	config.max6978.pixel_test_interval_s = 60;
	refused(config, "pixel_test_interval_s", "cannot detect");
	strcpy(config.max6978.pwm_device, "pwmchip0");
	refused(config, "bus.pwm_device", "both");
}

Test(max6978_board, the_pixel_test_says_what_it_lacks)
{
	for (unsigned int spi = 0; spi <= 1; spi++) {
		struct chain_config config =
			board_config(&(struct board){ .spi = spi, .no_dout = true }, "max6978", 1);
		struct error error;

		cr_assert_eq(chain_check_pixel_test(&config, &error), -ENOTSUP);
		cr_assert(strstr(error.text, spi ? "bus.miso" : "bus.dout"));
	}
}

Test(max6978_board, the_forecast_matches_the_simulation)
{
	for (unsigned int chips = 8; chips <= 64; chips *= 8) {
		struct chain_config config = board_config(
			&(struct board){ .scan = 16, .oe = OE_LINE, .spi = true, .no_dout = true },
			"max6978", chips);
		struct chain_forecast forecast;
		struct warnings warnings = { 0 };
		struct rig rig;

		config.max6978.clk_hz = 1000000;
		rig = rig_with(config, config);
		max6978_driver.forecast(&config, &forecast, &warnings);
		cr_assert_eq(warnings.count, chips == 64);
		rig_run(&rig, 1100);
		cr_assert_float_eq(chain_report(rig.chain)->refresh_hz, forecast.refresh_hz, 3);
		rig_finish(&rig);
	}
}
