// SPDX-License-Identifier: MIT
/* The input is a run of packets, each after its length and a byte for its sender and the time. */
#include "proto/ddp_receiver.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct rules rules = { .timeout = MILLISECONDS(2500), .frame_deadline = MILLISECONDS(10) };
	struct counters counters = { 0 };
	struct ddp_receiver *receiver =
		ddp_receiver_new(&rules, &(struct ddp_window){ 5, 30, true }, 100, &counters);
	uint64_t now = 1;

	for (; size >= 2 && bytes[0] <= size - 2; size -= 2 + bytes[0], bytes += 2 + bytes[0]) {
		struct sender sender = { .address = { bytes[1] & 1 } };
		struct ddp_packet packet;
		uint64_t next;

		now += MILLISECONDS(bytes[1] * bytes[1] / 16);
		if (!ddp_parse(bytes + 2, bytes[0], now, &packet) && packet.kind == DDP_DATA) {
			assert(packet.data + packet.length <= bytes + 2 + bytes[0]);
			ddp_receiver_take(receiver, &packet, &sender, now);
		}
		next = ddp_receiver_advance(receiver, now);
		assert(next > now);
	}

	/* A frame may be waiting for its timecode. */
	now += MILLISECONDS(1000);
	ddp_receiver_advance(receiver, now);
	ddp_receiver_advance(receiver, now + rules.timeout);
	assert(!receiver->canvas.live);
	ddp_receiver_free(receiver);
	return 0;
}
