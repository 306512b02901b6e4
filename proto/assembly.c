// SPDX-License-Identifier: MIT
#include "proto/assembly.h"

#include <stdlib.h>

bool assembly_init(struct assembly *assembly, const struct patch *patch, struct universe *universes)
{
	*assembly = (struct assembly){
		.patch = *patch,
		.universes = universes,
		.count = patch_universes(patch),
		.progress = calloc(patch_universes(patch), sizeof(struct progress)),
		.sampled = NO_DEADLINE,
	};
	for (size_t i = 0; assembly->progress && i < assembly->count; i++)
		assembly->progress[i].stale = true;
	return assembly->progress && canvas_init(&assembly->canvas, patch->channels);
}

void assembly_release(struct assembly *assembly)
{
	free(assembly->progress);
	free(assembly->canvas.channels);
}

void assembly_copy(struct assembly *assembly, const struct assembly *from)
{
	struct assembly own = *assembly;

	canvas_copy(&own.canvas, &from->canvas);
	*assembly = *from;
	assembly->canvas = own.canvas;
	assembly->universes = own.universes;
	assembly->progress = own.progress;
	for (size_t i = 0; i < own.count; i++)
		own.progress[i].arrived = from->progress[i].arrived;
}

bool assembly_is_overtaken(const struct assembly *assembly, const struct dmx_packet *packet,
			   bool after_gap)
{
	if (assembly->progress[packet->universe - assembly->patch.universe].arrived)
		return true;
	/*
	 * Once a frame has lost its start, the next frame's would fill the gap, and every frame
	 * from then on would be cut there. Most senders number a frame's packets alike.
	 */
	if (!after_gap && !(assembly->cut_short && packet->universe == assembly->patch.universe))
		return false;
	return assembly->arrivals > 1 && assembly->sequence != NO_SEQUENCE &&
	       packet->sequence != NO_SEQUENCE && sender_equal(&packet->sender, &assembly->pacer) &&
	       sequence_step(assembly->sequence, packet->sequence) > 0;
}

bool assembly_ends_with(const struct assembly *assembly, const struct dmx_packet *sync)
{
	return assembly->arrivals && sender_equal(&sync->sender, &assembly->pacer) &&
	       (!assembly->pacer_sync_address ||
		assembly->pacer_sync_address == sync->sync_address);
}

void assembly_touch(struct assembly *assembly, unsigned int universe, const struct rules *rules,
		    uint64_t now)
{
	assembly->progress[universe - assembly->patch.universe].stale = true;
	canvas_touch(&assembly->canvas, rules, now);
}

bool assembly_arrive(struct assembly *assembly, const struct dmx_packet *packet)
{
	if (!assembly->arrivals) {
		assembly->sequence = packet->sequence;
		assembly->pacer = packet->sender;
		assembly->pacer_sync_address = packet->sync_address;
	} else if (assembly->sequence != packet->sequence) {
		assembly->sequence = NO_SEQUENCE;
	}
	assembly->progress[packet->universe - assembly->patch.universe].arrived = true;
	return ++assembly->arrivals == assembly->count;
}

static bool is_sampling(struct assembly *assembly, const struct rules *rules, uint64_t now)
{
	if (assembly->canvas.live)
		return false;
	if (assembly->sampled == NO_DEADLINE)
		assembly->sampled = now + rules->sampling;
	if (now < assembly->sampled)
		return true;
	assembly->sampled = NO_DEADLINE;
	return false;
}

bool assembly_finish(struct assembly *assembly, const struct rules *rules, uint64_t now)
{
	struct canvas *canvas = &assembly->canvas;
	const struct source *top = NULL;

	for (size_t i = 0; i < assembly->count; i++)
		assembly->progress[i].arrived = false;
	assembly->cut_short = assembly->arrivals < assembly->count;
	assembly->arrivals = 0;
	assembly->released = false;
	if (is_sampling(assembly, rules, now)) {
		canvas->opened = now;
		canvas->due = assembly->sampled;
		return false;
	}

	/* A universe with no source keeps its levels, as some senders omit those that are still. */
	for (size_t i = 0; i < assembly->count; i++) {
		const struct source *leader = universe_leader(&assembly->universes[i]);
		struct span span = patch_span(&assembly->patch, i);

		if (assembly->progress[i].stale)
			universe_merge(&assembly->universes[i], rules, span,
				       canvas->channels + span.channel);
		assembly->progress[i].stale = false;
		if (leader && (!top || source_priority(leader) > source_priority(top)))
			top = leader;
	}
	if (top)
		canvas_show(canvas, source_priority(top), &top->sender);
	else
		canvas_end(canvas);
	return top;
}
