// SPDX-License-Identifier: MIT
#include "proto/ddp.h"

#include "proto/wire.h"

#include <string.h>

#define VERSION_MASK 0xc0
#define VERSION_1 0x40
#define FLAG_TIMECODE 0x10
#define FLAG_STORAGE 0x08
#define FLAG_REPLY 0x04
#define FLAG_QUERY 0x02
#define FLAG_PUSH 0x01

#define TIMECODE_SIZE 4
#define TYPE_KIND_MASK 0xb8 /* with the bit that makes a type a vendor's own */
#define TYPE_RGBW 0x18

#define DESTINATION_DISPLAY 1
#define DESTINATION_STATUS 251
#define DESTINATION_ALL 255

struct header {
	uint8_t flags, sequence, type, destination, offset[4], length[2];
};

const char *ddp_parse(const uint8_t *bytes, size_t size, struct ddp_packet *packet)
{
	const struct header *header = (const void *)bytes;
	size_t start = sizeof(*header);

	if (size < sizeof(*header) || (header->flags & VERSION_MASK) != VERSION_1)
		return "it is not DDP version 1";

	*packet = (struct ddp_packet){ .kind = DDP_OTHER };
	if (header->flags & (FLAG_REPLY | FLAG_STORAGE))
		return NULL;
	if (header->flags & FLAG_QUERY) {
		if (header->destination == DESTINATION_STATUS)
			packet->kind = DDP_STATUS_QUERY;
		return NULL;
	}
	if (header->destination != DESTINATION_DISPLAY && header->destination != DESTINATION_ALL)
		return NULL;

	/* Sender and sign share no clock, so a timecode is passed over. */
	if (header->flags & FLAG_TIMECODE)
		start += TIMECODE_SIZE;
	if (size < start + get_be16(header->length))
		return "it is cut short";

	packet->kind = DDP_DATA;
	packet->push = header->flags & FLAG_PUSH;
	packet->rgbw = (header->type & TYPE_KIND_MASK) == TYPE_RGBW;
	packet->sequence = header->sequence & 0xf;
	packet->offset = get_be32(header->offset);
	packet->data = bytes + start;
	packet->length = get_be16(header->length);
	return NULL;
}

void ddp_write_status_header(uint8_t bytes[DDP_HEADER_SIZE], size_t length)
{
	struct header header = { .flags = VERSION_1 | FLAG_REPLY | FLAG_PUSH,
				 .destination = DESTINATION_STATUS };

	put_be16(header.length, length);
	memcpy(bytes, &header, sizeof(header));
}
