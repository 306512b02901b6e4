// SPDX-License-Identifier: MIT
#include "proto/artnet.h"

#include "proto/wire.h"

#include <string.h>
#include <sys/param.h>

#define OP_POLL 0x2000
#define OP_POLL_REPLY 0x2100
#define OP_DMX 0x5000
#define OP_SYNC 0x5200

/* Art-Net has no sync addresses: any ArtDmx may wait for any ArtSync. */
#define SYNC_ADDRESS 1

#define POLL_SIZE_MIN 14
#define POLL_TARGETED 0x20
#define OEM_UNKNOWN 0x00ff
#define ESTA_PROTOTYPE 0x7ff0
#define STATUS_INDICATORS_NORMAL 0xc0
#define STATUS_SET_LOCALLY 0x10
#define STATUS2_WEB_UI 0x01
#define STATUS2_15_BIT_ADDRESSES 0x08
#define PORT_IS_OUTPUT 0x80
#define OUTPUT_ACTIVE 0x80

struct header {
	uint8_t id[8], opcode[2];
};

struct art_dmx {
	struct header header;
	uint8_t version[2], sequence, physical, universe[2], length[2], slots[];
};

struct art_poll {
	struct header header;
	uint8_t version[2], flags, diagnostics, highest[2], lowest[2];
};

struct art_poll_reply {
	struct header header;
	uint8_t address[4], port[2], firmware[2], net, sub_net, oem[2], ubea, status, esta[2];
	char short_name[18], long_name[64], report[64];
	uint8_t port_count[2], port_types[4], input_status[4], output_status[4];
	uint8_t input_universes[4], output_universes[4], unused[6], style, mac[6];
	uint8_t bind_address[4], bind_index, status2, filler[26];
};

_Static_assert(sizeof(struct art_poll_reply) == ARTNET_REPLY_SIZE, "the structure has no padding");

static const uint8_t id[8] = "Art-Net";
static const char too_short[] = "it is cut short";

static const char *parse_dmx(const struct art_dmx *dmx, size_t size, struct dmx_packet *packet)
{
	if (size <= sizeof(*dmx))
		return too_short;

	packet->kind = PACKET_DATA;
	packet->sequence = dmx->sequence ? dmx->sequence : NO_SEQUENCE;
	packet->universe = get_le16(dmx->universe);
	packet->values = dmx->slots;
	packet->count = get_be16(dmx->length);
	if (packet->universe > ARTNET_UNIVERSE_MAX)
		return "its universe is above 32767";
	if (packet->count < 1 || packet->count > DMX_SLOTS)
		return "its length is not from 1 to 512";
	/* A sender may round an odd length up and not add the byte. */
	if (packet->count > size - sizeof(*dmx) + 1)
		return too_short;
	packet->count = MIN(packet->count, size - sizeof(*dmx));
	return NULL;
}

static const char *parse_poll(const struct art_poll *poll, size_t size, struct dmx_packet *packet)
{
	if (size < POLL_SIZE_MIN)
		return too_short;

	packet->kind = PACKET_POLL;
	packet->last_universe = ARTNET_UNIVERSE_MAX;
	if (size >= sizeof(*poll) && poll->flags & POLL_TARGETED) {
		packet->universe = get_be16(poll->lowest);
		packet->last_universe = get_be16(poll->highest);
	}
	return NULL;
}

const char *artnet_parse(const uint8_t *bytes, size_t size, struct dmx_packet *packet)
{
	const struct header *header = (const void *)bytes;

	if (size < sizeof(*header) || memcmp(header->id, id, sizeof(id)) != 0)
		return "it is not Art-Net";

	*packet = (struct dmx_packet){
		.sequence = NO_SEQUENCE,
		.sequence_may_repeat = true,
		.sync_address = SYNC_ADDRESS,
	};
	switch (get_le16(header->opcode)) {
	case OP_DMX:
		return parse_dmx((const void *)bytes, size, packet);
	case OP_POLL:
		return parse_poll((const void *)bytes, size, packet);
	case OP_SYNC:
		packet->kind = PACKET_SYNC;
		return NULL;
	default:
		return NULL;
	}
}

/* Into a zeroed field, and without cutting a UTF-8 character in two. */
static void copy_name(char *field, size_t size, const char *name)
{
	size_t length = strnlen(name, size - 1);

	while (length && (name[length] & 0xc0) == 0x80)
		length--;
	memcpy(field, name, length);
}

void artnet_write_reply(const struct artnet_node *node, uint8_t bytes[ARTNET_REPLY_SIZE])
{
	struct art_poll_reply reply = {
		.net = node->universes[0] >> 8,
		.sub_net = node->universes[0] >> 4 & 0xf,
		.status = STATUS_INDICATORS_NORMAL | STATUS_SET_LOCALLY,
		.report = "#0001 [0000] Running",
		.bind_index = node->bind_index,
		.status2 = STATUS2_WEB_UI | STATUS2_15_BIT_ADDRESSES,
	};

	memcpy(reply.header.id, id, sizeof(id));
	put_le16(reply.header.opcode, OP_POLL_REPLY);
	memcpy(reply.address, node->address, sizeof(reply.address));
	memcpy(reply.bind_address, node->address, sizeof(reply.bind_address));
	memcpy(reply.mac, node->mac, sizeof(reply.mac));
	put_le16(reply.port, node->port);
	put_be16(reply.oem, OEM_UNKNOWN);
	put_le16(reply.esta, ESTA_PROTOTYPE);
	copy_name(reply.short_name, sizeof(reply.short_name), node->name);
	copy_name(reply.long_name, sizeof(reply.long_name), node->name);
	put_be16(reply.port_count, node->count);
	for (unsigned int i = 0; i < node->count; i++) {
		reply.port_types[i] = PORT_IS_OUTPUT;
		reply.output_status[i] = node->active[i] ? OUTPUT_ACTIVE : 0;
		reply.output_universes[i] = node->universes[i] & 0xf;
	}
	memcpy(bytes, &reply, sizeof(reply));
}
