// SPDX-License-Identifier: MIT
/* Whatever the parser accepts is within the standard's ranges and within the datagram. */
#include "proto/sacn.h"

#include <assert.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct dmx_packet packet;

	if (sacn_parse(bytes, size, &packet))
		return 0;
	assert(strlen(packet.sender.name) < SENDER_NAME_SIZE);
	if (packet.kind == PACKET_DATA) {
		assert(packet.count <= DMX_SLOTS && packet.values + packet.count <= bytes + size);
		assert(packet.universe >= 1 && packet.universe <= SACN_UNIVERSE_MAX);
		assert(packet.priority <= DMX_PRIORITY_MAX);
	}
	assert(packet.kind != PACKET_DISCOVERY || packet.values + 2 * packet.count <= bytes + size);
	assert(packet.kind != PACKET_SYNC || packet.sync_address);
	return 0;
}
