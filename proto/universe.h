/* SPDX-License-Identifier: MIT */
/* The sources of one universe: who gets in, who is lost, and what they make together. */
#pragma once

#include "proto/packet.h"

struct source {
	struct source *next; /* in order of arrival */
	struct sender sender;
	struct traffic traffic;
	uint64_t heard; /* its last levels, or its first packet */
	int sequence;
	unsigned int priority;

	unsigned int sync_address;
	bool force_sync;
	bool synchronized; /* its levels have waited for a sync packet */

	bool has_levels, has_slot_priorities, is_waiting;
	uint64_t slot_priorities_heard;
	unsigned int top_slot_priority;
	unsigned int waiting_count;
	uint8_t levels[DMX_SLOTS];
	uint8_t waiting[DMX_SLOTS];	    /* for a sync packet */
	uint8_t slot_priorities[DMX_SLOTS]; /* 0 leaves the slot to others */
};

struct universe {
	unsigned int number;
	struct source *sources;
};

enum role {
	ROLE_BEATEN,
	ROLE_MIXED,   /* it may give some slots */
	ROLE_LEADING, /* the first of the highest priority, whose packets set the pace */
};

#define for_each_source(item, universe) \
	for (struct source *item = (universe)->sources; item; item = item->next)

struct source *universe_find(const struct universe *universe, const struct sender *sender);

/* The source that a newcomer would have to replace, or NULL if there is room. */
struct source *universe_weakest(const struct universe *universe, const struct rules *rules);

/* A source with no levels yet. NULL if out of memory. */
struct source *universe_add(struct universe *universe, const struct dmx_packet *packet,
			    uint64_t now);
void universe_remove(struct universe *universe, struct source *source);

/*
 * Removes lost sources and stale slot priorities, and says whether the output may have changed.
 * Lowers *next to the time at which there may be more to do.
 */
bool universe_expire(struct universe *universe, const struct rules *rules, uint64_t now,
		     struct counters *counters, uint64_t *next);

/* The part that a source plays once it has levels. */
enum role universe_role(const struct universe *universe, const struct rules *rules,
			const struct source *source);

/* NULL if no source has levels. */
const struct source *universe_leader(const struct universe *universe);

/* Writes the span's levels, unless there is no leader. */
void universe_merge(const struct universe *universe, const struct rules *rules, struct span span,
		    uint8_t *levels);

/* Its packets' priority, or the highest of its slots'. */
unsigned int source_priority(const struct source *source);

/* Counts a packet. Gives the number of packets that went missing before it, or -1 if it is late. */
int source_count(struct source *source, const struct dmx_packet *packet, uint64_t now,
		 struct counters *counters);

/* A short packet leaves the other slots as they were. */
void source_set_levels(struct source *source, const struct dmx_packet *packet);
void source_hold_levels(struct source *source, const struct dmx_packet *packet);
void source_release_levels(struct source *source);

/* Says whether they changed. */
bool source_set_slot_priorities(struct source *source, const struct dmx_packet *packet,
				uint64_t now);
