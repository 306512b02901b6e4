// SPDX-License-Identifier: MIT
#include "lib/pixel/frame.h"

#include <assert.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

/* At -O2, GCC turns a loop into vector code only if its count is a constant. */
#define BLOCK 16

struct frame_storage {
	struct frame frame;
	alignas(max_align_t) uint8_t data[];
};

struct frame *frame_new(struct shape shape, unsigned int depth)
{
	size_t size = shape_channels(shape) * (depth / 8);
	struct frame_storage *storage = calloc(1, sizeof(*storage) + size + FRAME_PADDING);

	if (!storage)
		return NULL;
	storage->frame = (struct frame){ .shape = shape, .depth = depth, .data = storage->data };
	return &storage->frame;
}

void frame_clear(struct frame *frame)
{
	memset(frame->data, 0, shape_channels(frame->shape) * (frame->depth / 8));
}

static void widen(uint16_t *restrict to, const uint8_t *restrict from, size_t count)
{
	for (; count >= BLOCK; count -= BLOCK, to += BLOCK, from += BLOCK)
		for (size_t i = 0; i < BLOCK; i++)
			to[i] = from[i] * 257;
	for (size_t i = 0; i < count; i++)
		to[i] = from[i] * 257;
}

static void narrow(uint8_t *restrict to, const uint16_t *restrict from, size_t count)
{
	for (size_t i = 0; i < count; i++)
		to[i] = (from[i] + 128u) / 257;
}

void frame_paste(struct frame *to, const struct frame *from, unsigned int x, unsigned int y)
{
	size_t to_size = to->depth / 8, from_size = from->depth / 8;
	size_t stride = (size_t)to->shape.width * to->shape.colors;
	size_t start = y * stride + (size_t)x * to->shape.colors;
	size_t run = (size_t)from->shape.width * from->shape.colors;
	size_t runs = from->shape.height;

	assert(to->shape.colors == from->shape.colors);
	assert(x + from->shape.width <= to->shape.width && y + runs <= to->shape.height);

	if (run == stride) {
		run *= runs;
		runs = 1;
	}
	for (size_t i = 0; i < runs; i++) {
		void *out = (uint8_t *)to->data + (start + i * stride) * to_size;
		const void *in = (const uint8_t *)from->data + i * run * from_size;

		if (to_size == from_size)
			memcpy(out, in, run * to_size);
		else if (to_size > from_size)
			widen(out, in, run);
		else
			narrow(out, in, run);
	}
}
