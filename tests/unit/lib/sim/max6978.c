// SPDX-License-Identifier: MIT
/* The model alone, with waveforms written by hand from the datasheet. */
#include "tests/unit/lib/chip/max6978/rig.h"

enum {
	DIN = 1,
	CLK = 2,
	LE = 4,
	OE = 8,
	DOUT = 16,
	ROW0 = 32,
	ROW1 = 64,
};

static struct rig rig;
static uint32_t held; /* OE and the rows */

static void finish(void)
{
	rig_free(&rig);
}

TestSuite(max6978_model, .fini = finish);

static void start(const char *part, unsigned int chips, unsigned int scan, enum row_wiring rows)
{
	rig_free(&rig);
	rig = rig_new(&(struct board){ .scan = scan, .oe = OE_LINE, .rows = rows }, part, chips);
	held = 0;
}

static void hold(uint32_t levels, uint32_t ns)
{
	uint64_t end_ns = rig_now(&rig) + ns;

	sim_bus(rig.sim)->ops->set(sim_bus(rig.sim), held | levels);
	sim_advance(rig.sim, end_ns);
}

/* Returns what DOUT gave meanwhile. */
static uint32_t shift(uint32_t word, unsigned int bits)
{
	uint32_t returned = 0, levels;

	while (bits--) {
		uint32_t din = word >> bits & 1 ? DIN : 0;

		hold(din, 50);
		sim_bus(rig.sim)->ops->get(sim_bus(rig.sim), &levels);
		returned = returned << 1 | !!(levels & DOUT);
		hold(din | CLK, 50);
	}
	hold(0, 50);
	return returned;
}

static void latch(void)
{
	hold(LE, 50);
	hold(0, 50);
}

static uint32_t lit(void)
{
	const struct sim_view *view = rig_view(&rig);
	uint32_t leds = 0;

	for (size_t led = 0; led < rig.leds; led++)
		leds |= view->light[led] > 0.5 ? BIT(led) : 0;
	return leds;
}

static void expect_violation(const char *words)
{
	const struct sim_view *view = rig_view(&rig);

	cr_assert_eq(view->violations, 1, "%s: %d", words, (int)view->violations);
	cr_assert(strstr(view->last_violation, words), "%s", view->last_violation);
}

Test(max6978_model, the_first_bit_ends_on_the_last_output_of_the_last_chip)
{
	start("max6978", 2, 1, ONE_HOT);
	shift(0x8003, 16);
	cr_assert_eq(lit(), 0);
	latch();
	cr_assert_eq(lit(), 0x8003);
	hold(OE, 50);
	cr_assert_eq(lit(), 0);
	cr_assert_eq(rig_view(&rig)->violations, 0);
}

Test(max6978_model, a_latch_replaces_two_bits_with_the_fault_status)
{
	static const struct {
		const char *part;
		unsigned int chips;
		uint32_t returned;
	} cases[] = { { "max6978", 2, 0x9F61 },
		      { "max6968", 2, 0xFF01 },
		      { "max6984", 1, 0xFF01 } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(cases[i].part, cases[i].chips, 1, ONE_HOT);
		sim_set_open_led(rig.sim, 0, true);
		shift(0xFF01, 16);
		latch();
		cr_assert_eq(shift(0xFF00, 16), cases[i].returned);
	}
	latch();
	cr_assert_eq(shift(0, 16), 0x9F00);
}

Test(max6978_model, a_latch_in_the_dark_reports_a_fault)
{
	start("max6978", 1, 1, ONE_HOT);
	held = OE;
	shift(0x01, 8);
	latch();
	cr_assert_eq(shift(0, 8), 0x61);
}

Test(max6978_model, a_second_latch_shows_the_fault_bits)
{
	start("max6978", 1, 1, ONE_HOT);
	sim_set_open_led(rig.sim, 0, true);
	shift(0x01, 8);
	latch();
	latch();
	cr_assert_eq(lit(), 0x60);
	expect_violation("reloaded");
}

Test(max6978_model, the_latch_is_transparent)
{
	start("max6968", 1, 1, ONE_HOT);
	shift(0x01, 8);
	hold(LE, 50);
	hold(LE | CLK, 50);
	cr_assert_eq(lit(), 0x02);
	expect_violation("LE was high");
}

Test(max6978_model, the_watchdog_clears_the_latch_but_not_the_shift_register)
{
	start("max6978", 1, 1, ONE_HOT);
	shift(0x81, 8);
	latch();
	hold(0, 999 * NS_PER_MS);
	cr_assert_eq(lit(), 0x81);
	hold(0, 3 * NS_PER_S);
	cr_assert_eq(lit(), 0);
	cr_assert_eq(shift(0x18, 8), 0x81);
	latch();
	cr_assert_eq(lit(), 0x18);
	cr_assert_eq(rig_view(&rig)->watchdog_trips, 1);

	start("max6977", 1, 1, ONE_HOT);
	shift(0x81, 8);
	latch();
	hold(0, 3 * NS_PER_S);
	cr_assert_eq(lit(), 0x81);
}

Test(max6978_model, wrong_timing_is_rejected)
{
	static const struct {
		const char *words;
		uint32_t moves[3][2]; /* levels, and nanoseconds */
	} cases[] = {
		{ "before CLK", { { DIN, 3 }, { DIN | CLK, 50 }, { DIN, 50 } } },
		{ "DIN changed too shortly after", { { CLK, 7 }, { DIN | CLK, 50 }, { DIN, 50 } } },
		{ "CLK was high", { { CLK, 23 }, { 0, 50 }, { 0, 50 } } },
		{ "CLK was low", { { CLK, 50 }, { 0, 23 }, { CLK, 50 } } },
		{ "too fast", { { CLK, 25 }, { 0, 25 }, { CLK, 50 } } },
		{ "LE was high too", { { LE, 19 }, { 0, 50 }, { 0, 50 } } },
		{ "LE rose too shortly", { { CLK, 14 }, { CLK | LE, 50 }, { 0, 50 } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start("max6978", 1, 1, ONE_HOT);
		shift(0, 8);
		for (size_t move = 0; move < 3; move++)
			hold(cases[i].moves[move][0], cases[i].moves[move][1]);
		expect_violation(cases[i].words);
	}
}

Test(max6978_model, careless_row_changes_are_rejected)
{
	start("max6978", 1, 2, ONE_HOT);
	hold(ROW0 | ROW1, 5000);
	expect_violation("two rows");

	start("max6978", 1, 2, ONE_HOT);
	hold(ROW0, 5000);
	hold(0, 999);
	hold(ROW1, 5000);
	expect_violation("time to go off");

	start("max6978", 1, 4, BINARY);
	hold(0, 5000);
	hold(OE | ROW0, 5000);
	expect_violation("address");
}

Test(max6978_model, light_is_averaged_over_oe)
{
	start("max6978", 1, 1, ONE_HOT);
	shift(0x01, 8);
	latch();
	for (unsigned int i = 0; i < 3; i++) {
		hold(OE, 3 * NS_PER_MS);
		hold(0, NS_PER_MS);
	}
	cr_assert_float_eq(rig_view(&rig)->light[0], 0.25, 1e-4);
	hold(0, 20 * NS_PER_MS);
	cr_assert_eq(rig_view(&rig)->light[0], 1);
}
