// SPDX-License-Identifier: MIT
#include "tests/unit/lib/chip/max6978/rig.h"

static void round_trip(const struct board *board, const char *part, unsigned int chips,
		       uint64_t *seed)
{
	struct rig rig = rig_new(board, part, chips);

	for (unsigned int frame = 1; frame <= 3; frame++) {
		rig_randomize(&rig, seed, 1);
		cr_assert_not(chain_is_settled(rig.chain));
		rig_run(&rig, 40);
		cr_assert(chain_is_settled(rig.chain));
		rig_expect(&rig, 1);
		cr_assert_eq(chain_report(rig.chain)->frames, frame);
		cr_assert_null(chain_report(rig.chain)->trouble);
	}
	rig_finish(&rig);
}

Test(max6978, random_frames_come_back_equal_on_every_part_and_board)
{
	uint64_t seed = 6978;
	unsigned int count = 0;

	for (const struct part *part = parts; part->name; part++) {
		if (part->family != FAMILY_MAX6978)
			continue;
		count++;
		for (const struct board *board = boards; board < BOARDS_END; board++)
			round_trip(board, part->name, 1 + random_below(&seed, 5), &seed);
	}
	cr_assert_eq(count, 12);
}

Test(max6978, chains_of_any_length_work_with_or_without_dout)
{
	static const unsigned int lengths[] = { 1, 2, 33, CHAIN_MAX_CHIPS };
	uint64_t seed = 1;

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		round_trip(&(struct board){ .spi = true }, "max6979", lengths[i], &seed);
		round_trip(&(struct board){ .no_dout = true }, "max6978", lengths[i], &seed);
	}
	round_trip(&(struct board){ .scan = 8, .spi = true, .no_dout = true }, "max6978", 9, &seed);
}

Test(max6978, one_step_shows_a_frame_and_leds_light_from_half_scale)
{
	struct rig rig = rig_new(boards, "max6978", 1);

	rig_run(&rig, 10);
	rig.levels[5] = 32767;
	rig.levels[6] = 32768;
	rig_submit(&rig, 1);
	rig_step(&rig);
	cr_assert(chain_is_settled(rig.chain));
	cr_assert_eq(rig_view(&rig)->light[5], 0);
	cr_assert_eq(rig_view(&rig)->light[6], 1);
	rig_finish(&rig);
}

Test(max6978, a_still_picture_outlasts_the_watchdog)
{
	uint64_t seed = 2;

	for (const struct board *board = boards; board < BOARDS_END; board++) {
		struct rig rig = rig_new(board, "max6978", 1);

		rig_randomize(&rig, &seed, 1);
		rig_run(&rig, 1500);
		rig_expect(&rig, 1);
		cr_assert_geq(chain_report(rig.chain)->refreshes, 14);
		cr_assert_leq(chain_report(rig.chain)->max_refresh_gap_ns, 110 * NS_PER_MS);
		rig_finish(&rig);
	}
}

Test(max6978, brightness_scales_the_light)
{
	static const double steps[] = { 0.5, 1, 0.95, 0.02, 0, 0.25 };
	uint64_t seed = 3;

	for (const struct board *board = boards; board < BOARDS_END; board++) {
		struct rig rig = rig_new(board, "max6978", 3);
		bool dims = board->oe != NO_OE || board->scan > 1;

		for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
			rig_randomize(&rig, &seed, steps[i]);
			rig_run(&rig, 20);
			/* Long enough to take in a refresh and a check. */
			for (unsigned int ms = 0; ms < 120; ms += 5) {
				rig_run(&rig, 5);
				rig_expect(&rig, dims ? steps[i] : steps[i] > 0);
			}
		}
		cr_assert_leq(chain_report(rig.chain)->max_refresh_gap_ns, 110 * NS_PER_MS);
		rig_finish(&rig);
	}
}

Test(max6978, early_steps_and_streaming_leave_dimming_alone)
{
	struct rig rig = rig_new(boards, "max6978", 4);

	for (unsigned int ms = 0; ms < 200; ms++) {
		rig_fill(&rig, 65535, 0.1);
		rig_run(&rig, 1);
		if (ms > 20)
			rig_expect(&rig, 0.1);
	}
	rig_finish(&rig);
}

Test(max6978, a_stall_is_counted_only_where_it_shows)
{
	for (const struct board *board = boards; board < BOARDS_END; board++) {
		struct rig rig = rig_new(board, "max6978", 2);
		bool shows = board->scan > 1 || board->oe == OE_LINE;

		rig_fill(&rig, 65535, 0.5);
		rig_run(&rig, 250);
		rig.due_ns += 50 * NS_PER_MS;
		rig_step(&rig);
		cr_assert_eq(chain_report(rig.chain)->late_slots, shows);
		cr_assert_eq(chain_report(rig.chain)->longest_stall_ns, shows * 50 * NS_PER_MS);
		rig_finish(&rig);
	}
}

Test(max6978, pauses_that_it_is_told_of_never_make_it_brighter)
{
	static const double brightnesses[] = { 1, 0.3 };

	for (const struct board *board = boards; board < BOARDS_END; board++) {
		for (size_t i = 0; i < ARRAY_SIZE(brightnesses) && board->oe == OE_LINE; i++) {
			struct rig rig = rig_new(board, "max6978", 2);
			bool is_steady = board->scan == 1 && brightnesses[i] == 1;

			rig_fill(&rig, UINT16_MAX, brightnesses[i]);
			for (unsigned int pause = 0; pause < 40; pause++) {
				rig_step(&rig);
				chain_make_way(rig.chain, 20 * NS_PER_MS);
				sim_advance(rig.sim, rig_now(&rig) + 20 * NS_PER_MS);
				for (size_t led = 0; led < rig.leds; led++)
					cr_assert_leq(rig_view(&rig)->light[led], brightnesses[i]);
			}
			if (is_steady)
				rig_expect(&rig, 1);
			rig_run(&rig, 250);
			rig_expect(&rig, brightnesses[i]);
			rig_finish(&rig);
		}
	}
}

Test(max6978, darken_leaves_the_latches_empty_and_a_step_starts_afresh)
{
	uint64_t seed = 4;

	for (const struct board *board = boards; board < BOARDS_END; board++) {
		struct rig rig = rig_new(board, "max6968", 3);
		struct bus *bus = sim_bus(rig.sim);
		struct wiring wiring;
		uint32_t idle;

		rig_randomize(&rig, &seed, 1);
		rig_run(&rig, 23);
		cr_assert_eq(chain_darken(rig.chain), 0);
		sim_advance(rig.sim, rig_now(&rig) + 60 * NS_PER_MS);
		rig_expect(&rig, 0);

		/* OE floats low, and the first row comes on. */
		chain_config_wiring(&rig.config, &wiring);
		idle = wiring_idle_levels(&wiring);
		bus->ops->set(bus,
			      idle ^ wiring_bit(&wiring, "oe") ^ wiring_bit(&wiring, "row_enable") ^
				      (board->rows == ONE_HOT ? wiring_bit(&wiring, "row0") : 0));
		bus->ops->wait(bus, 60 * NS_PER_MS);
		rig_expect(&rig, 0);
		bus->ops->set(bus, idle);
		bus->ops->wait(bus, 10000);

		rig_run(&rig, 20);
		rig_expect(&rig, 1);
		rig_finish(&rig);
	}
}

Test(max6978, a_new_process_darkens_what_another_left_lit)
{
	struct rig rig = rig_new(&(struct board){ .oe = NO_OE }, "max6969", 2);
	struct chain *other = chain_new(&rig.config);

	rig_fill(&rig, 65535, 1);
	rig_run(&rig, 1);
	rig_expect(&rig, 1);
	chain_attach(other, sim_bus(rig.sim));
	cr_assert_eq(chain_darken(other), 0);
	rig_expect(&rig, 0);
	chain_free(other);
	rig_finish(&rig);
}

static const struct bus_ops *working_ops;

static int fail_half_way(struct bus *bus, const uint8_t *out, uint8_t *in, size_t length)
{
	working_ops->spi(bus, out, in, length / 2);
	return -EIO;
}

Test(max6978, half_a_load_is_never_latched)
{
	struct rig rig = rig_new(&(struct board){ .oe = OE_LINE, .spi = true }, "max6978", 8);
	struct bus *bus = sim_bus(rig.sim);
	struct bus_ops ops = *(working_ops = bus->ops);

	rig_run(&rig, 1);
	ops.spi = fail_half_way;
	bus->ops = &ops;
	rig_fill(&rig, 65535, 1);
	cr_assert_eq(chain_step(rig.chain, &rig.due_ns), -EIO);
	cr_assert_eq(chain_report(rig.chain)->frames, 1);
	rig_expect(&rig, 0);
	cr_assert_eq(chain_darken(rig.chain), -EIO);

	bus->ops = working_ops;
	chain_attach(rig.chain, bus);
	rig_run(&rig, 1);
	rig_expect(&rig, 1);
	rig_finish(&rig);
}

Test(max6978, the_fastest_clocks_keep_the_timing)
{
	uint64_t seed = 5;

	for (unsigned int i = 0; i < 4; i++) {
		struct chain_config config =
			board_config(&(struct board){ .spi = i & 1 }, "max6978", 4);
		struct rig rig;

		config.max6978.clk_hz = i & 2 ? 25000000 : 19000000;
		config.electrical.supply_v = i & 2 ? 5 : 3.3;
		rig = rig_with(config, config);
		rig_randomize(&rig, &seed, 1);
		rig_run(&rig, 250);
		rig_expect(&rig, 1);
		cr_assert_null(chain_report(rig.chain)->trouble);
		rig_finish(&rig);
	}
}
