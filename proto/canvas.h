/* SPDX-License-Identifier: MIT */
/*
 * A display's last whole frame from one protocol, and the deadline of its next. A receiver writes
 * it; the receiver's user looks at `changed` after a batch of packets, and so takes only the
 * newest.
 */
#pragma once

#include "proto/sender.h"

struct canvas {
	bool changed; /* there is a new frame, or the stream has ended; the user clears it */
	bool live;
	uint8_t *channels;
	size_t size;
	unsigned int priority;
	struct sender sender;

	uint64_t opened; /* when the first part of the next frame came */
	uint64_t due;	 /* NO_DEADLINE until then */
};

/* False if out of memory. Free the channels with free(). */
bool canvas_init(struct canvas *canvas, size_t size);

/* Takes over the frame and deadline of a canvas of the same size. */
void canvas_copy(struct canvas *canvas, const struct canvas *from);

/* A part of the next frame has come. */
void canvas_touch(struct canvas *canvas, const struct rules *rules, uint64_t now);

/* The channels hold a new frame. */
void canvas_show(struct canvas *canvas, unsigned int priority, const struct sender *sender);

/* The next stream starts from black. */
void canvas_end(struct canvas *canvas);
