// SPDX-License-Identifier: MIT
#include "tests/unit/lib/chip/max6978/rig.h"

#define CHIPS 3

/* Runs until every row has been checked. */
static const struct chain_report *check_all_rows(struct rig *rig)
{
	rig_run(rig, 110 * rig->config.scan + 130);
	return chain_report(rig->chain);
}

static const struct chain_report *pixel_test(struct rig *rig)
{
	struct error error;
	unsigned int ticket;

	cr_assert_eq(chain_request_pixel_test(rig->chain, &ticket, &error), 0);
	rig_run(rig, 80);
	cr_assert_eq(chain_report(rig->chain)->pixel_test.answered, ticket);
	cr_assert_eq(chain_report(rig->chain)->pixel_test.steps, 0);
	return chain_report(rig->chain);
}

static bool is_open(const struct chain_report *report, size_t led)
{
	return report->pixel_test.open[led / 8] & BIT(led % 8);
}

static void expect_chips(const struct chain_report *report, int first, int second, int third)
{
	const uint8_t *got = report->chips;

	cr_assert(got[0] == first && got[1] == second && got[2] == third, "%d %d %d", got[0],
		  got[1], got[2]);
}

Test(max6978_link, a_refresh_finds_the_chip_with_an_open_led_until_it_heals)
{
	for (const struct board *board = boards; board < BOARDS_END; board++) {
		struct rig rig = rig_new(board, "max6978", CHIPS);
		size_t led = rig.leds - 13; /* on the middle chip, in the last row */

		rig_fill(&rig, 65535, 1);
		sim_set_open_led(rig.sim, led, true);
		expect_chips(check_all_rows(&rig), CHIP_OK, CHIP_OPEN_LED, CHIP_OK);
		cr_assert_null(chain_report(rig.chain)->trouble);
		cr_assert_eq(chain_report(rig.chain)->max6978.detected_chips, CHIPS);
		rig_expect(&rig, 1);

		rig.levels[led] = 0;
		rig_submit(&rig, 1);
		expect_chips(check_all_rows(&rig), CHIP_OK, CHIP_OPEN_LED, CHIP_OK);

		sim_set_open_led(rig.sim, led, false);
		rig_fill(&rig, 65535, 1);
		expect_chips(check_all_rows(&rig), CHIP_OK, CHIP_OK, CHIP_OK);
		rig_finish(&rig);
	}
}

Test(max6978_link, fault_bits_never_reach_the_outputs)
{
	struct rig rig = rig_new(boards, "max6978", 1);

	sim_set_open_led(rig.sim, 0, true);
	rig.levels[0] = 65535;
	rig_submit(&rig, 1);
	for (unsigned int i = 0; i < 5; i++) {
		rig_step(&rig);
		rig_expect(&rig, 1);
	}
	cr_assert_eq(chain_report(rig.chain)->chips[0], CHIP_OPEN_LED);
	rig_finish(&rig);
}

Test(max6978_link, dimming_and_blanking_give_no_false_faults)
{
	static const double steps[] = { 1, 0.5, 0, 0.001, 1, 0.999 };
	uint64_t seed = 7;

	for (const struct board *board = boards; board < BOARDS_END; board++) {
		struct rig rig = rig_new(board, "max6978", CHIPS);

		for (unsigned int i = 0; i < 60; i++) {
			const struct chain_report *report;

			rig_randomize(&rig, &seed, steps[i % ARRAY_SIZE(steps)]);
			rig_run(&rig, 1 + random_below(&seed, 40));
			report = chain_report(rig.chain);
			cr_assert_null(report->trouble);
			cr_assert_null(memchr(report->chips, CHIP_OPEN_LED, CHIPS));
		}
		rig_finish(&rig);
	}
}

Test(max6978_link, a_chain_dimmed_on_a_line_still_finds_faults)
{
	for (const struct board *board = boards; board < BOARDS_END; board++) {
		struct rig rig = rig_new(board, "max6978", CHIPS);

		rig_fill(&rig, 65535, 0.01);
		sim_set_open_led(rig.sim, 0, true);
		if (board->oe == OE_PWM)
			expect_chips(check_all_rows(&rig), CHIP_UNKNOWN, CHIP_UNKNOWN,
				     CHIP_UNKNOWN);
		else
			expect_chips(check_all_rows(&rig), CHIP_OPEN_LED, CHIP_OK, CHIP_OK);
		rig_finish(&rig);
	}
}

static void locate_random_faults(const struct board *board, const char *part, double brightness,
				 uint64_t *seed)
{
	struct rig rig = rig_new(board, part, CHIPS);

	rig_randomize(&rig, seed, brightness);
	for (unsigned int round = 0; round < 2; round++) {
		const struct chain_report *report;
		size_t wrong = 0;

		for (size_t led = 0; led < rig.leds; led++)
			sim_set_open_led(rig.sim, led, random_below(seed, 6) == 0);
		report = pixel_test(&rig);
		cr_assert_null(report->pixel_test.failure);
		for (size_t led = 0; led < rig.leds; led++)
			wrong += is_open(report, led) != sim_is_open_led(rig.sim, led);
		cr_assert_eq(wrong, 0);
		rig_expect(&rig,
			   board->oe == NO_OE && board->scan == 1 ? brightness > 0 : brightness);
	}
	rig_finish(&rig);
}

Test(max6978_link, the_pixel_test_locates_each_open_led_and_puts_the_picture_back)
{
	uint64_t seed = 8;

	for (const struct part *part = parts; part->name; part++) {
		for (const struct board *board = boards; board < BOARDS_END; board++) {
			if (part->detects_open_leds)
				locate_random_faults(board, part->name,
						     random_below(&seed, 3) / 2.0, &seed);
		}
	}
}

Test(max6978_link, a_located_led_clears_once_it_is_seen_lit)
{
	struct rig rig = rig_new(boards, "max6978", CHIPS);

	sim_set_open_led(rig.sim, 9, true);
	cr_assert(is_open(pixel_test(&rig), 9));
	sim_set_open_led(rig.sim, 9, false);
	cr_assert(is_open(check_all_rows(&rig), 9));
	rig_fill(&rig, 65535, 1);
	cr_assert_not(is_open(check_all_rows(&rig), 9));
	rig_finish(&rig);
}

Test(max6978_link, the_pixel_test_shows_its_progress_and_the_next_step_the_picture)
{
	struct rig rig = rig_new(boards, "max6978", CHIPS);
	struct error error;
	unsigned int ticket;

	rig_fill(&rig, 65535, 1);
	rig_run(&rig, 10);
	cr_assert_eq(chain_request_pixel_test(rig.chain, &ticket, &error), 0);
	for (unsigned int step = 0; step <= 8; step++) {
		rig.due_ns = rig_now(&rig) + 20 * NS_PER_MS;
		rig_step(&rig);
		cr_assert_eq(chain_report(rig.chain)->pixel_test.step, step);
		cr_assert_eq(chain_report(rig.chain)->pixel_test.steps, 8);
	}
	rig_step(&rig);
	rig_step(&rig);
	rig_expect(&rig, 1);
	rig_finish(&rig);
}

Test(max6978_link, the_pixel_test_runs_at_its_interval_unless_blanked)
{
	struct chain_config config = board_config(boards, "max6978", CHIPS);
	struct rig rig;

	config.max6978.pixel_test_interval_s = 2;
	rig = rig_with(config, config);
	sim_set_open_led(rig.sim, 20, true);
	rig_run(&rig, 6500);
	cr_assert_eq(chain_report(rig.chain)->pixel_test.runs, 3);
	cr_assert(is_open(chain_report(rig.chain), 20));
	rig_submit(&rig, 0);
	rig_run(&rig, 5000);
	cr_assert_eq(chain_report(rig.chain)->pixel_test.runs, 3);
	rig_finish(&rig);
}

static void break_and_mend(const struct board *board, uint16_t level, size_t chip)
{
	struct rig rig = rig_new(board, "max6978", CHIPS);
	const struct chain_report *report;

	rig_fill(&rig, level, 1);
	rig_run(&rig, 130);
	sim_set_unplugged(rig.sim, chip, true);
	rig_run(&rig, 240);
	report = chain_report(rig.chain);
	cr_assert(report->trouble && strstr(report->trouble, "broken"));
	cr_assert_eq(report->max6978.detected_chips, SETTING_UNSET);
	expect_chips(report, CHIP_UNKNOWN, CHIP_UNKNOWN, CHIP_UNKNOWN);
	report = pixel_test(&rig);
	cr_assert_not_null(report->pixel_test.failure);
	for (size_t led = 0; led < rig.leds; led++)
		cr_assert_not(is_open(report, led));

	sim_set_unplugged(rig.sim, chip, false);
	rig_run(&rig, 350);
	cr_assert_null(chain_report(rig.chain)->trouble);
	expect_chips(chain_report(rig.chain), CHIP_OK, CHIP_OK, CHIP_OK);
	rig_expect(&rig, 1);
	rig_finish(&rig);
}

/* With every LED lit, a DOUT that is stuck high looks just like an open LED on every chip. */
Test(max6978_link, a_broken_link_is_not_taken_for_open_leds)
{
	for (const struct board *board = boards; board < BOARDS_END; board++) {
		break_and_mend(board, 65535, CHIPS - 1);
		break_and_mend(board, 0, 0);
	}
}

Test(max6978_link, the_real_length_is_measured)
{
	static const char *const names[] = { "max6978", "max6968", "max6983" };
	static const unsigned int lengths[] = { 1, 2, 4, 5, 12, CHIPS + 32 };
	uint64_t seed = 9;

	for (size_t i = 0; i < ARRAY_SIZE(names) * ARRAY_SIZE(lengths); i++) {
		const char *name = names[i % ARRAY_SIZE(names)];
		unsigned int chips = lengths[i / ARRAY_SIZE(names)];
		struct rig rig = rig_with(board_config(boards, name, CHIPS),
					  board_config(boards, name, chips));
		const struct chain_report *report;

		rig_randomize(&rig, &seed, 1);
		report = check_all_rows(&rig);
		cr_assert_eq(report->max6978.detected_chips, chips);
		cr_assert(strstr(report->trouble, chips < CHIPS ? "fewer" : "more"));
		cr_assert_eq(report->chips[2], chips < CHIPS ? CHIP_MISSING : CHIP_UNKNOWN);
		rig_free(&rig);
	}
}

Test(max6978_link, other_fault_bits_show_as_a_link_fault_until_they_are_set)
{
	struct chain_config real = board_config(boards, "max6979", CHIPS), guess = real;
	struct rig rig;

	real.max6978.fault_bits = 0x0060;
	rig = rig_with(guess, real);
	rig_fill(&rig, 65535, 1);
	cr_assert(strstr(check_all_rows(&rig)->trouble, "fault_bits"));
	expect_chips(chain_report(rig.chain), CHIP_UNKNOWN, CHIP_UNKNOWN, CHIP_UNKNOWN);
	rig_finish(&rig);

	rig = rig_with(real, real);
	rig_fill(&rig, 65535, 1);
	sim_set_open_led(rig.sim, 47, true);
	expect_chips(check_all_rows(&rig), CHIP_OK, CHIP_OK, CHIP_OPEN_LED);
	rig_finish(&rig);
}

Test(max6978_link, unequal_fault_bits_are_a_link_fault)
{
	struct rig rig = rig_with(board_config(boards, "max6978", CHIPS),
				  board_config(boards, "max6968", CHIPS));

	rig.levels[5] = 65535;
	rig_submit(&rig, 1);
	cr_assert(strstr(check_all_rows(&rig)->trouble, "changes the data"));
	rig_finish(&rig);
}
