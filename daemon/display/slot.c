// SPDX-License-Identifier: MIT
/* One of the pictures that a display could show. */
#include "daemon/display/internal.h"

#include <stdlib.h>

/* No part shows more than about 60 pictures a second. */
#define LEAST_REDRAW_NS (16 * NS_PER_MS)

int slot_prepare(struct slot *slot, struct shape shape, unsigned int depth, struct error *error)
{
	struct frame *frame;

	if (slot->frame && slot->frame->depth == depth)
		return 0;
	frame = frame_new(shape, depth);
	if (!frame)
		return fail_no_memory(error);
	if (slot->frame)
		frame_paste(frame, slot->frame, 0, 0);
	free(slot->frame);
	slot->frame = frame;
	return 0;
}

void slot_set_content(struct slot *slot, struct content *content, struct frame *canvas)
{
	content_free(slot->content);
	free(slot->canvas);
	slot->content = content;
	slot->canvas = canvas;
	slot->started_ns = slot->redraw_ns = content ? monotonic_ns() : NEVER;
}

bool slot_draw(struct slot *slot, uint64_t now_ns)
{
	struct moment moment = { now_ns - slot->started_ns, { 0 } };
	uint64_t lasts_ns;

	if (!slot->content || now_ns < slot->redraw_ns)
		return false;
	clock_gettime(CLOCK_REALTIME, &moment.wall);
	lasts_ns = slot->content->draw(slot->content, &moment,
				       slot->canvas ? slot->canvas : slot->frame);
	if (slot->canvas)
		frame_paste(slot->frame, slot->canvas, slot->x, slot->y);
	slot->redraw_ns = lasts_ns == NEVER ? NEVER : now_ns + MAX(lasts_ns, LEAST_REDRAW_NS);
	return true;
}

void slot_release(struct slot *slot)
{
	slot_set_content(slot, NULL, NULL);
	free(slot->frame);
	slot->frame = NULL;
}
