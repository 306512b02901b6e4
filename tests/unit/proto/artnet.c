// SPDX-License-Identifier: MIT
#include "proto/artnet.h"

#include <criterion/criterion.h>

static struct dmx_packet packet;

#define parse(text) artnet_parse((const uint8_t *)"Art-Net\0" text, sizeof(text) + 7, &packet)

Test(artnet, reads_data_of_odd_length)
{
	cr_assert_null(parse("\0\x50\0\x0e\7\0\x23\x01\0\3abc"));
	cr_assert(packet.kind == PACKET_DATA && packet.universe == 0x123 && packet.sequence == 7);
	cr_assert_eq(packet.count, 3);
	cr_assert_arr_eq(packet.values, "abc", 3);

	cr_assert_null(parse("\0\x50\0\x0e\0\0\0\0\0\4abc"));
	cr_assert(packet.count == 3 && packet.universe == 0 && packet.sequence == NO_SEQUENCE);
}

Test(artnet, refuses_bad_data)
{
	cr_assert_not_null(parse("\0"));
	cr_assert_not_null(parse("\0\x50\0\x0e\0\0\0\0\0"));
	cr_assert_not_null(parse("\0\x50\0\x0e\0\0\0\0\0\0ab"));
	cr_assert_not_null(parse("\0\x50\0\x0e\0\0\0\0\0\4ab"));
	cr_assert_not_null(parse("\0\x50\0\x0e\0\0\0\x80\0\2ab"));
	cr_assert_not_null(artnet_parse((const uint8_t *)"Art-Not\0\0\x52\0\x0e\0", 14, &packet));
}

Test(artnet, reads_sync_and_passes_over_other_opcodes)
{
	cr_assert_null(parse("\0\x52\0\x0e\0\0"));
	cr_assert_eq(packet.kind, PACKET_SYNC);
	cr_assert_null(parse("\0\x80\0\x0e\0\0"));
	cr_assert_eq(packet.kind, PACKET_OTHER);
	cr_assert_null(parse("\0\x51\0\x0e\0\x17\0\0\0\2ab"));
	cr_assert_eq(packet.kind, PACKET_OTHER);
}

Test(artnet, a_poll_asks_about_all_universes_unless_it_is_targeted)
{
	cr_assert_null(parse("\0\x20\0\x0e\x02\0"));
	cr_assert(packet.kind == PACKET_POLL && packet.universe == 0 &&
		  packet.last_universe == 32767);
	cr_assert_null(parse("\0\x20\0\x0e\x20\0\1\0\0\5"));
	cr_assert(packet.universe == 5 && packet.last_universe == 256);
}

Test(artnet, a_reply_has_its_fields_in_place)
{
	struct artnet_node node = { .address = { 10, 0, 0, 7 },
				    .mac = { 1, 2, 3, 4, 5, 6 },
				    .port = 6454,
				    .name = "Platform twelve ü",
				    .bind_index = 3,
				    .count = 2,
				    .universes = { 0x123, 0x124 },
				    .active = { false, true } };
	uint8_t bytes[ARTNET_REPLY_SIZE];

	artnet_write_reply(&node, bytes);
	cr_assert_arr_eq(bytes, "Art-Net\0\0\x21\x0a\0\0\7\x36\x19\0\0\1\2", 20);
	cr_assert_str_eq((char *)bytes + 26, "Platform twelve ");
	cr_assert_str_eq((char *)bytes + 44, "Platform twelve ü");
	cr_assert_arr_eq(bytes + 172, "\0\2\x80\x80\0\0\0\0\0\0\0\x80\0\0\0\0\0\0\3\4\0\0", 22);
	cr_assert_arr_eq(bytes + 200, "\0\1\2\3\4\5\6\x0a\0\0\7\3\x09", 13);
}
