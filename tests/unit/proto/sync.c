// SPDX-License-Identifier: MIT
#include "tests/unit/proto/rig.h"

TestSuite(sync, .fini = rig_stop);

static struct desk desk = { 1, .priority = 100, .sync_address = 50 };

static void send_frame(struct desk *from, uint8_t level)
{
	desk_level(from, 3, level);
	desk_level(from, 1, level);
	desk_level(from, 2, level);
}

static void start_synchronized(enum sync_mode mode)
{
	rig.rules.sync = mode;
	rig_start(3);
	desk_sync(&desk, 50);
	send_frame(&desk, 1);
	wait_ms(100);
	expect_nothing();
	desk_sync(&desk, 50);
	expect_frame(1, 1, 1);
}

/* Sends a frame a second, and no sync packet. */
static void run_on(unsigned int seconds, uint8_t level)
{
	while (seconds--) {
		send_frame(&desk, level);
		wait_ms(1000);
	}
}

Test(sync, only_the_newest_data_shows_and_only_at_its_own_sync)
{
	start_synchronized(SYNC_FALLBACK);
	send_frame(&desk, 2);
	send_frame(&desk, 3);
	desk_sync(&desk, 51);
	wait_ms(100);
	expect_nothing();
	desk_sync(&desk, 50);
	expect_frame(3, 3, 3);
	desk_sync(&desk, 50);
	expect_nothing();
}

Test(sync, data_shows_at_once_if_no_sync_packet_has_ever_come)
{
	rig.rules.sync = SYNC_STRICT;
	rig_start(3);
	for (uint8_t i = 0; i < 5; i++) {
		send_frame(&desk, i);
		expect_frame(i, i, i);
		wait_ms(1000);
	}
}

Test(sync, data_that_names_no_address_does_not_wait)
{
	start_synchronized(SYNC_STRICT);
	desk.sync_address = 0;
	send_frame(&desk, 2);
	expect_frame(2, 2, 2);
}

Test(sync, a_sync_packet_ends_a_frame_that_was_not_waiting_for_it)
{
	desk.sync_address = 0;
	rig_start(3);
	desk_level(&desk, 2, 1);
	desk_sync(&(struct desk){ .id = 9 }, 50);
	expect_nothing();
	desk_sync(&desk, 50);
	expect_frame(0, 1, 0);
}

Test(sync, falls_back_when_sync_stops_and_holds_again_when_it_returns)
{
	start_synchronized(SYNC_FALLBACK);
	run_on(2, 2);
	expect_nothing();
	run_on(1, 3);
	expect_frame(3, 3, 3);
	send_frame(&desk, 4);
	expect_frame(4, 4, 4);
	desk_sync(&desk, 50);
	send_frame(&desk, 5);
	expect_nothing();
}

Test(sync, strict_mode_freezes_until_sync_returns)
{
	start_synchronized(SYNC_STRICT);
	run_on(10, 2);
	expect_nothing();
	desk_sync(&desk, 50);
	expect_frame(2, 2, 2);
}

Test(sync, strict_mode_runs_on_with_the_force_flag)
{
	desk.force_sync = true;
	start_synchronized(SYNC_STRICT);
	run_on(3, 2);
	expect_frame(2, 2, 2);
}

Test(sync, can_be_turned_off)
{
	rig.rules.sync = SYNC_OFF;
	rig_start(3);
	desk_sync(&desk, 50);
	send_frame(&desk, 1);
	expect_frame(1, 1, 1);
	cr_assert_not(rig.receiver->sync.named_changed);
}

Test(sync, a_repeated_sync_packet_does_not_cut_the_next_frame)
{
	start_synchronized(SYNC_FALLBACK);
	desk_level(&desk, 1, 2);
	desk.sync_sequence--;
	desk_sync(&desk, 50);
	expect_nothing();
}

Test(sync, a_backup_on_the_same_address_does_not_cut_frames)
{
	struct desk backup = { 2, .priority = 50, .sync_address = 50 };

	start_synchronized(SYNC_FALLBACK);
	desk_sync(&backup, 50);
	desk_level(&desk, 1, 2);
	send_frame(&backup, 9);
	desk_sync(&backup, 50);
	wait_ms(20);
	expect_nothing();
	desk_terminate(&desk, 1);
	desk_terminate(&desk, 2);
	desk_terminate(&desk, 3);
	wait_ms(10);
	expect_frame(9, 9, 9);
}

Test(sync, a_separate_sender_can_give_the_sync_packets)
{
	struct desk generator = { .id = 2 };

	rig_start(3);
	desk_sync(&generator, 50);
	send_frame(&desk, 1);
	expect_nothing();
	desk_sync(&generator, 50);
	expect_frame(1, 1, 1);
}

Test(sync, a_crowd_of_clocks_does_not_push_out_the_one_in_use)
{
	start_synchronized(SYNC_FALLBACK);
	for (unsigned int id = 10; id < 250; id++)
		desk_sync(&(struct desk){ .id = id }, id);
	send_frame(&desk, 2);
	expect_nothing();
}

Test(sync, the_addresses_to_join_are_bounded_and_reused)
{
	struct sync_table table = { 0 };

	for (unsigned int address = 1; address < 100; address++)
		sync_name(&table, address, 1);
	cr_assert_eq(table.named[SYNC_ADDRESSES_MAX - 1], SYNC_ADDRESSES_MAX);
	table.named_changed = false;
	sync_name(&table, 1, MILLISECONDS(3000));
	cr_assert_not(table.named_changed);
	sync_name(&table, 500, MILLISECONDS(3000));
	cr_assert(table.named_changed && table.named[0] == 1 && table.named[1] == 500);
}

Test(sync, art_sync_lapses_after_four_seconds)
{
	start_synchronized(SYNC_ARTNET);
	run_on(4, 2);
	expect_nothing();
	wait_ms(50);
	expect_frame(2, 2, 2);
}

Test(sync, art_sync_from_another_sender_is_ignored)
{
	rig.rules.sync = SYNC_ARTNET;
	rig_start(3);
	desk_sync(&(struct desk){ .id = 2 }, 50);
	send_frame(&desk, 1);
	expect_frame(1, 1, 1);
}

Test(sync, art_sync_is_ignored_while_merging)
{
	start_synchronized(SYNC_ARTNET);
	send_frame(&(struct desk){ 2, .priority = 100, .sync_address = 50 }, 0);
	send_frame(&desk, 2);
	expect_frame(2, 2, 2);
}
