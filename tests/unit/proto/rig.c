// SPDX-License-Identifier: MIT
#include "tests/unit/proto/rig.h"

struct rig rig = {
	.rules = { .timeout = MILLISECONDS(2500),
		   .frame_deadline = MILLISECONDS(10),
		   .max_sources = 8,
		   .per_address_priority = true },
	.now = MILLISECONDS(1),
};

void rig_patch(const struct patch *patches, size_t count)
{
	struct dmx_receiver *old = rig.receiver;

	rig.receiver = dmx_receiver_new(&rig.rules, patches, count, &rig.counters);
	cr_assert_not_null(rig.receiver);
	if (old)
		dmx_receiver_adopt(rig.receiver, old, rig.now);
	dmx_receiver_free(old);
	rig.canvas = &rig.receiver->assemblies[0].canvas;
}

void rig_start(unsigned int universes)
{
	rig_patch(&(struct patch){ 1, 1, 1, universes }, 1);
}

void rig_stop(void)
{
	dmx_receiver_free(rig.receiver);
}

/* Calls the receiver only when it asks to be called, as a real timer would. */
void wait_ms(unsigned int count)
{
	uint64_t end = rig.now + MILLISECONDS(count), next;

	while ((next = dmx_receiver_advance(rig.receiver, rig.now)) <= end) {
		cr_assert_gt(next, rig.now);
		rig.now = next;
	}
	rig.now = end;
}

struct sender desk_sender(const struct desk *desk)
{
	return (struct sender){ .cid = { desk->id }, .unique_cid = true };
}

void desk_send(struct desk *desk, struct dmx_packet packet)
{
	packet.kind = PACKET_DATA;
	packet.sender = desk_sender(desk);
	packet.priority = desk->priority;
	packet.sync_address = desk->sync_address;
	packet.force_sync = desk->force_sync;
	packet.sequence = ++desk->sequence[packet.universe];
	dmx_receiver_take(rig.receiver, &packet, rig.now);
}

void desk_level(struct desk *desk, unsigned int universe, uint8_t level)
{
	desk_send(desk, (struct dmx_packet){ .universe = universe, VALUES(level) });
}

void desk_terminate(struct desk *desk, unsigned int universe)
{
	for (int i = 0; i < 3; i++)
		desk_send(desk, (struct dmx_packet){
					.universe = universe, .terminated = true, VALUES(99) });
}

void desk_sync(struct desk *desk, unsigned int address)
{
	struct dmx_packet packet = { .kind = PACKET_SYNC,
				     .sender = desk_sender(desk),
				     .sequence = ++desk->sync_sequence,
				     .sync_address = address };

	dmx_receiver_take(rig.receiver, &packet, rig.now);
}

void forget_frames(void)
{
	rig.canvas->changed = false;
	rig.counters.frames = 0;
}
