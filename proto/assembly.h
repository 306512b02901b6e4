/* SPDX-License-Identifier: MIT */
/*
 * Makes whole frames of one display out of its universes, for senders that do not say where a
 * frame ends. A frame ends when every universe is in, when one comes again, or at the deadline.
 */
#pragma once

#include "proto/canvas.h"
#include "proto/universe.h"

/* What has happened to a universe since the last frame. */
struct progress {
	bool arrived; /* its leading source has sent it */
	bool stale;   /* it needs merging again */
};

struct assembly {
	struct canvas canvas;
	struct patch patch;
	struct universe *universes; /* the patch's, which the receiver owns */
	size_t count;

	struct progress *progress; /* for each universe */
	size_t arrivals;
	int sequence;	     /* that all the arrivals share, or NO_SEQUENCE */
	struct sender pacer; /* of the first arrival */
	unsigned int pacer_sync_address;
	bool cut_short;	  /* the last frame lacked a universe */
	bool released;	  /* a sync packet has just let levels through */
	uint64_t sampled; /* when a new stream may show; NO_DEADLINE if there is none */
};

/* False if out of memory. Release it either way. */
bool assembly_init(struct assembly *assembly, const struct patch *patch,
		   struct universe *universes);
void assembly_release(struct assembly *assembly);

/* Takes over the frames, finished and not, of an assembly with the same patch. */
void assembly_copy(struct assembly *assembly, const struct assembly *from);

static inline bool assembly_uses(const struct assembly *assembly, unsigned int universe)
{
	return universe - assembly->patch.universe < assembly->count;
}

/* Whether a packet belongs to a later frame than those in hand. after_gap: it follows no other. */
bool assembly_is_overtaken(const struct assembly *assembly, const struct dmx_packet *packet,
			   bool after_gap);

/* Whether a sync packet marks the end of the frame in hand, although nothing waits for it. */
bool assembly_ends_with(const struct assembly *assembly, const struct dmx_packet *sync);

/* A universe's output may have changed. */
void assembly_touch(struct assembly *assembly, unsigned int universe, const struct rules *rules,
		    uint64_t now);

/* Notes a leading source's packet, and says whether it completes the frame. */
bool assembly_arrive(struct assembly *assembly, const struct dmx_packet *packet);

/* Merges the universes into the canvas, or ends the stream. Says whether that gave a frame. */
bool assembly_finish(struct assembly *assembly, const struct rules *rules, uint64_t now);
