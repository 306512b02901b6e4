// SPDX-License-Identifier: MIT
#include "proto/dmx_receiver.h"

#include "proto/wire.h"

#include <stdlib.h>
#include <sys/param.h>

/* Expiry waits this much longer, so that all the universes of a sender's last frame go together. */
#define EXPIRY_SLACK MILLISECONDS(30)

#define for_each_assembly(item, receiver)                    \
	for (struct assembly *item = (receiver)->assemblies; \
	     item < (receiver)->assemblies + (receiver)->assembly_count; item++)

#define for_each_universe(item, receiver)                   \
	for (struct universe *item = (receiver)->universes; \
	     item < (receiver)->universes + (receiver)->universe_count; item++)

static int compare_universes(const void *a, const void *b)
{
	return (int)((const struct universe *)a)->number -
	       (int)((const struct universe *)b)->number;
}

/* Sorted and without repeats, so that the universes of each patch lie side by side. */
static bool list_universes(struct dmx_receiver *receiver, const struct patch *patches, size_t count)
{
	struct universe *list;
	size_t total = 0;

	for (size_t i = 0; i < count; i++)
		total += patch_universes(&patches[i]);
	receiver->universes = list = total ? calloc(total, sizeof(*list)) : NULL;
	if (!list)
		return false;

	for (size_t i = 0, at = 0; i < count; i++) {
		for (size_t j = 0; j < patch_universes(&patches[i]); j++)
			list[at++].number = patches[i].universe + j;
	}
	qsort(list, total, sizeof(*list), compare_universes);
	for (size_t i = 0; i < total; i++) {
		if (i + 1 == total || list[i].number != list[i + 1].number)
			list[receiver->universe_count++] = list[i];
	}
	return true;
}

static bool lay_out(struct dmx_receiver *receiver, const struct patch *patches, size_t count)
{
	if (!list_universes(receiver, patches, count))
		return false;
	receiver->assemblies = calloc(count, sizeof(*receiver->assemblies));
	if (!receiver->assemblies)
		return false;

	receiver->assembly_count = count;
	for (size_t i = 0; i < count; i++) {
		struct universe key = { .number = patches[i].universe };
		struct universe *first =
			bsearch(&key, receiver->universes, receiver->universe_count, sizeof(key),
				compare_universes);

		if (!assembly_init(&receiver->assemblies[i], &patches[i], first))
			return false;
	}
	return true;
}

struct dmx_receiver *dmx_receiver_new(const struct rules *rules, const struct patch *patches,
				      size_t count, struct counters *counters)
{
	struct dmx_receiver *receiver = calloc(1, sizeof(*receiver));

	if (!receiver)
		return NULL;
	receiver->rules = *rules;
	receiver->counters = counters;
	receiver->next_expiry = NO_DEADLINE;
	if (lay_out(receiver, patches, count))
		return receiver;
	dmx_receiver_free(receiver);
	return NULL;
}

void dmx_receiver_free(struct dmx_receiver *receiver)
{
	if (!receiver)
		return;
	for_each_universe(universe, receiver) {
		while (universe->sources)
			universe_remove(universe, universe->sources);
	}
	for_each_assembly(assembly, receiver)
		assembly_release(assembly);
	free(receiver->assemblies);
	free(receiver->universes);
	free(receiver);
}

struct universe *dmx_receiver_universe(const struct dmx_receiver *receiver, unsigned int number)
{
	for_each_assembly(assembly, receiver) {
		if (assembly_uses(assembly, number))
			return &assembly->universes[number - assembly->patch.universe];
	}
	return NULL;
}

static void finish(struct dmx_receiver *receiver, struct assembly *assembly, uint64_t now)
{
	receiver->counters->frames += assembly_finish(assembly, &receiver->rules, now);
}

static void adopt_frame(struct assembly *assembly, const struct dmx_receiver *old,
			const struct rules *rules, uint64_t now)
{
	struct rules unsampled = *rules;

	for_each_assembly(before, old) {
		if (patch_equal(&before->patch, &assembly->patch)) {
			assembly_copy(assembly, before);
			return;
		}
	}
	unsampled.sampling = 0;
	assembly_finish(assembly, &unsampled, now);
}

void dmx_receiver_adopt(struct dmx_receiver *receiver, struct dmx_receiver *old, uint64_t now)
{
	for_each_universe(before, old) {
		struct universe *universe = dmx_receiver_universe(receiver, before->number);

		if (universe) {
			universe->sources = before->sources;
			before->sources = NULL;
		}
	}
	for_each_assembly(assembly, receiver)
		adopt_frame(assembly, old, &receiver->rules, now);
	if (receiver->rules.sync != SYNC_OFF)
		receiver->sync = old->sync;
	receiver->next_expiry = now;
}

static void touch(struct dmx_receiver *receiver, const struct universe *universe, uint64_t now)
{
	for_each_assembly(assembly, receiver) {
		if (assembly_uses(assembly, universe->number))
			assembly_touch(assembly, universe->number, &receiver->rules, now);
	}
}

/* Finishes the frames that the packet would spoil, while their levels are still there. */
static void make_way(struct dmx_receiver *receiver, const struct dmx_packet *packet, bool after_gap,
		     uint64_t now)
{
	for_each_assembly(assembly, receiver) {
		if (assembly_uses(assembly, packet->universe) &&
		    assembly_is_overtaken(assembly, packet, after_gap))
			finish(receiver, assembly, now);
	}
}

static void arrive(struct dmx_receiver *receiver, const struct dmx_packet *packet, uint64_t now)
{
	for_each_assembly(assembly, receiver) {
		if (assembly_uses(assembly, packet->universe) && assembly_arrive(assembly, packet))
			finish(receiver, assembly, now);
	}
}

static void expire_by(struct dmx_receiver *receiver, uint64_t time)
{
	receiver->next_expiry = MIN(receiver->next_expiry, time);
}

/* Whether a source's levels are to wait for a sync packet. */
static bool must_wait(struct dmx_receiver *receiver, const struct universe *universe,
		      const struct source *source, uint64_t now)
{
	const struct rules *rules = &receiver->rules;
	const struct sync_clock *clock;

	if (!source->sync_address || rules->sync == SYNC_OFF ||
	    (rules->sync == SYNC_ARTNET && universe->sources->next))
		return false;
	clock = sync_find(&receiver->sync, rules, source->sync_address, &source->sender, now);
	if (!clock)
		return rules->sync == SYNC_STRICT && source->synchronized && !source->force_sync;
	expire_by(receiver, clock->expires);
	return true;
}

static void take_levels(struct dmx_receiver *receiver, struct universe *universe,
			struct source *source, const struct dmx_packet *packet, bool after_gap,
			uint64_t now)
{
	enum role role = universe_role(universe, &receiver->rules, source);

	source->heard = now;
	source->synchronized &= source->sync_address == packet->sync_address;
	source->sync_address = packet->sync_address;
	source->force_sync = packet->force_sync;
	if (packet->sync_address && receiver->rules.sync != SYNC_OFF)
		sync_name(&receiver->sync, packet->sync_address, now);

	if (must_wait(receiver, universe, source, now)) {
		source_hold_levels(source, packet);
	} else if (role == ROLE_LEADING) {
		make_way(receiver, packet, after_gap, now);
		source_set_levels(source, packet);
		touch(receiver, universe, now);
		arrive(receiver, packet, now);
	} else {
		source_set_levels(source, packet);
		if (role == ROLE_MIXED)
			touch(receiver, universe, now);
	}
}

static struct source *admit(struct dmx_receiver *receiver, struct universe *universe,
			    const struct dmx_packet *packet, uint64_t now)
{
	struct source *weakest = universe_weakest(universe, &receiver->rules);

	if (weakest && packet->priority <= source_priority(weakest)) {
		receiver->counters->refused++;
		return NULL;
	}
	if (weakest) {
		universe_remove(universe, weakest);
		touch(receiver, universe, now);
	}
	return universe_add(universe, packet, now);
}

static void take_data(struct dmx_receiver *receiver, struct universe *universe,
		      const struct dmx_packet *packet, uint64_t now)
{
	const struct rules *rules = &receiver->rules;
	struct source *source = universe_find(universe, &packet->sender);
	bool levels = packet->start_code == START_CODE_LEVELS;
	bool priorities =
		packet->start_code == START_CODE_PRIORITIES && rules->per_address_priority;
	bool useful = (levels || priorities) && !packet->preview && !packet->terminated;
	int lost;

	if (!source && useful)
		source = admit(receiver, universe, packet, now);
	/* Packets of no use to us share the sequence numbers of the others. */
	lost = source ? source_count(source, packet, now, receiver->counters) : -1;
	if (lost < 0)
		return;
	if (packet->terminated && !packet->preview) {
		if (universe_role(universe, rules, source) == ROLE_LEADING)
			make_way(receiver, packet, false, now);
		universe_remove(universe, source);
		touch(receiver, universe, now);
	}
	if (!useful)
		return;

	expire_by(receiver, now + rules->timeout);
	source->sender = packet->sender;
	if (source->priority != packet->priority)
		touch(receiver, universe, now);
	source->priority = packet->priority;
	if (levels)
		take_levels(receiver, universe, source, packet, lost || !source->has_levels, now);
	else if (source_set_slot_priorities(source, packet, now))
		touch(receiver, universe, now);
}

/* Releases the levels that wait for a clock, and says whether any of them reach the output. */
static bool release(struct dmx_receiver *receiver, struct universe *universe,
		    const struct sync_clock *clock, uint64_t now)
{
	const struct rules *rules = &receiver->rules;
	bool seen = false;

	for_each_source(source, universe) {
		if (source->is_waiting && source->sync_address == clock->address &&
		    sync_find(&receiver->sync, rules, clock->address, &source->sender, now) ==
			    clock) {
			source_release_levels(source);
			seen |= universe_role(universe, rules, source) != ROLE_BEATEN;
		}
	}
	return seen;
}

static void take_sync(struct dmx_receiver *receiver, const struct dmx_packet *packet, uint64_t now)
{
	const struct sync_clock *clock = sync_tick(&receiver->sync, &receiver->rules, packet, now);

	if (!clock)
		return;
	for_each_universe(universe, receiver) {
		if (!release(receiver, universe, clock, now))
			continue;
		touch(receiver, universe, now);
		for_each_assembly(assembly, receiver)
			assembly->released |= assembly_uses(assembly, universe->number);
	}
	for_each_assembly(assembly, receiver) {
		if (assembly->released || assembly_ends_with(assembly, packet))
			finish(receiver, assembly, now);
	}
}

static void take_discovery(struct dmx_receiver *receiver, const struct dmx_packet *packet,
			   uint64_t now)
{
	for (size_t i = 0; i < packet->count; i++) {
		unsigned int number = get_be16(packet->values + 2 * i);

		if (number && number <= SACN_UNIVERSE_MAX &&
		    !dmx_receiver_universe(receiver, number))
			strays_note(&receiver->strays, number, &packet->sender, now);
	}
}

void dmx_receiver_take(struct dmx_receiver *receiver, const struct dmx_packet *packet, uint64_t now)
{
	if (packet->kind == PACKET_DATA) {
		struct universe *universe = dmx_receiver_universe(receiver, packet->universe);

		if (universe)
			take_data(receiver, universe, packet, now);
		else if (!packet->terminated)
			strays_note(&receiver->strays, packet->universe, &packet->sender, now);
	} else if (packet->kind == PACKET_SYNC && receiver->rules.sync != SYNC_OFF) {
		take_sync(receiver, packet, now);
	} else if (packet->kind == PACKET_DISCOVERY) {
		take_discovery(receiver, packet, now);
	}
}

static void expire(struct dmx_receiver *receiver, uint64_t now)
{
	receiver->next_expiry = NO_DEADLINE;
	for_each_universe(universe, receiver) {
		bool changed = universe_expire(universe, &receiver->rules, now, receiver->counters,
					       &receiver->next_expiry);

		for_each_source(source, universe) {
			if (source->is_waiting && !must_wait(receiver, universe, source, now)) {
				source_release_levels(source);
				changed = true;
			}
		}
		if (changed)
			touch(receiver, universe, now);
	}
}

static uint64_t expiry_due(const struct dmx_receiver *receiver)
{
	return receiver->next_expiry == NO_DEADLINE ? NO_DEADLINE :
						      receiver->next_expiry + EXPIRY_SLACK;
}

uint64_t dmx_receiver_advance(struct dmx_receiver *receiver, uint64_t now)
{
	uint64_t next;

	if (now >= expiry_due(receiver))
		expire(receiver, now);
	next = expiry_due(receiver);
	for_each_assembly(assembly, receiver) {
		if (now >= assembly->canvas.due)
			finish(receiver, assembly, now);
		next = MIN(next, assembly->canvas.due);
	}
	return next;
}
