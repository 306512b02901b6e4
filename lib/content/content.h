/* SPDX-License-Identifier: MIT */
/* Something that draws itself as time passes: a message, an image or a test pattern. */
#pragma once

#include "lib/pixel/frame.h"
#include "lib/util.h"

struct moment {
	uint64_t elapsed_ns;  /* since the content began to show */
	struct timespec wall; /* for clock fields */
};

/* One thread uses it at a time. */
struct content {
	/*
	 * Fills an 8-bit frame of the shape that the content was made for. Returns the nanoseconds
	 * until the picture next changes, or NEVER.
	 */
	uint64_t (*draw)(struct content *content, const struct moment *moment, struct frame *frame);
	void (*destroy)(struct content *content);
};

static inline void content_free(struct content *content)
{
	if (content)
		content->destroy(content);
}
