/* SPDX-License-Identifier: MIT */
/* Turns DDP packets into one display's frames. One thread at a time; the time never falls. */
#pragma once

#include "proto/canvas.h"
#include "proto/ddp.h"

/* Where a display lies in a sender's frame. */
struct ddp_window {
	uint32_t offset;
	size_t channels;
	bool rgb; /* so that RGBW data has to lose its white */
};

/* Its user may read all of it. */
struct ddp_receiver {
	struct canvas canvas;
	struct rules rules;
	struct ddp_window window;
	unsigned int priority;
	struct counters *counters;

	/* The first sender to write into the window keeps it until it falls silent. */
	bool has_sender;
	struct sender sender;
	struct traffic traffic;
	unsigned int sequence;
	uint64_t heard;
	uint64_t pushes_until; /* frames wait for a push before this time */

	uint8_t *draft;
	size_t written;	 /* bytes, since the last frame */
	size_t position; /* where the last of them went */

	/* One pushed frame can wait for its timecode. */
	uint8_t *held;
	uint64_t held_until; /* NO_DEADLINE if none does */
};

/* It adds to the counters for as long as it lives. NULL if out of memory. */
struct ddp_receiver *ddp_receiver_new(const struct rules *rules, const struct ddp_window *window,
				      unsigned int priority, struct counters *counters);
void ddp_receiver_free(struct ddp_receiver *receiver);

/* Carries on the stream of another receiver, if its window is the same. */
void ddp_receiver_adopt(struct ddp_receiver *receiver, const struct ddp_receiver *old);

/* For DDP_DATA. */
void ddp_receiver_take(struct ddp_receiver *receiver, const struct ddp_packet *packet,
		       const struct sender *sender, uint64_t now);

/* Does what is due, and gives the time of the next call, which any packet may bring forward. */
uint64_t ddp_receiver_advance(struct ddp_receiver *receiver, uint64_t now);
