/* SPDX-License-Identifier: MIT */
/* What a receiver leaves to its user. Plain data. Every time in proto/ is in nanoseconds. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_DEADLINE UINT64_MAX
#define MILLISECONDS(count) ((count)*UINT64_C(1000000))

#define DMX_SLOTS 512
#define DMX_PRIORITY_MAX 200
#define SOURCES_MAX 32 /* on one universe */

#define SACN_UNIVERSE_MAX 63999
#define ARTNET_UNIVERSE_MAX 32767

/* What sources of equal priority make of a slot. */
enum merge_mode {
	MERGE_HIGHEST,
	MERGE_FIRST,
};

enum sync_mode {
	SYNC_FALLBACK, /* runs on without sync packets when they stop */
	SYNC_STRICT,   /* freezes then, unless the data has the force flag */
	SYNC_OFF,
	SYNC_ARTNET, /* falls back; only a source's own packets count, and none while merging */
};

struct rules {
	uint64_t timeout;	 /* the silence after which a source is lost */
	uint64_t frame_deadline; /* the silence that ends an incomplete frame */
	uint64_t sampling;	 /* how long a new stream is only listened to */
	unsigned int max_sources;
	bool per_address_priority;
	enum merge_mode merge;
	enum sync_mode sync;
};

/* A run of channels from slot `start` of a universe, using slots up to `slots` of each. */
struct patch {
	unsigned int universe, start, slots; /* 1 <= start <= slots <= DMX_SLOTS */
	size_t channels;
};

/* The part of a patch that lies in one universe. */
struct span {
	unsigned int slot; /* from 0 */
	unsigned int count;
	size_t channel;
};

static inline bool patch_equal(const struct patch *a, const struct patch *b)
{
	return a->universe == b->universe && a->start == b->start && a->slots == b->slots &&
	       a->channels == b->channels;
}

static inline size_t patch_universes(const struct patch *patch)
{
	return (patch->start - 1 + patch->channels + patch->slots - 1) / patch->slots;
}

static inline struct span patch_span(const struct patch *patch, size_t index)
{
	unsigned int slot = index ? 0 : patch->start - 1;
	size_t channel = index ? index * patch->slots - (patch->start - 1) : 0;
	size_t left = patch->channels - channel, room = patch->slots - slot;

	return (struct span){ slot, left < room ? left : room, channel };
}
