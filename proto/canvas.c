// SPDX-License-Identifier: MIT
#include "proto/canvas.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* A trickle of packets can put a frame off for this many deadlines at most. */
#define PATIENCE 5

bool canvas_init(struct canvas *canvas, size_t size)
{
	*canvas = (struct canvas){ .channels = calloc(1, size), .size = size, .due = NO_DEADLINE };
	return canvas->channels;
}

void canvas_copy(struct canvas *canvas, const struct canvas *from)
{
	uint8_t *channels = memcpy(canvas->channels, from->channels, canvas->size);

	*canvas = *from;
	canvas->channels = channels;
	canvas->changed = from->live;
}

void canvas_touch(struct canvas *canvas, const struct rules *rules, uint64_t now)
{
	if (canvas->due == NO_DEADLINE)
		canvas->opened = now;
	canvas->due =
		MIN(now + rules->frame_deadline, canvas->opened + PATIENCE * rules->frame_deadline);
}

void canvas_show(struct canvas *canvas, unsigned int priority, const struct sender *sender)
{
	canvas->changed = true;
	canvas->live = true;
	canvas->priority = priority;
	canvas->sender = *sender;
	canvas->due = NO_DEADLINE;
}

void canvas_end(struct canvas *canvas)
{
	if (canvas->live) {
		memset(canvas->channels, 0, canvas->size);
		canvas->changed = true;
	}
	canvas->live = false;
	canvas->due = NO_DEADLINE;
}
