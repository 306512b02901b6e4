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
#define TICKS_PER_SECOND 65536
#define NTP_AT_UNIX_EPOCH 2208988800u
#define SECOND UINT64_C(1000000000)
#define TYPE_KIND_MASK 0xb8 /* with the bit that makes a type a vendor's own */
#define TYPE_RGBW 0x18

#define DESTINATION_DISPLAY 1
#define DESTINATION_STATUS 251
#define DESTINATION_ALL 255

struct header {
	uint8_t flags, sequence, type, destination, offset[4], length[2];
};

/*
 * A timecode is the middle 32 bits of NTP time. One that is past, or more than a second away,
 * gives no delay: the sender may well have a clock that differs from ours.
 */
static uint64_t delay_until(uint32_t timecode, uint64_t unix_time)
{
	uint32_t now = (unix_time / SECOND + NTP_AT_UNIX_EPOCH) * TICKS_PER_SECOND +
		       unix_time % SECOND * TICKS_PER_SECOND / SECOND;
	uint32_t ahead = timecode - now;

	return ahead <= TICKS_PER_SECOND ? ahead * SECOND / TICKS_PER_SECOND : 0;
}

const char *ddp_parse(const uint8_t *bytes, size_t size, uint64_t unix_time,
		      struct ddp_packet *packet)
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

	if (header->flags & FLAG_TIMECODE)
		start += TIMECODE_SIZE;
	if (size < start + get_be16(header->length))
		return "it is cut short";

	packet->kind = DDP_DATA;
	packet->push = header->flags & FLAG_PUSH;
	if (packet->push && header->flags & FLAG_TIMECODE)
		packet->delay = delay_until(get_be32(bytes + sizeof(*header)), unix_time);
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
