// SPDX-License-Identifier: MIT
/* Whatever the parser accepts is within the protocol's ranges and within the datagram. */
#include "proto/artnet.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct dmx_packet packet;

	if (artnet_parse(bytes, size, &packet) || packet.kind != PACKET_DATA)
		return 0;
	assert(packet.count >= 1 && packet.count <= DMX_SLOTS);
	assert(packet.values + packet.count <= bytes + size);
	assert(packet.universe <= ARTNET_UNIVERSE_MAX);
	return 0;
}
