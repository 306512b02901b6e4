// SPDX-License-Identifier: MIT
#include "tests/unit/proto/rig.h"

TestSuite(universe, .fini = rig_stop);

static struct desk low = { 1, .priority = 100 }, peer = { 2, .priority = 100 },
		   high = { 3, .priority = 150 };

static void start_with_three_slots(void)
{
	rig_patch(&(struct patch){ 1, 1, 510, 3 }, 1);
}

#define send_levels(desk, ...) \
	desk_send(desk, (struct dmx_packet){ .universe = 1, VALUES(__VA_ARGS__) })
#define send_priorities(desk, ...) \
	desk_send(desk,            \
		  (struct dmx_packet){ .universe = 1, .start_code = 0xdd, VALUES(__VA_ARGS__) })

static void settle(void)
{
	wait_ms(10);
	forget_frames();
}

Test(universe, the_higher_priority_shows_steadily_and_the_lower_once_it_terminates)
{
	rig_start(1);
	for (int i = 0; i < 300; i++) {
		desk_level(&high, 1, 2);
		expect_frame(2);
		desk_level(&low, 1, 200);
		wait_ms(25);
		expect_nothing();
	}
	cr_assert_eq(rig.canvas->priority, 150);
	desk_terminate(&high, 1);
	wait_ms(10);
	expect_frame(200);
	cr_assert_eq(rig.canvas->priority, 100);
}

Test(universe, priority_zero_is_the_lowest_and_still_shows)
{
	struct desk zero = { 4, .priority = 0 }, one = { 5, .priority = 1 };

	rig_start(1);
	desk_level(&zero, 1, 9);
	expect_frame(9);
	desk_level(&one, 1, 3);
	expect_frame(3);
}

Test(universe, a_source_that_lowers_its_priority_gives_way)
{
	rig_start(1);
	desk_level(&low, 1, 1);
	desk_level(&high, 1, 2);
	settle();
	high.priority = 50;
	desk_level(&high, 1, 2);
	wait_ms(10);
	expect_frame(1);
}

Test(universe, a_tie_takes_the_highest_of_each_slot)
{
	start_with_three_slots();
	send_levels(&low, 9, 1, 5);
	settle();
	send_levels(&peer, 1, 9, 5);
	wait_ms(10);
	expect_frame(9, 9, 5);
}

Test(universe, a_tie_can_stay_with_the_first)
{
	rig.rules.merge = MERGE_FIRST;
	rig_start(1);
	desk_level(&low, 1, 1);
	settle();
	desk_level(&peer, 1, 9);
	wait_ms(10);
	expect_nothing();
	desk_terminate(&low, 1);
	wait_ms(10);
	expect_frame(9);
	desk_level(&low, 1, 20);
	expect_nothing();
}

Test(universe, sequence_numbers_wrap_and_only_small_steps_back_are_late)
{
	static const struct {
		uint8_t last, next;
		bool accepted;
		unsigned int lost;
	} cases[] = {
		{ 255, 0, true, 0 },  { 255, 1, true, 0 },  { 254, 0, true, 1 },
		{ 7, 7, false, 0 },   { 30, 11, false, 0 }, { 30, 10, true, 0 },
		{ 2, 250, false, 0 }, { 10, 14, true, 3 },  { 200, 0, true, 55 },
		{ 100, 0, true, 0 },
	};

	rig_start(1);
	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		rig.counters = (struct counters){ 0 };
		low.sequence[1] = cases[i].last - 1;
		desk_level(&low, 1, 1);
		low.sequence[1] = cases[i].next - 1;
		desk_level(&low, 1, 2);
		cr_assert_eq(rig.canvas->channels[0], cases[i].accepted ? 2 : 1, "case %zu", i);
		cr_assert_eq(rig.counters.late, !cases[i].accepted, "case %zu", i);
		cr_assert_eq(rig.counters.lost, cases[i].lost, "case %zu", i);
		wait_ms(3000);
	}
}

Test(universe, each_source_has_its_own_sequence)
{
	rig_start(1);
	low.sequence[1] = 252;
	peer.sequence[1] = 240;
	for (int i = 0; i < 20; i++) {
		desk_level(&low, 1, i);
		desk_level(&peer, 1, i);
	}
	cr_assert_eq(rig.counters.late + rig.counters.lost, 0);
}

Test(universe, art_net_may_repeat_a_number_or_give_none)
{
	static const int numbers[] = { 5, 5, NO_SEQUENCE, 1, NO_SEQUENCE, NO_SEQUENCE, 250 };

	rig_start(1);
	for (size_t i = 0; i < sizeof(numbers) / sizeof(numbers[0]); i++) {
		struct dmx_packet packet = { PACKET_DATA, .sequence = numbers[i],
					     .sequence_may_repeat = true, .universe = 1,
					     VALUES(i) };

		dmx_receiver_take(rig.receiver, &packet, rig.now);
		expect_frame(i);
	}
}

Test(universe, a_shared_cid_is_told_apart_by_address_and_a_unique_one_is_not)
{
	struct sender a = { .address = { 1 }, .cid = { 7 } },
		      b = { .address = { 2 }, .cid = { 7 } };

	cr_assert_not(sender_equal(&a, &b));
	a.unique_cid = b.unique_cid = true;
	cr_assert(sender_equal(&a, &b));
}

Test(universe, previews_and_other_start_codes_neither_show_nor_keep_a_source_alive)
{
	rig_start(1);
	desk_level(&low, 1, 1);
	expect_frame(1);
	for (int i = 0; i < 4; i++) {
		wait_ms(600);
		desk_send(&high, (struct dmx_packet){ .universe = 1, .preview = true, VALUES(9) });
		desk_send(&low,
			  (struct dmx_packet){ .universe = 1, .start_code = 0x17, VALUES(9) });
		expect_nothing();
	}
	wait_ms(200);
	expect_end();
	cr_assert_eq(rig.counters.lost, 0);
}

Test(universe, a_dark_stream_stays_dark_through_its_slot_priorities)
{
	for (int honoured = 0; honoured < 2; honoured++) {
		rig.rules.per_address_priority = honoured;
		start_with_three_slots();
		for (int i = 0; i < 200; i++) {
			if (i % 40 == 0)
				send_priorities(&low, 100, 100, 100);
			wait_ms(12);
			cr_assert_arr_eq(rig.canvas->channels, "\0\0", 3);
			send_levels(&low, 0, 0, 0);
			wait_ms(13);
		}
	}
	cr_assert_eq(rig.counters.lost, 0);
}

Test(universe, each_slot_goes_to_its_highest_priority)
{
	rig_patch(&(struct patch){ 1, 2, 510, 5 }, 1);
	send_levels(&low, 0, 10, 10, 10, 10, 10);
	send_priorities(&high, 0, 0, 99, 100, 101);
	send_levels(&high, 0, 20, 20, 20, 5, 20);
	wait_ms(10);
	cr_assert_arr_eq(rig.canvas->channels, ((uint8_t[]){ 10, 10, 20, 5, 10 }), 5);
	cr_assert_eq(rig.canvas->priority, 101);
}

Test(universe, a_slot_that_nobody_drives_is_dark)
{
	start_with_three_slots();
	send_priorities(&low, 0, 1);
	wait_ms(10);
	expect_nothing();
	send_levels(&low, 7, 7, 7);
	expect_frame(0, 7, 0);
}

Test(universe, slot_priorities_that_stop_give_way_to_the_packet_priority)
{
	start_with_three_slots();
	send_priorities(&low, 0, 1);
	for (int i = 0; i < 4; i++) {
		send_levels(&low, 7, 7, 7);
		expect_frame(0, 7, 0);
		wait_ms(800);
	}
	expect_frame(7, 7, 7);
}

Test(universe, a_lost_source_does_not_flash_the_slots_that_it_left_alone)
{
	start_with_three_slots();
	send_priorities(&low, 0, 1);
	wait_ms(900);
	send_levels(&low, 7, 7, 7);
	settle();
	wait_ms(3000);
	expect_end();
}

Test(universe, slot_priorities_alone_keep_no_source_alive)
{
	start_with_three_slots();
	send_priorities(&low, 1, 1, 1);
	send_levels(&low, 7, 7, 7);
	settle();
	for (int i = 0; i < 3; i++) {
		wait_ms(1000);
		send_priorities(&low, 1, 1, 1);
	}
	expect_end();
}

Test(universe, a_source_is_lost_after_two_and_a_half_seconds)
{
	rig_start(1);
	desk_level(&low, 1, 1);
	expect_frame(1);
	wait_ms(2499);
	expect_nothing();
	wait_ms(50);
	expect_end();
	cr_assert_eq(rig.counters.timeouts, 1);
	cr_assert_eq(dmx_receiver_advance(rig.receiver, rig.now), NO_DEADLINE);
}

Test(universe, a_backup_that_sends_once_a_second_takes_over_on_time)
{
	rig_start(1);
	desk_level(&high, 1, 2);
	expect_frame(2);
	for (int i = 0; i < 2; i++) {
		wait_ms(i ? 1000 : 550);
		desk_level(&low, 1, 1);
	}
	wait_ms(1000);
	expect_frame(1);
}

Test(universe, sources_that_vanish_together_end_with_no_flash)
{
	rig_start(1);
	for (unsigned int lag = 0; lag <= 1200; lag += 20) {
		high.priority = lag % 40 ? 150 : 100;
		desk_level(&high, 1, 2);
		wait_ms(lag);
		desk_level(&low, 1, 1);
		settle();
		wait_ms(2600);
		expect_end();
	}
}

Test(universe, sources_that_terminate_together_end_with_no_flash)
{
	rig_start(1);
	desk_level(&high, 1, 2);
	desk_level(&low, 1, 1);
	settle();
	desk_terminate(&high, 1);
	wait_ms(3);
	desk_terminate(&low, 1);
	wait_ms(10);
	expect_end();
	cr_assert_null(rig.receiver->universes[0].sources);
	cr_assert_eq(rig.counters.timeouts, 0);
}

Test(universe, sampling_hides_the_source_that_was_merely_heard_first)
{
	rig.rules.sampling = MILLISECONDS(1500);
	rig_start(1);
	desk_level(&low, 1, 1);
	wait_ms(900);
	desk_level(&high, 1, 2);
	wait_ms(599);
	expect_nothing();
	wait_ms(1);
	expect_frame(2);
	desk_level(&high, 1, 3);
	expect_frame(3);
}

Test(universe, past_the_limit_only_a_higher_priority_gets_in)
{
	unsigned int count = 0;

	rig_start(1);
	for (unsigned int id = 10; id < 250; id++)
		desk_level(&(struct desk){ id, .priority = 100 }, 1, id);
	wait_ms(10);
	cr_assert_eq(rig.canvas->channels[0], 17);
	cr_assert_eq(rig.counters.refused, 232);
	forget_frames();

	desk_level(&high, 1, 2);
	expect_frame(2);
	for_each_source(source, rig.receiver->universes)
		count++;
	cr_assert_eq(count, 8);
}

Test(universe, a_short_packet_leaves_the_other_slots)
{
	start_with_three_slots();
	send_levels(&low, 1, 2);
	expect_frame(1, 2, 0);
	send_levels(&low, 9);
	expect_frame(9, 2, 0);
}

Test(universe, the_rate_follows_the_packets)
{
	const struct traffic *traffic;

	rig_start(1);
	for (int i = 0; i < 100; i++) {
		desk_level(&low, 1, 1);
		wait_ms(25);
	}
	traffic = &rig.receiver->universes[0].sources->traffic;
	cr_assert_float_eq(traffic_rate(traffic, rig.now), 40, 0.01);
	cr_assert_lt(traffic_rate(traffic, rig.now + MILLISECONDS(2000)), 10);
}
