// SPDX-License-Identifier: MIT
#include "proto/sacn.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#define ROOT(length, vector) \
	"\0\x10\0\0ASC-E1.17\0\0\0\x70" length "\0\0\0" vector "0123456789abcdef"
#define ZEROS_17 "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
#define NAME "vm-OLA Server" ZEROS_17 ZEROS_17 ZEROS_17

/* The first three are as OLA 0.10.9 sent them, but for the CID. */
static uint8_t data[129] = ROOT("\x71", "\4") "\x70\x5b\0\0\0\2" NAME "\x64\0\0\0\0\0\1"
					      "\x70\x0e\2\xa1\0\0\0\1\0\4\0\xff\x80\1";
static uint8_t termination[126] = ROOT("\x6e", "\4") "\x70\x58\0\0\0\2" NAME "\x64\0\0\3\x40\0\1"
						     "\x70\x0b\2\xa1\0\0\0\1\0\1\0";
static uint8_t draft[93] =
	ROOT("\x4d", "\3") "\x70\x37\0\0\0\2vm-OLA Server" ZEROS_17 "\0\0\x64\0\0\1"
			   "\x70\x0d\2\xa1\0\0\0\1\0\3\xff\x80\1";
static uint8_t synchronization[49] = ROOT("\x21", "\x08") "\x70\x0b\0\0\0\1\7\1\2\0\0";
static uint8_t discovery[124] = ROOT("\x6c", "\x08") "\x70\x56\0\0\0\2" NAME "\0\0\0\0"
						     "\x70\x0c\0\0\0\1\0\0\0\5\1\0";

static struct dmx_packet packet;

#define parse(bytes) cr_assert_null(sacn_parse(bytes, sizeof(bytes), &packet))

static void expect_ola_levels(void)
{
	cr_assert_eq(packet.kind, PACKET_DATA);
	cr_assert_str_eq(packet.sender.name, "vm-OLA Server");
	cr_assert_arr_eq(packet.sender.cid, "0123456789abcdef", 16);
	cr_assert(packet.universe == 1 && packet.priority == 100 && packet.start_code == 0);
	cr_assert_not(packet.preview || packet.terminated || packet.force_sync ||
		      packet.sync_address);
	cr_assert_eq(packet.count, 3);
	cr_assert_arr_eq(packet.values, "\xff\x80\1", 3);
}

Test(sacn, reads_data)
{
	parse(data);
	expect_ola_levels();
	data[110] = 50;
	data[112] = 0xbf;
	parse(data);
	cr_assert(packet.sync_address == 50 && packet.preview && packet.force_sync &&
		  !packet.terminated);
}

Test(sacn, reads_a_termination_with_no_slots)
{
	parse(termination);
	cr_assert(packet.terminated && packet.sequence == 3 && packet.count == 0);
}

Test(sacn, reads_the_draft)
{
	parse(draft);
	expect_ola_levels();
	draft[76] = 0;
	draft[85] = 0xdd;
	parse(draft);
	cr_assert(packet.priority == 100 && packet.start_code == 0xdd);
}

Test(sacn, reads_sync_unless_its_address_is_zero)
{
	parse(synchronization);
	cr_assert(packet.kind == PACKET_SYNC && packet.sequence == 7 && packet.sync_address == 258);
	synchronization[45] = synchronization[46] = 0;
	parse(synchronization);
	cr_assert_eq(packet.kind, PACKET_OTHER);
}

Test(sacn, reads_discovery_and_passes_over_its_draft)
{
	parse(discovery);
	cr_assert(packet.kind == PACKET_DISCOVERY && packet.count == 2);
	cr_assert_arr_eq(packet.values, "\0\5\1\0", 4);
	cr_assert_null(sacn_parse(discovery, 120, &packet));
	cr_assert_eq(packet.count, 0);
	discovery[21] = discovery[43] = 4;
	parse(discovery);
	cr_assert_eq(packet.kind, PACKET_OTHER);
}

Test(sacn, wrong_layer_lengths_do_no_harm)
{
	data[17] = data[39] = data[116] = 5;
	parse(data);
	expect_ola_levels();
}

Test(sacn, a_name_that_fills_its_field_is_terminated)
{
	memset(data + 44, 'x', 64);
	parse(data);
	cr_assert_eq(strlen(packet.sender.name), 64);
}

Test(sacn, knows_the_cids_that_installations_share)
{
	static const uint8_t shared[][16] = {
		{ 0xc0, 0xde, 0x00, 0x80, 0xc6, 0x9b, 0x11, 0xe0, 0x95, 0x72, 0x08, 0x00, 0x20,
		  0x0c, 0x9a, 0x66 },
		"FALCON FPP",
		"kyleHenselDefaul",
	};

	parse(data);
	cr_assert(packet.sender.unique_cid);
	for (size_t i = 0; i < 3; i++) {
		memcpy(data + 22, shared[i], 16);
		parse(data);
		cr_assert_not(packet.sender.unique_cid);
	}
}

Test(sacn, names_what_is_wrong)
{
	static const struct {
		size_t offset;
		uint8_t value;
		const char *fault;
	} cases[] = {
		{ 4, 'B', "not E1.31" },
		{ 21, 5, "vector" },
		{ 43, 1, "vector" },
		{ 108, 201, "priority" },
		{ 109, 0xfa, "sync address" },
		{ 114, 0, "universe" },
		{ 113, 0xfa, "universe" },
		{ 117, 1, "DMP" },
		{ 118, 0, "DMP" },
		{ 120, 1, "DMP" },
		{ 122, 2, "DMP" },
		{ 124, 0, "DMP" },
		{ 124, 5, "cut short" },
		{ 123, 2, "512 slots" },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		uint8_t bytes[700] = { 0 };
		const char *fault;

		memcpy(bytes, data, sizeof(data));
		bytes[cases[i].offset] = cases[i].value;
		fault = sacn_parse(bytes, cases[i].offset == 123 ? sizeof(bytes) : sizeof(data),
				   &packet);
		cr_assert(fault && strstr(fault, cases[i].fault), "case %zu", i);
	}
}

/* npm's sacn does this with a name that is not ASCII. */
Test(sacn, refuses_fields_that_have_slipped_by_a_byte)
{
	uint8_t bytes[sizeof(data) + 1] = { 0 };

	memcpy(bytes, data, 108);
	memcpy(bytes + 109, data + 108, sizeof(data) - 108);
	cr_assert_not_null(sacn_parse(bytes, sizeof(bytes), &packet));
}

Test(sacn, refuses_every_truncation)
{
	const uint8_t *packets[] = { data, draft, synchronization, discovery };
	const size_t sizes[] = { sizeof(data), sizeof(draft), sizeof(synchronization), 120 };

	for (size_t i = 0; i < 4; i++) {
		for (size_t size = 1; size < sizes[i]; size++) {
			uint8_t *exact = malloc(size);

			cr_assert_not_null(
				sacn_parse(memcpy(exact, packets[i], size), size, &packet));
			free(exact);
		}
	}
}

Test(sacn, gives_the_groups_of_a_universe)
{
	uint8_t group[16];

	sacn_group(SACN_DISCOVERY_UNIVERSE, false, group);
	cr_assert_arr_eq(group, ((uint8_t[]){ [10] = 255, 255, 239, 255, 250, 214 }), 16);
	sacn_group(258, true, group);
	cr_assert_arr_eq(group, ((uint8_t[]){ 0xff, 0x18, [12] = 0x83, 0, 1, 2 }), 16);
}
