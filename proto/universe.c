// SPDX-License-Identifier: MIT
#include "proto/universe.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

unsigned int source_priority(const struct source *source)
{
	return source->has_slot_priorities ? source->top_slot_priority : source->priority;
}

int source_count(struct source *source, const struct dmx_packet *packet, uint64_t now,
		 struct counters *counters)
{
	bool numbered = source->sequence != NO_SEQUENCE && packet->sequence != NO_SEQUENCE;
	int step = numbered ? sequence_step(source->sequence, packet->sequence) : 1;
	/* Some senders go from 255 to 1. */
	bool skipped_zero = packet->sequence > 0 && packet->sequence < step;
	int lost = MAX(step - 1 - skipped_zero, 0);

	if (sequence_is_late(step) && !(step == 0 && packet->sequence_may_repeat)) {
		source->traffic.late++;
		counters->late++;
		return -1;
	}
	source->sequence = packet->sequence;
	source->traffic.lost += lost;
	counters->lost += lost;
	traffic_count(&source->traffic, now);
	return lost;
}

void source_set_levels(struct source *source, const struct dmx_packet *packet)
{
	if (source->is_waiting)
		source_release_levels(source);
	memcpy(source->levels, packet->values, packet->count);
	source->has_levels = true;
	source->synchronized = false;
}

void source_hold_levels(struct source *source, const struct dmx_packet *packet)
{
	memcpy(source->waiting, packet->values, packet->count);
	source->waiting_count = MAX(source->waiting_count, packet->count);
	source->is_waiting = true;
	source->synchronized = true;
}

void source_release_levels(struct source *source)
{
	memcpy(source->levels, source->waiting, source->waiting_count);
	source->waiting_count = 0;
	source->is_waiting = false;
	source->has_levels = true;
}

bool source_set_slot_priorities(struct source *source, const struct dmx_packet *packet,
				uint64_t now)
{
	bool changed = !source->has_slot_priorities;

	source->has_slot_priorities = true;
	source->slot_priorities_heard = now;
	source->top_slot_priority = 0;
	for (unsigned int i = 0; i < DMX_SLOTS; i++) {
		unsigned int priority =
			i < packet->count ? MIN(packet->values[i], DMX_PRIORITY_MAX) : 0;

		changed |= source->slot_priorities[i] != priority;
		source->slot_priorities[i] = priority;
		source->top_slot_priority = MAX(source->top_slot_priority, priority);
	}
	return changed;
}

struct source *universe_find(const struct universe *universe, const struct sender *sender)
{
	for_each_source(source, universe) {
		if (sender_equal(&source->sender, sender))
			return source;
	}
	return NULL;
}

/* The link that points to a source; for NULL, the end of the list. */
static struct source **link_to(struct universe *universe, const struct source *source)
{
	struct source **link = &universe->sources;

	while (*link != source)
		link = &(*link)->next;
	return link;
}

void universe_remove(struct universe *universe, struct source *source)
{
	*link_to(universe, source) = source->next;
	free(source);
}

struct source *universe_weakest(const struct universe *universe, const struct rules *rules)
{
	struct source *weakest = NULL;
	unsigned int count = 0;

	for_each_source(source, universe) {
		if (!weakest || source_priority(source) <= source_priority(weakest))
			weakest = source;
		count++;
	}
	return count < rules->max_sources ? NULL : weakest;
}

struct source *universe_add(struct universe *universe, const struct dmx_packet *packet,
			    uint64_t now)
{
	struct source *added = calloc(1, sizeof(*added));

	if (!added)
		return NULL;
	added->sender = packet->sender;
	added->priority = packet->priority;
	added->sequence = NO_SEQUENCE;
	added->heard = now;
	*link_to(universe, NULL) = added;
	return added;
}

/*
 * Sources that vanish together time out moments apart, and the one left would flash up between.
 * So a lost source keeps its place, for half a timeout at most, while another looks lost too.
 */
static bool awaits_another(const struct universe *universe, const struct rules *rules,
			   const struct source *lost, uint64_t now)
{
	for_each_source(source, universe) {
		if (now - source->heard < rules->timeout &&
		    source->heard <= lost->heard + rules->timeout / 2)
			return true;
	}
	return false;
}

static bool expire_slot_priorities(struct source *source, const struct rules *rules, uint64_t now,
				   uint64_t *next)
{
	if (!source->has_slot_priorities)
		return false;
	if (rules->per_address_priority && now - source->slot_priorities_heard < rules->timeout) {
		*next = MIN(*next, source->slot_priorities_heard + rules->timeout);
		return false;
	}
	/* They come only once a second, so they are the first to go when all of a source does. */
	if (rules->per_address_priority &&
	    source->heard <= source->slot_priorities_heard + rules->timeout / 2) {
		*next = now;
		return false;
	}
	source->has_slot_priorities = false;
	return true;
}

bool universe_expire(struct universe *universe, const struct rules *rules, uint64_t now,
		     struct counters *counters, uint64_t *next)
{
	bool changed = false;

	for (struct source *source = universe->sources, *after; source; source = after) {
		after = source->next;
		if (now - source->heard < rules->timeout) {
			changed |= expire_slot_priorities(source, rules, now, next);
			*next = MIN(*next, source->heard + rules->timeout);
		} else if (awaits_another(universe, rules, source, now)) {
			*next = now;
		} else {
			universe_remove(universe, source);
			counters->timeouts++;
			changed = true;
		}
	}
	return changed;
}

/* Among the sources with levels, and one that is about to have them. */
static const struct source *find_leader(const struct universe *universe, const struct source *also)
{
	const struct source *leader = NULL;

	for_each_source(source, universe) {
		if ((source->has_levels || source == also) &&
		    (!leader || source_priority(source) > source_priority(leader)))
			leader = source;
	}
	return leader;
}

const struct source *universe_leader(const struct universe *universe)
{
	return find_leader(universe, NULL);
}

static enum role role_beside(const struct source *source, const struct source *leader,
			     const struct rules *rules)
{
	if (source == leader)
		return ROLE_LEADING;
	if (leader->has_slot_priorities ||
	    (rules->merge == MERGE_HIGHEST && source_priority(source) == source_priority(leader)))
		return ROLE_MIXED;
	return ROLE_BEATEN;
}

enum role universe_role(const struct universe *universe, const struct rules *rules,
			const struct source *source)
{
	return role_beside(source, find_leader(universe, source), rules);
}

/* A slot's rank is one above its priority, which leaves 0 for a slot that nobody drives. */
static void mix_in(const struct source *source, const struct rules *rules, struct span span,
		   uint8_t *levels, uint8_t *ranks)
{
	for (unsigned int i = 0; i < span.count; i++) {
		unsigned int level = source->levels[span.slot + i];
		unsigned int rank = source->priority + 1;

		if (source->has_slot_priorities) {
			rank = source->slot_priorities[span.slot + i] + 1;
			if (rank == 1)
				continue;
		}
		if (rank > ranks[i] ||
		    (rank == ranks[i] && rules->merge == MERGE_HIGHEST && level > levels[i])) {
			ranks[i] = rank;
			levels[i] = level;
		}
	}
}

static bool is_mixed(const struct universe *universe, const struct rules *rules,
		     const struct source *leader)
{
	for_each_source(source, universe) {
		if (source->has_levels && role_beside(source, leader, rules) == ROLE_MIXED)
			return true;
	}
	return leader->has_slot_priorities;
}

void universe_merge(const struct universe *universe, const struct rules *rules, struct span span,
		    uint8_t *levels)
{
	const struct source *leader = universe_leader(universe);
	uint8_t ranks[DMX_SLOTS];

	if (!leader)
		return;
	if (!is_mixed(universe, rules, leader)) {
		memcpy(levels, leader->levels + span.slot, span.count);
		return;
	}

	memset(levels, 0, span.count);
	memset(ranks, 0, span.count);
	for_each_source(source, universe) {
		if (source->has_levels && role_beside(source, leader, rules) != ROLE_BEATEN)
			mix_in(source, rules, span, levels, ranks);
	}
}
