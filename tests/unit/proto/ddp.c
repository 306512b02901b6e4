// SPDX-License-Identifier: MIT
#include "proto/ddp_receiver.h"

#include <criterion/criterion.h>
#include <string.h>

#define DATA 0x40
#define PUSH 0x41
#define TIMED 0x10

/* 2026-01-01 00:00:00.5 UTC is 0xed003780.80000000 in NTP time. */
#define UNIX_TIME UINT64_C(1767225600500000000)
#define TIMECODE_NOW 0x37808000u
#define TICKS_PER_250_MS 0x4000

static const struct rules rules = { .timeout = MILLISECONDS(2500),
				    .frame_deadline = MILLISECONDS(10) };
static struct ddp_receiver *receiver;
static struct counters counters;
static struct sender sender;
static uint8_t type = 0x0b, sequence;
static uint32_t timecode;
static uint64_t now = 1;

/* Two RGB pixels. */
static void start(uint32_t offset)
{
	receiver =
		ddp_receiver_new(&rules, &(struct ddp_window){ offset, 6, true }, 100, &counters);
}

static void stop(void)
{
	ddp_receiver_free(receiver);
}

TestSuite(ddp, .fini = stop);

static void send_text(uint8_t flags, uint32_t offset, const char *text)
{
	size_t length = strlen(text), start = flags & TIMED ? 14 : 10;
	uint8_t bytes[64] = { flags,	    sequence,	 type,	 1, offset >> 24,
			      offset >> 16, offset >> 8, offset, 0, length };
	struct ddp_packet packet;

	for (int i = 0; i < 4; i++)
		bytes[10 + i] = timecode >> (24 - 8 * i);
	memcpy(bytes + start, text, length + 1);
	cr_assert_null(ddp_parse(bytes, start + length, UNIX_TIME, &packet));
	cr_assert_eq(packet.kind, DDP_DATA);
	ddp_receiver_take(receiver, &packet, &sender, now);
}

static void pass_ms(unsigned int count)
{
	uint64_t end = now + MILLISECONDS(count), next;

	while ((next = ddp_receiver_advance(receiver, now)) <= end)
		now = next;
	now = end;
}

#define expect(text)                                                  \
	do {                                                          \
		cr_assert_eq(counters.frames, 1);                     \
		cr_assert_arr_eq(receiver->canvas.channels, text, 6); \
		counters.frames = 0;                                  \
	} while (0)

Test(ddp, a_sender_that_pushes_shows_only_then_and_keeps_what_it_omits)
{
	start(0);
	send_text(PUSH, 0, "abcdef");
	expect("abcdef");
	send_text(DATA, 0, "ABCDEF");
	send_text(DATA, 0, "xy");
	pass_ms(500);
	cr_assert_eq(counters.frames, 0);
	type = 0x80;
	send_text(PUSH, 0, "");
	expect("xyCDEF");
	send_text(PUSH, 5, "z");
	expect("xyCDEz");
}

Test(ddp, a_sender_that_never_pushes_shows_whole_frames)
{
	start(0);
	send_text(DATA, 0, "abc");
	send_text(DATA, 3, "def");
	expect("abcdef");
	send_text(DATA, 0, "AB");
	send_text(DATA, 2, "C");
	send_text(DATA, 0, "xy");
	expect("ABCdef");
	pass_ms(10);
	expect("xyCdef");
}

Test(ddp, a_sender_that_stops_pushing_still_shows)
{
	start(0);
	send_text(PUSH, 0, "abcdef");
	expect("abcdef");
	pass_ms(2000);
	send_text(DATA, 0, "A");
	pass_ms(500);
	expect("Abcdef");
}

Test(ddp, any_type_byte_shows_in_the_configured_format)
{
	static const uint8_t types[] = { 0x00, 0x01, 0x0a, 0x0b, 0x98 };

	start(0);
	for (size_t i = 0; i < sizeof(types); i++) {
		type = types[i];
		send_text(PUSH, 0, "abcdef");
		expect("abcdef");
	}
}

Test(ddp, rgbw_data_loses_its_white_on_an_rgb_display)
{
	start(0);
	for (type = 0x1a; type <= 0x1b; type++) {
		send_text(DATA, 0, "abcWd");
		send_text(PUSH, 5, "efW");
		expect("abcdef");
	}
}

Test(ddp, sequence_numbers_drop_nothing_and_count_gaps)
{
	static const uint8_t numbers[] = { 14, 14, 15, 1, 1, 4 };

	start(0);
	for (size_t i = 0; i < sizeof(numbers); i++) {
		sequence = numbers[i];
		send_text(i == 5 ? PUSH : DATA, i, "x");
	}
	expect("xxxxxx");
	cr_assert_eq(counters.lost, 2);
}

Test(ddp, takes_only_its_window)
{
	start(100000);
	send_text(PUSH, 0, "elsewhere");
	send_text(PUSH, UINT32_MAX - 2, "wrapping");
	cr_assert_not(receiver->has_sender);
	send_text(PUSH, 99998, "..abcdef..");
	expect("abcdef");
}

Test(ddp, a_push_shows_at_its_timecode_while_the_next_frame_comes_in)
{
	start(0);
	timecode = TIMECODE_NOW + TICKS_PER_250_MS;
	send_text(PUSH | TIMED, 0, "abcdef");
	send_text(DATA, 0, "AB");
	pass_ms(249);
	cr_assert_not(receiver->canvas.live);
	pass_ms(1);
	expect("abcdef");
	pass_ms(2250);
	expect("ABcdef");
}

Test(ddp, a_timecode_that_is_past_or_far_off_or_on_no_push_delays_nothing)
{
	static const uint32_t timecodes[] = { 0, TIMECODE_NOW - 1, TIMECODE_NOW + 0x10001 };

	start(0);
	timecode = TIMECODE_NOW + TICKS_PER_250_MS;
	send_text(DATA | TIMED, 0, "ABCDEF");
	expect("ABCDEF");
	for (size_t i = 0; i < sizeof(timecodes) / sizeof(timecodes[0]); i++) {
		timecode = timecodes[i];
		send_text(PUSH | TIMED, 0, "abcdef");
		expect("abcdef");
	}
}

Test(ddp, a_frame_that_waits_gives_way_to_the_next)
{
	start(0);
	timecode = TIMECODE_NOW + TICKS_PER_250_MS;
	send_text(PUSH | TIMED, 0, "first.");
	send_text(PUSH | TIMED, 0, "second");
	expect("first.");
	send_text(PUSH, 0, "third.");
	pass_ms(1000);
	expect("third.");
}

Test(ddp, a_frame_that_waits_outlasts_a_short_timeout)
{
	start(0);
	receiver->rules.timeout = MILLISECONDS(100);
	timecode = TIMECODE_NOW + TICKS_PER_250_MS;
	send_text(PUSH | TIMED, 0, "abcdef");
	pass_ms(349);
	expect("abcdef");
	pass_ms(1);
	cr_assert_not(receiver->canvas.live);
}

Test(ddp, the_first_sender_keeps_the_display_until_it_is_lost)
{
	start(0);
	send_text(PUSH, 0, "abcdef");
	expect("abcdef");
	sender.address[0] = 1;
	pass_ms(2499);
	send_text(PUSH, 0, "other");
	cr_assert(counters.frames == 0 && counters.refused == 1 && receiver->canvas.live);
	pass_ms(1);
	cr_assert(!receiver->canvas.live && counters.timeouts == 1);
	send_text(PUSH, 0, "other");
	expect("other");
}

Test(ddp, queries_replies_and_settings_are_not_pixels)
{
	static const uint8_t others[][2] = { { 0x42, 1 }, { 0x45, 1 },	 { 0x49, 1 },
					     { PUSH, 0 }, { PUSH, 246 }, { 0x42, 250 } };
	uint8_t bytes[11] = { [9] = 1 };
	struct ddp_packet packet;

	for (size_t i = 0; i < sizeof(others) / sizeof(others[0]); i++) {
		bytes[0] = others[i][0];
		bytes[3] = others[i][1];
		cr_assert_null(ddp_parse(bytes, sizeof(bytes), UNIX_TIME, &packet));
		cr_assert_eq(packet.kind, DDP_OTHER);
	}
	bytes[3] = 251;
	bytes[8] = 5;
	cr_assert_null(ddp_parse(bytes, 10, UNIX_TIME, &packet));
	cr_assert_eq(packet.kind, DDP_STATUS_QUERY);
}

Test(ddp, refuses_a_wrong_version_or_length)
{
	struct ddp_packet packet;

	cr_assert_not_null(
		ddp_parse((const uint8_t *)"\x81\0\0\1\0\0\0\0\0\0", 10, UNIX_TIME, &packet));
	cr_assert_not_null(
		ddp_parse((const uint8_t *)"\x41\0\0\1\0\0\0\0\0\0", 9, UNIX_TIME, &packet));
	cr_assert_not_null(
		ddp_parse((const uint8_t *)"\x41\0\0\1\0\0\0\0\0\2a", 11, UNIX_TIME, &packet));
	cr_assert_not_null(
		ddp_parse((const uint8_t *)"\x51\0\0\1\0\0\0\0\0\1abcd", 14, UNIX_TIME, &packet));
}
