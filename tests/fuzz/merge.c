// SPDX-License-Identifier: MIT
/*
 * The input is a byte of rules, then a run of steps. Sources stay within their limit, only levels
 * that were sent live reach a frame, no change is overlooked, and every stream ends once its
 * senders are silent.
 */
#include "proto/dmx_receiver.h"

#include <assert.h>
#include <string.h>

/* Live levels are even, and all else that a packet carries is odd or zero. */
#define NOT_A_LEVEL 1

struct step {
	uint8_t flags, sender, universe, sequence, priority, value, count, pause;
};

static const struct patch patches[] = { { 1, 2, 4, 9 }, { 3, 3, 512, 515 }, { 2, 1, 3, 3 } };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void take_step(struct dmx_receiver *receiver, const struct step *step, uint64_t now)
{
	uint8_t values[DMX_SLOTS];
	struct dmx_packet packet = {
		.kind = step->flags & 1 ? PACKET_SYNC : PACKET_DATA,
		.sender = { .cid = { step->sender % 20 }, .unique_cid = true },
		.sequence = step->sequence ? step->sequence : NO_SEQUENCE,
		.sync_address = step->universe / 16 + (step->flags & 1),
		.universe = step->universe % 8,
		.priority = step->priority % (DMX_PRIORITY_MAX + 1),
		.start_code = step->flags & 2 ? START_CODE_PRIORITIES : step->flags & 4,
		.preview = step->flags & 8,
		.terminated = step->flags & 16,
		.force_sync = step->flags & 32,
		.values = values,
		.count = step->count == 255 ? DMX_SLOTS : step->count,
	};
	bool live = !packet.start_code && !packet.preview && !packet.terminated;

	memset(values, live ? step->value & ~NOT_A_LEVEL : step->value | NOT_A_LEVEL,
	       sizeof(values));
	dmx_receiver_take(receiver, &packet, now);
}

/* With no frame on its way, merging everything afresh must change nothing. */
static void check_settled(const struct assembly *assembly, const struct rules *rules)
{
	for (size_t i = 0; assembly->canvas.due == NO_DEADLINE && i < assembly->count; i++) {
		struct span span = patch_span(&assembly->patch, i);
		const uint8_t *shown = assembly->canvas.channels + span.channel;
		uint8_t merged[DMX_SLOTS];

		universe_merge(&assembly->universes[i], rules, span,
			       memcpy(merged, shown, span.count));
		assert(memcmp(merged, shown, span.count) == 0);
	}
}

static void check(const struct dmx_receiver *receiver)
{
	for (size_t i = 0; i < receiver->universe_count; i++) {
		unsigned int count = 0;

		for_each_source(source, &receiver->universes[i])
			count++;
		assert(count <= receiver->rules.max_sources);
	}
	for (size_t i = 0; i < receiver->assembly_count; i++) {
		struct canvas *canvas = &receiver->assemblies[i].canvas;

		for (size_t j = 0; canvas->changed && j < canvas->size; j++)
			assert(!(canvas->channels[j] & NOT_A_LEVEL));
		canvas->changed = false;
		check_settled(&receiver->assemblies[i], &receiver->rules);
	}
}

static uint64_t run_until(struct dmx_receiver *receiver, uint64_t now, uint64_t end)
{
	uint64_t next;

	while ((next = dmx_receiver_advance(receiver, now)) <= end) {
		assert(next > now);
		now = next;
	}
	check(receiver);
	return end;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	uint8_t choice = size ? bytes[0] : 0;
	struct rules rules = {
		.timeout = MILLISECONDS(2500),
		.frame_deadline = MILLISECONDS(10),
		.sampling = choice & 1 ? MILLISECONDS(1500) : 0,
		.per_address_priority = choice & 2,
		.merge = choice >> 2 & 1,
		.sync = choice >> 3 & 3,
		.max_sources = 1 + (choice >> 5),
	};
	struct counters counters = { 0 };
	struct dmx_receiver *receiver = dmx_receiver_new(&rules, patches, 2, &counters), *old;
	uint64_t now = 1;

	for (size_t at = 1; at + sizeof(struct step) <= size; at += sizeof(struct step)) {
		const struct step *step = (const void *)(bytes + at);

		take_step(receiver, step, now);
		now = run_until(receiver, now, now + MILLISECONDS(step->pause * step->pause / 16));
		if (step->flags >> 6 == 3) {
			old = receiver;
			receiver =
				dmx_receiver_new(&rules, patches + step->count % 2, 2, &counters);
			dmx_receiver_adopt(receiver, old, now);
			dmx_receiver_free(old);
		}
	}

	now = run_until(receiver, now, now + MILLISECONDS(6000));
	assert(!receiver->assemblies[0].canvas.live && !receiver->assemblies[1].canvas.live);
	now = dmx_receiver_advance(receiver, now);
	assert(now == NO_DEADLINE);
	dmx_receiver_free(receiver);
	return 0;
}
