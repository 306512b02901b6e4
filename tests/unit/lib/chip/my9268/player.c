// SPDX-License-Identifier: MIT
#include "tests/unit/lib/chip/my9268/rig.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <math.h>

enum rows {
	BINARY,
	BINARY_GATED,
	ONE_HOT,
	ONE_HOT_GATED,
	ROW_KINDS,
};

#define MODES (3 * 2 * 2 * 2 * 2 * ROW_KINDS)

static unsigned int digit(unsigned int *number, unsigned int base)
{
	unsigned int value = *number % base;

	*number /= base;
	return value;
}

/* Every combination that changes the protocol; the rest is left to chance. */
static void configure_mode(struct chain_config *config, unsigned int mode, uint64_t *seed)
{
	static const unsigned int rates[] = { 16000000, 15000000, 8000000, 333333, 10000 };
	struct my9268_config *own = &config->my9268;
	enum rows rows = digit(&mode, ROW_KINDS);

	my9268_configure(config, 1 + random_below(seed, 16), 1 + random_below(seed, 5),
			 2 << digit(&mode, 3));
	own->segments = digit(&mode, 2) ? 64 : 256;
	own->black_cycle = digit(&mode, 2);
	own->command_words = digit(&mode, 2) ? 1 : 16;
	own->load_in_dark = digit(&mode, 2);
	own->row_count = rows >= ONE_HOT ? config->scan : own->row_count;
	own->row_enable.wired = rows == BINARY_GATED || rows == ONE_HOT_GATED;
	own->rows_active_low = random_below(seed, 2);
	own->row_enable_active_low = random_below(seed, 2);
	own->ghost_abatement = random_below(seed, 2);
	own->gck_hz = rates[random_below(seed, ARRAY_SIZE(rates))];
	own->black_ns = random_below(seed, 2) * random_below(seed, 5000);
}

Test(my9268_player, random_frames_come_back_in_every_mode)
{
	uint64_t seed = 1;

	for (unsigned int mode = 0; mode < MODES; mode++) {
		struct panel_rig rig;

		configure_mode(&rig.config, mode, &seed);
		panel_rig_start(&rig);
		for (unsigned int frame = 1; frame <= 2; frame++) {
			panel_rig_submit(&rig);
			panel_rig_settle(&rig);
			panel_rig_expect(&rig, 1);
			cr_assert_eq(rig.chain->report.frames, frame);
		}
		cr_assert_eq(rig.chain->report.late_slots, 0);
		panel_rig_stop(&rig);
	}
}

Test(my9268_player, darkening_works_at_any_step_and_the_picture_returns)
{
	uint64_t seed = 2;

	for (unsigned int mode = 0; mode < MODES; mode++) {
		struct panel_rig rig;

		configure_mode(&rig.config, mode, &seed);
		panel_rig_start(&rig);
		panel_rig_submit(&rig);
		for (unsigned int steps = random_below(&seed, 600); steps > 0; steps--)
			panel_rig_step(&rig);
		cr_assert_eq(chain_darken(rig.chain), 0);
		panel_rig_expect(&rig, 0);
		sim_advance(rig.sim, rig.bus->ops->now(rig.bus) + NS_PER_S);
		panel_rig_expect(&rig, 0);
		cr_assert_not(chain_is_settled(rig.chain));
		panel_rig_settle(&rig);
		panel_rig_expect(&rig, 1);
		panel_rig_stop(&rig);
	}
}

/* If the thread stopped for good after any step, no LED would stay on. */
Test(my9268_player, steps_are_short_and_end_in_the_dark)
{
	for (unsigned int black = 0; black < 2; black++) {
		struct panel_rig rig;

		my9268_configure(&rig.config, 1, 1, 2);
		rig.config.my9268.black_cycle = black;
		panel_rig_start(&rig);
		panel_rig_submit(&rig);
		do {
			uint64_t start_ns = rig.bus->ops->now(rig.bus), due_ns;

			cr_assert_eq(chain_step(rig.chain, &due_ns), 0);
			cr_assert_eq(due_ns, rig.bus->ops->now(rig.bus));
			cr_assert_leq(due_ns - start_ns, 101 * NS_PER_US);
			sim_advance(rig.sim, due_ns + NS_PER_S);
			panel_rig_expect(&rig, 0);
		} while (!chain_is_settled(rig.chain));
		panel_rig_stop(&rig);
	}
}

/* Of bus time, with a new picture in every frame. */
static double measure_frame_hz(struct panel_rig *rig)
{
	uint64_t start_ns = 0;

	for (unsigned int frame = 1; frame <= 3; frame++) {
		start_ns = rig->bus->ops->now(rig->bus);
		panel_rig_submit(rig);
		while (rig->chain->report.frames < frame)
			panel_rig_step(rig);
	}
	return (double)NS_PER_S / (rig->bus->ops->now(rig->bus) - start_ns);
}

Test(my9268_player, the_largest_sign_shows_60_new_frames_a_second)
{
	struct panel_rig rig;

	my9268_configure(&rig.config, 16, 96, 8);
	panel_rig_start(&rig);
	cr_assert_geq(measure_frame_hz(&rig), 60);
	panel_rig_settle(&rig);
	panel_rig_expect(&rig, 1);
	cr_assert_eq(rig.chain->report.gck_cycles, 3 * (32768 + 256) * 8);
	cr_assert_eq(rig.chain->report.refreshes, 3 * 256);
	panel_rig_stop(&rig);
}

Test(my9268_player, long_chains_slow_down_as_forecast)
{
	static const struct {
		unsigned int chips, scan, segments;
		bool load_in_dark;
		const char *warning;
	} cases[] = {
		{ 113, 8, 256, false, NULL },	{ 114, 8, 256, false, "chips" },
		{ 255, 8, 64, false, "chips" }, { 256, 2, 256, false, "chips" },
		{ 256, 2, 64, false, "chips" }, { 30, 4, 256, true, "load_in_dark" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct warnings warnings = { 0 };
		struct chain_forecast forecast;
		struct panel_rig rig;
		double hz;

		my9268_configure(&rig.config, 2, cases[i].chips, cases[i].scan);
		rig.config.my9268.segments = cases[i].segments;
		rig.config.my9268.load_in_dark = cases[i].load_in_dark;
		panel_rig_start(&rig);
		my9268_driver.forecast(&rig.config, &forecast, &warnings);
		cr_assert_eq(warnings.count, cases[i].warning != NULL);
		if (cases[i].warning)
			cr_assert_str_eq(warnings.items[0].place, cases[i].warning);
		hz = measure_frame_hz(&rig);
		cr_assert_float_eq(hz / forecast.frame_hz, 1, 0.005, "case %zu", i);
		panel_rig_settle(&rig);
		panel_rig_expect(&rig, 1);
		cr_assert_eq(rig.chain->report.late_slots, 0);
		/* Only loading in the dark makes a pause that could flicker. */
		cr_assert_eq(rig.chain->report.max_refresh_gap_ns > NS_PER_MS,
			     cases[i].load_in_dark);
		panel_rig_stop(&rig);
	}
}

/* A bus like libgpiod's, in front of the simulated one. */
static struct plain {
	struct bus bus, *inner;
	uint32_t levels, data, dck;
	uint64_t calls, races, stall_at, fail_at;
} plain;

static uint64_t plain_now(struct bus *bus)
{
	return plain.inner->ops->now(plain.inner);
}

static void plain_wait(struct bus *bus, uint32_t ns)
{
	plain.inner->ops->wait(plain.inner, ns);
}

static int plain_set(struct bus *bus, uint32_t levels)
{
	if (++plain.calls == plain.fail_at)
		return -EIO;
	plain_wait(bus, plain.calls == plain.stall_at ? 5 * NS_PER_MS : NS_PER_US);
	plain.races += levels & ~plain.levels & plain.dck && (levels ^ plain.levels) & plain.data;
	plain.levels = levels;
	return plain.inner->ops->set(plain.inner, levels);
}

static void start_on_plain_bus(struct panel_rig *rig)
{
	static const struct bus_ops ops = { .now = plain_now,
					    .wait = plain_wait,
					    .set = plain_set };

	my9268_configure(&rig->config, 2, 3, 2);
	panel_rig_start(rig);
	plain = (struct plain){
		.bus.ops = &ops,
		.inner = rig->bus,
		.data = 3 | wiring_bit(&rig->chain->wiring, "lat"),
		.dck = wiring_bit(&rig->chain->wiring, "dck"),
	};
	chain_attach(rig->chain, &plain.bus);
	panel_rig_submit(rig);
}

Test(my9268_player, a_bus_without_play_never_moves_data_as_dck_rises)
{
	struct panel_rig rig;

	start_on_plain_bus(&rig);
	panel_rig_settle(&rig);
	panel_rig_expect(&rig, 1);
	cr_assert_eq(plain.races, 0);
	cr_assert_eq(rig.chain->report.late_slots, 0);
	panel_rig_stop(&rig);
}

Test(my9268_player, a_stall_in_a_slot_is_counted_and_measured)
{
	struct panel_rig rig;

	start_on_plain_bus(&rig);
	plain.stall_at = 50000;
	panel_rig_settle(&rig);
	cr_assert_eq(rig.chain->report.late_slots, 1);
	cr_assert_float_eq(rig.chain->report.longest_stall_ns, 5e6, 1e4);
	panel_rig_stop(&rig);
}

static double light_left_on(struct panel_rig *rig)
{
	double sum = 0;

	sim_advance(rig->sim, rig->bus->ops->now(rig->bus) + NS_PER_S);
	sim_publish(rig->sim);
	for (size_t led = 0; led < rig->leds; led++)
		sum += sim_view(rig->sim)->light[led];
	return sum;
}

Test(my9268_player, a_lost_bus_is_left_alone_and_a_new_one_starts_afresh)
{
	struct panel_rig rig;
	uint64_t due_ns;
	int ret;

	start_on_plain_bus(&rig);
	plain.fail_at = 50000;
	do
		ret = chain_step(rig.chain, &due_ns);
	while (!ret);
	cr_assert_eq(ret, -EIO);
	cr_assert_eq(plain.calls, plain.fail_at);

	/* The chips are now in the middle of a lit slot, as after SIGKILL. */
	cr_assert_gt(light_left_on(&rig), 0);
	chain_attach(rig.chain, rig.bus);
	cr_assert_eq(chain_darken(rig.chain), 0);
	cr_assert_eq(light_left_on(&rig), 0);

	panel_rig_settle(&rig);
	sim_publish(rig.sim);
	for (size_t led = 0; led < rig.leds; led++)
		cr_assert_eq(lround(sim_view(rig.sim)->light[led] * 65535.0), rig.levels[led]);
	panel_rig_stop(&rig);
}
