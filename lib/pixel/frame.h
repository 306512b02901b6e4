/* SPDX-License-Identifier: MIT */
/* A picture before colour correction: row-major from the top left, a pixel's colours together. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Zero bytes after the last channel: unused LEDs read them, and vector loads may overrun. */
#define FRAME_PADDING 32

struct shape {
	unsigned int width, height;
	unsigned int colors; /* 1 (mono), 3 (RGB) or 4 (RGBW) */
};

struct frame {
	struct shape shape;
	unsigned int depth; /* 8: data is uint8_t; 16: uint16_t in host order */
	void *data;
};

static inline size_t shape_channels(struct shape shape)
{
	return (size_t)shape.width * shape.height * shape.colors;
}

/* A black frame; NULL if out of memory. Free it with free(). */
struct frame *frame_new(struct shape shape, unsigned int depth);

void frame_clear(struct frame *frame);

/* Copies all of from, which has the same colours and must fit, converting the depth. */
void frame_paste(struct frame *to, const struct frame *from, unsigned int x, unsigned int y);
