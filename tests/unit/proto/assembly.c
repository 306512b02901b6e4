// SPDX-License-Identifier: MIT
#include "tests/unit/proto/rig.h"
#include "tests/unit/support/random.h"

TestSuite(assembly, .fini = rig_stop);

static struct desk desk = { 1, .priority = 100 };

static void send_universes(struct desk *from, const char *order, uint8_t level)
{
	for (; *order; order++)
		desk_level(from, *order - '0', level);
}

Test(assembly, a_frame_shows_once_with_its_last_universe_in_any_order)
{
	static const char *const orders[] = { "123", "312", "321", "132", "231", "213" };

	rig_start(3);
	for (uint8_t i = 0; i < 6; i++) {
		send_universes(&desk, orders[i], i);
		expect_frame(i, i, i);
	}
	wait_ms(100);
	expect_nothing();
}

Test(assembly, skipped_universes_delay_the_others_only_to_the_deadline)
{
	rig_start(3);
	send_universes(&desk, "123", 1);
	expect_frame(1, 1, 1);
	desk_level(&desk, 2, 2);
	wait_ms(9);
	expect_nothing();
	wait_ms(1);
	expect_frame(1, 2, 1);
}

Test(assembly, a_universe_skipped_for_long_keeps_its_levels)
{
	rig_start(2);
	send_universes(&desk, "12", 1);
	for (int i = 0; i < 10; i++) {
		desk_level(&desk, 1, 2);
		wait_ms(500);
	}
	cr_assert_arr_eq(rig.canvas->channels, "\2\1", 2);

	wait_ms(3000);
	forget_frames();
	desk_level(&desk, 1, 3);
	wait_ms(10);
	expect_frame(3, 0);
}

Test(assembly, a_repeated_universe_starts_the_next_frame)
{
	rig_start(3);
	send_universes(&desk, "12", 1);
	desk_level(&desk, 1, 2);
	expect_frame(1, 1, 0);
}

Test(assembly, a_slow_link_does_not_tear_a_frame)
{
	rig_start(5);
	for (unsigned int universe = 1; universe <= 5; universe++) {
		wait_ms(8);
		desk_level(&desk, universe, 1);
	}
	expect_frame(1, 1, 1, 1, 1);
}

Test(assembly, a_trickle_does_not_stall_a_frame)
{
	rig_start(8);
	for (unsigned int universe = 1; universe <= 6; universe++) {
		desk_level(&desk, universe, 1);
		wait_ms(9);
	}
	expect_frame(1, 1, 1, 1, 1, 1, 0, 0);
}

Test(assembly, a_lost_packet_spoils_only_its_own_frame)
{
	static const char *const partial[] = { "234", "134", "124", "123" };

	rig_start(4);
	send_universes(&desk, "1234", 1);
	for (uint8_t lost = 0; lost < 4; lost++) {
		desk.sequence[lost + 1]++;
		send_universes(&desk, partial[lost], 2);
		send_universes(&desk, "1234", 3);
		forget_frames();
		send_universes(&desk, "1234", 4);
		expect_frame(4, 4, 4, 4);
	}
}

Test(assembly, a_stream_joined_in_mid_frame_is_whole_from_the_next)
{
	rig_start(4);
	desk.sequence[1] = desk.sequence[2] = 1;
	send_universes(&desk, "34", 1);
	desk_level(&desk, 1, 2);
	expect_frame(0, 0, 1, 1);
	send_universes(&desk, "234", 2);
	expect_frame(2, 2, 2, 2);
}

Test(assembly, a_sender_that_stalls_in_mid_frame_is_whole_from_the_next)
{
	rig_start(4);
	send_universes(&desk, "1234", 1);
	send_universes(&desk, "12", 2);
	wait_ms(20);
	forget_frames();
	send_universes(&desk, "34", 2);
	desk_level(&desk, 1, 3);
	expect_frame(2, 2, 2, 2);
	send_universes(&desk, "234", 3);
	expect_frame(3, 3, 3, 3);
}

Test(assembly, one_counter_for_all_universes_gives_whole_frames)
{
	uint8_t counter = 0;

	rig_start(3);
	for (uint8_t frame = 0; frame < 100; frame++) {
		for (unsigned int universe = 1; universe <= 3; universe++) {
			desk.sequence[universe] = counter++;
			desk_level(&desk, universe, frame);
		}
		expect_frame(frame, frame, frame);
	}
}

Test(assembly, a_backup_takes_all_universes_in_one_frame)
{
	struct desk backup = { 2, .priority = 50 };

	rig_start(3);
	for (unsigned int universe = 1; universe <= 3; universe++) {
		desk_level(&desk, universe, 1);
		wait_ms(8);
	}
	wait_ms(2000);
	send_universes(&backup, "123", 2);
	expect_frame(1, 1, 1);
	wait_ms(600);
	expect_frame(2, 2, 2);
}

Test(assembly, random_patches_put_every_slot_in_its_place)
{
	uint64_t seed = 1;

	for (unsigned int round = 0; round < 200; round++) {
		unsigned int slots =
			round < 2 ? 510 + 2 * round : 1 + random_below(&seed, DMX_SLOTS);
		struct patch patch = { 1, 1 + random_below(&seed, slots), slots,
				       1 + random_below(&seed, 4 * slots) };
		uint8_t sent[5][DMX_SLOTS];

		random_fill(&seed, sent, sizeof(sent));
		rig_patch(&patch, 1);
		for (unsigned int i = 0; i < 5; i++)
			desk_send(&desk, (struct dmx_packet){ .universe = i + 1,
							      .values = sent[i],
							      .count = DMX_SLOTS });
		for (size_t i = 0, at = patch.start - 1; i < patch.channels; i++, at++)
			cr_assert_eq(rig.canvas->channels[i], sent[at / slots][at % slots]);
		wait_ms(3000);
	}
}

Test(assembly, displays_can_share_a_universe)
{
	rig_patch((struct patch[]){ { 2, 2, 2, 2 }, { 1, 1, 2, 3 } }, 2);
	cr_assert_eq(rig.receiver->universe_count, 3);
	for (uint8_t i = 1; i <= 3; i++)
		desk_send(&desk, (struct dmx_packet){ .universe = i, VALUES(10 * i, 10 * i + 1) });
	cr_assert_arr_eq(rig.canvas->channels, ((uint8_t[]){ 21, 30 }), 2);
	cr_assert_arr_eq(rig.receiver->assemblies[1].canvas.channels, ((uint8_t[]){ 10, 11, 20 }),
			 3);
	cr_assert_eq(rig.counters.frames, 2);
}

Test(assembly, a_new_configuration_keeps_the_stream_even_in_mid_frame)
{
	rig_start(3);
	send_universes(&desk, "123", 1);
	send_universes(&desk, "12", 2);
	rig_start(3);
	expect_frame(1, 1, 1);
	desk_level(&desk, 3, 2);
	expect_frame(2, 2, 2);

	rig_start(2);
	cr_assert(rig.canvas->changed && rig.canvas->live);
	cr_assert_arr_eq(rig.canvas->channels, "\2\2", 2);
	wait_ms(2600);
	expect_end();
}

Test(assembly, unused_universes_are_listed_within_a_bound)
{
	struct dmx_packet discovery = { PACKET_DISCOVERY, .values = (const uint8_t *)"\0\1\1\2",
					.count = 2 };
	const struct stray *strays;

	rig_start(1);
	strays = rig.receiver->strays.items;
	desk_level(&desk, 7, 1);
	desk_level(&desk, 7, 1);
	dmx_receiver_take(rig.receiver, &discovery, rig.now);
	cr_assert(strays[0].universe == 7 && strays[1].universe == 258 && !strays[2].expires);

	for (unsigned int i = 1000; i < 2000; i++)
		strays_note(&rig.receiver->strays, i, &discovery.sender, rig.now);
	cr_assert_eq(strays[0].universe, 7);
	wait_ms(30000);
	desk_level(&desk, 6, 1);
	cr_assert_eq(strays[0].universe, 6);
}
