// SPDX-License-Identifier: MIT
/*
 * Linked into a copy of the daemon. For each frame from input-sacn it prints whether the frame is
 * whole, and the nanoseconds from its last packet to its hand-over to the output thread.
 */
#include "daemon/display/display.h"
#include "daemon/net/net.h"

#include <inttypes.h>
#include <string.h>

#define SLOTS 510

void real_stream_frame(struct display *display, enum source_kind kind,
		       const struct stream_frame *frame) __asm__("__real_display_stream_frame");
void probe_stream_frame(struct display *display, enum source_kind kind,
			const struct stream_frame *frame) __asm__("__wrap_display_stream_frame");

void probe_stream_frame(struct display *display, enum source_kind kind,
			const struct stream_frame *frame)
{
	size_t size = shape_channels(display_config_shape(display_config(display)));
	uint64_t sent, handed_over;
	bool whole = true;

	/* It colours, maps, encodes and publishes before it returns. */
	real_stream_frame(display, kind, frame);
	handed_over = monotonic_ns();

	memcpy(&sent, frame->channels + (size - 1) / SLOTS * SLOTS, sizeof(sent));
	for (size_t at = sizeof(sent); at < size; at += SLOTS)
		whole &= frame->channels[at] == frame->channels[0];
	fprintf(stderr, "probe %d %" PRIu64 "\n", whole, handed_over - sent);
}
