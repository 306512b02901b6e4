// SPDX-License-Identifier: MIT
#include "lib/pixel/frame.h"

#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

static unsigned int channel16(const struct frame *frame, size_t index)
{
	return frame->depth == 8 ? ((uint8_t *)frame->data)[index] * 257 :
				   ((uint16_t *)frame->data)[index];
}

Test(frame, a_paste_changes_its_region_alone_at_any_depth)
{
	uint64_t seed = 1;

	for (int round = 0; round < 400; round++) {
		struct shape whole = { 1 + random_below(&seed, 20), 1 + random_below(&seed, 5), 3 };
		struct shape part = { 1 + random_below(&seed, whole.width),
				      1 + random_below(&seed, whole.height), 3 };
		unsigned int left = random_below(&seed, whole.width - part.width + 1);
		unsigned int top = random_below(&seed, whole.height - part.height + 1);
		struct frame *to = frame_new(whole, round & 1 ? 8 : 16);
		struct frame *from = frame_new(part, round & 2 ? 8 : 16);

		random_fill(&seed, from->data, shape_channels(part) * from->depth / 8);
		frame_paste(to, from, left, top);
		/* The loop runs on into the padding, which must stay zero. */
		for (size_t i = 0; i < shape_channels(whole) + FRAME_PADDING / 2; i++) {
			size_t x = i / 3 % whole.width - left, y = i / 3 / whole.width - top;
			unsigned int expected = 0;

			if (x < part.width && y < part.height)
				expected = channel16(from, (y * part.width + x) * 3 + i % 3);
			if (to->depth == 8)
				expected = lround(expected / 257.0) * 257;
			cr_assert_eq(channel16(to, i), expected);
		}
		free(to);
		free(from);
	}
}
