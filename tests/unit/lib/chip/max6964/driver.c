// SPDX-License-Identifier: MIT
/* Pictures, brightness and faults, through the driver and the model. */
#include "lib/chip/driver.h"
#include "tests/unit/lib/chip/max6964/rig.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

#define ONE_WRITE_BYTES 3 /* address, register, value */

TestSuite(max6964, .fini = max6964_rig_free);

static const char *const part_names[] = { "max6964", "max6965" };

static struct max6964_rig *started(const char *part, unsigned int chips)
{
	struct max6964_rig *rig = max6964_rig_new(part, chips);

	max6964_rig_start(rig);
	return rig;
}

static double random_brightness(uint64_t *seed)
{
	return random_below(seed, 3) ? random_below(seed, 21) / 20.0 : 1;
}

static unsigned int longest_flash(const struct max6964_rig *rig)
{
	unsigned int bytes = 0;

	for (size_t led = 0; led < rig->leds; led++)
		bytes = MAX(bytes, rig->bytes_too_bright[led]);
	return bytes;
}

Test(max6964, random_frames_come_back_equal_and_never_flash_at_full_brightness)
{
	uint64_t seed = 1;

	for (unsigned int i = 0; i < 8; i++) {
		struct max6964_rig *rig = started(part_names[i % 2], 1 + i / 2);

		for (unsigned int frame = 0; frame < 40; frame++) {
			max6964_rig_randomize(rig, &seed);
			max6964_rig_show(rig);
			max6964_rig_expect_picture(rig);
			cr_assert_eq(longest_flash(rig), 0);
		}
		cr_assert_eq(max6964_rig_report(rig)->frames, 40);
	}
}

Test(max6964, a_fade_from_black_and_back_never_overshoots)
{
	struct max6964_rig *rig = started("max6964", 1);

	for (int step = -16; step <= 16; step++) {
		max6964_rig_fill(rig, 16 - abs(step));
		max6964_rig_show(rig);
		max6964_rig_expect_picture(rig);
		cr_assert_eq(longest_flash(rig), 0);
	}
}

Test(max6964, no_change_of_brightness_or_picture_is_too_bright_for_more_than_one_write)
{
	uint64_t seed = 2;

	for (unsigned int i = 0; i < 8; i++) {
		struct max6964_rig *rig = started(part_names[i % 2], 1 + i / 2);

		for (unsigned int frame = 0; frame < 60; frame++) {
			if (random_below(&seed, 3))
				max6964_rig_randomize(rig, &seed);
			if (random_below(&seed, 3))
				rig->brightness = random_brightness(&seed);
			max6964_rig_show(rig);
			max6964_rig_expect_picture(rig);
			cr_assert_leq(longest_flash(rig), ONE_WRITE_BYTES);
		}
	}
}

Test(max6964, dimmed_leds_that_stay_lit_or_stay_dark_never_flash)
{
	struct max6964_rig *rig = started("max6964", 2);
	uint64_t seed = 3;

	for (unsigned int frame = 0; frame < 100; frame++) {
		for (size_t led = 0; led < rig->leds; led++)
			max6964_rig_set(rig, led, led % 3 ? 1 + random_below(&seed, 16) : 0);
		rig->brightness = (1 + random_below(&seed, 14)) / 15.0;
		max6964_rig_show(rig);
		cr_assert(frame == 0 || longest_flash(rig) == 0);
	}
}

Test(max6964, levels_survive_any_dimming_and_the_brightest_dim_too)
{
	static const double brightnesses[] = { 0.9, 0.5, 0.2, 0.05, 0.001 };
	struct max6964_rig *rig = started("max6964", 1);

	for (size_t led = 0; led <= 16; led++)
		max6964_rig_set(rig, led, led);
	for (size_t i = 0; i < ARRAY_SIZE(brightnesses); i++) {
		rig->brightness = brightnesses[i];
		max6964_rig_show(rig);
		cr_assert_eq(rig->light[0], 0);
		for (size_t led = 1; led < 16; led++)
			cr_assert_gt(rig->light[led], rig->light[led - 1]);
		cr_assert_geq(rig->light[16], rig->light[15]);
		cr_assert_float_eq(rig->light[16], brightnesses[i], 1.0 / 16);
	}
	rig->brightness = 0;
	max6964_rig_show(rig);
	for (size_t led = 0; led <= 16; led++)
		cr_assert_eq(rig->light[led], 0);
}

Test(max6964, only_changed_registers_are_written)
{
	struct max6964_rig *rig = started("max6964", 2);

	max6964_rig_fill(rig, 4);
	max6964_rig_show(rig);
	max6964_rig_show(rig);
	max6964_rig_run(rig, 1000);
	cr_assert_eq(rig->writes, 0);

	max6964_rig_set(rig, 20, 9);
	max6964_rig_show(rig);
	cr_assert_eq(rig->bytes_written, 1);

	max6964_rig_fill(rig, 5);
	max6964_rig_show(rig);
	cr_assert_eq(rig->bytes_written, 2 * 9);
	cr_assert_eq(rig->writes, 2 * 2);

	rig->brightness = 0.5;
	max6964_rig_show(rig);
	rig->brightness = 0.2;
	max6964_rig_show(rig);
	cr_assert_eq(rig->bytes_written, 2, "one master for each chip");
}

Test(max6964, global_intensity_sets_a_chip_with_one_register)
{
	struct max6964_rig *rig = max6964_rig_new("max6964", 2);
	uint64_t seed = 4;

	rig->config.max6964.global_intensity = true;
	max6964_rig_start(rig);
	for (unsigned int frame = 0; frame < 100; frame++) {
		max6964_rig_fill(rig, random_below(&seed, 17));
		rig->brightness = random_brightness(&seed);
		max6964_rig_show(rig);
		max6964_rig_expect_picture(rig);
	}
	rig->brightness = 1;
	max6964_rig_fill(rig, 2);
	max6964_rig_show(rig);
	max6964_rig_set(rig, 3, 12);
	max6964_rig_show(rig);
	cr_assert_eq(rig->bytes_written, 1);
	for (size_t led = 0; led < rig->leds; led++)
		max6964_rig_expect_light(rig, led, led < 17 ? 0.75f : 0.125f);
}

Test(max6964, a_transfer_that_fails_anywhere_is_made_good)
{
	static const int errors[] = { -EIO, -ENXIO, -EAGAIN, -ETIMEDOUT };
	struct max6964_rig *rig = started("max6964", 2);
	uint64_t seed = 5;

	for (unsigned int frame = 0; frame < 200; frame++) {
		rig->spared = random_below(&seed, 40);
		rig->failures = 1 + random_below(&seed, 3);
		rig->error = errors[random_below(&seed, ARRAY_SIZE(errors))];
		rig->failures_arrive = random_below(&seed, 2);
		rig->brightness = random_brightness(&seed);
		max6964_rig_randomize(rig, &seed);
		max6964_rig_show(rig);
		rig->failures = 0;
		cr_assert_eq(max6964_rig_run(rig, 60), 0);
		max6964_rig_expect_picture(rig);
	}
	cr_assert_gt(max6964_rig_report(rig)->bus_errors, 100);
	cr_assert_eq(max6964_rig_report(rig)->max6964.chip_resets, 0);
}

Test(max6964, a_failed_write_that_arrived_is_undone_for_the_next_frame)
{
	struct max6964_rig *rig = started("max6965", 1);

	max6964_rig_fill(rig, 4);
	max6964_rig_show(rig);
	max6964_rig_set(rig, 0, 9);
	rig->spared = 2;
	rig->failures = 2;
	rig->error = -ENXIO;
	rig->failures_arrive = true;
	max6964_rig_show(rig);
	max6964_rig_expect_light(rig, 0, 9 / 16.0f);
	max6964_rig_set(rig, 0, 4);
	max6964_rig_show(rig);
	max6964_rig_run(rig, 60);
	max6964_rig_expect_picture(rig);
}

Test(max6964, a_passing_error_degrades_the_chain_for_a_moment)
{
	struct max6964_rig *rig = started("max6964", 1);

	rig->failures = 1;
	rig->error = -EIO;
	max6964_rig_show(rig);
	cr_assert(strstr(max6964_rig_report(rig)->trouble, "pull-ups"));
	max6964_rig_run(rig, 1100);
	cr_assert_null(max6964_rig_report(rig)->trouble);
	cr_assert_eq(max6964_rig_report(rig)->bus_errors, 1);
}

Test(max6964, the_bus_is_lost_when_it_is_gone_or_errors_persist)
{
	struct max6964_rig *rig = started("max6964", 2);

	rig->failures = UINT_MAX;
	rig->error = -ENXIO;
	cr_assert_eq(max6964_rig_run(rig, 10000), 0, "silent chips are not a lost bus");
	rig->error = -EIO;
	cr_assert_eq(max6964_rig_run(rig, 1500), 0);
	cr_assert_eq(max6964_rig_run(rig, 1000), -EIO);

	chain_attach(rig->chain, &rig->bus);
	rig->error = -ENODEV;
	cr_assert_eq(max6964_rig_run(rig, 0), -ENODEV);
}

static void expect_hot_insertion(struct max6964_rig *rig, uint64_t *seed)
{
	const struct chain_report *report = max6964_rig_report(rig);
	unsigned int outputs = rig->config.part->outputs;

	sim_set_unplugged(rig->sim, 1, true);
	max6964_rig_randomize(rig, seed);
	max6964_rig_show(rig);
	cr_assert_eq(max6964_rig_run(rig, 3000), 0);
	cr_assert(strstr(report->trouble, "does not answer"));
	cr_assert_arr_eq(report->chips, ((uint8_t[]){ CHIP_OK, CHIP_MISSING, CHIP_OK }), 3);
	for (size_t led = 0; led < rig->leds; led++)
		max6964_rig_expect_light(rig, led,
					 led / outputs == 1 ? 0 : max6964_rig_promise(rig, led));

	sim_set_unplugged(rig->sim, 1, false);
	max6964_rig_run(rig, 100);
	max6964_rig_expect_picture(rig);
	cr_assert_null(report->trouble);
	cr_assert_eq(report->chips[1], CHIP_OK);
}

Test(max6964, a_chip_absent_at_the_start_or_later_gets_its_picture_on_return)
{
	uint64_t seed = 6;

	for (size_t i = 0; i < ARRAY_SIZE(part_names); i++) {
		struct max6964_rig *rig = started(part_names[i], 3);

		expect_hot_insertion(rig, &seed);
		rig->brightness = 0.4;
		expect_hot_insertion(rig, &seed);
		cr_assert_eq(max6964_rig_report(rig)->bus_errors, 2);
	}
}

Test(max6964, a_reset_between_polls_is_found_before_the_next_write)
{
	struct max6964_rig *rig = started("max6965", 1);

	rig->brightness = 0.2;
	max6964_rig_fill(rig, 3);
	max6964_rig_show(rig);
	sim_set_unplugged(rig->sim, 0, true);
	max6964_rig_expect_light(rig, 0, 0);
	sim_set_unplugged(rig->sim, 0, false);

	max6964_rig_set(rig, 2, 0);
	max6964_rig_show(rig);
	max6964_rig_expect_picture(rig);
	cr_assert(strstr(max6964_rig_report(rig)->trouble, "lost its registers"));
	cr_assert_eq(max6964_rig_report(rig)->max6964.chip_resets, 1);
	max6964_rig_run(rig, 1100);
	cr_assert_null(max6964_rig_report(rig)->trouble);
}

static void scramble(struct max6964_rig *rig, uint64_t *seed)
{
	static const uint8_t registers[] = { 0x02, 0x03, 0x06, 0x0a, 0x0b, 0x0e, 0x0f, 0x10, 0x17 };

	for (unsigned int chip = 0; chip < rig->config.chips; chip++) {
		for (size_t i = 0; i < ARRAY_SIZE(registers); i++)
			sim_i2c_write(sim_bus(rig->sim), rig->config.max6964.addresses[chip],
				      registers[i], &(uint8_t){ random_next(seed) }, 1);
	}
}

Test(max6964, chips_in_any_state_go_dark_past_a_missing_one_and_start_afresh)
{
	struct max6964_rig *rig = started("max6964", 3);
	uint64_t seed = 7;

	for (unsigned int round = 0; round < 30; round++) {
		sim_set_unplugged(rig->sim, 0, true);
		scramble(rig, &seed);
		rig->spared = 4;
		rig->failures = 1;
		rig->error = -EIO;
		cr_assert_eq(chain_darken(rig->chain), 0);
		for (size_t led = 0; led < rig->leds; led++)
			max6964_rig_expect_light(rig, led, 0);

		sim_set_unplugged(rig->sim, 0, false);
		scramble(rig, &seed);
		max6964_rig_randomize(rig, &seed);
		max6964_rig_show(rig);
		max6964_rig_expect_picture(rig);
	}
}

Test(max6964, on_a_stuck_bus_only_rst_can_darken)
{
	for (unsigned int wired = 0; wired < 2; wired++) {
		struct max6964_rig *rig = max6964_rig_new("max6964", 1);

		if (wired)
			max6964_rig_wire_lines(rig);
		max6964_rig_start(rig);
		max6964_rig_fill(rig, 16);
		max6964_rig_show(rig);
		rig->failures = UINT_MAX;
		rig->error = -ETIMEDOUT;
		cr_assert_eq(chain_darken(rig->chain), wired ? 0 : -ETIMEDOUT);
		max6964_rig_expect_light(rig, 0, !wired);
	}
}

Test(max6964, the_forecast_is_close_to_the_simulated_rate)
{
	struct max6964_rig *rig = started("max6964", 4);
	struct chain_forecast forecast;
	uint64_t start_ns;

	max6964_driver.forecast(&rig->config, &forecast, NULL);
	max6964_rig_show(rig);
	start_ns = rig->sim->ns;
	max6964_rig_fill(rig, 5);
	max6964_rig_show(rig);
	cr_assert_float_eq(forecast.frame_hz * (rig->sim->ns - start_ns) / NS_PER_S, 1, 0.1);
}
