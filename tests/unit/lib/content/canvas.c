// SPDX-License-Identifier: MIT
#include "tests/unit/lib/content/canvas.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

struct content *canvas_content;
struct frame *canvas;

void canvas_release(void)
{
	content_free(canvas_content);
	free(canvas);
	canvas_content = NULL;
	canvas = NULL;
}

void canvas_begin(struct shape shape)
{
	canvas_release();
	canvas = frame_new(shape, 8);
}

uint64_t canvas_draw(uint64_t elapsed_ns)
{
	struct moment moment = { elapsed_ns,
				 { 1709251170 + elapsed_ns / NS_PER_S, elapsed_ns % NS_PER_S } };

	/* Whatever draw() leaves unpainted will show. */
	memset(canvas->data, 0x55, shape_channels(canvas->shape));
	return canvas_content->draw(canvas_content, &moment, canvas);
}

const char *canvas_art(void)
{
	static char art[8192];
	const uint8_t *pixel = canvas->data;
	char *next = art;

	cr_assert_lt(shape_channels(canvas->shape) + canvas->shape.height, sizeof(art));
	for (unsigned int y = 0; y < canvas->shape.height; y++) {
		for (unsigned int x = 0; x < canvas->shape.width; x++, pixel++)
			*next++ = *pixel == UINT8_MAX ? '#' : *pixel ? '.' : ' ';
		*next++ = '|';
	}
	*next = '\0';
	return art;
}

void canvas_expect_exact_changes(uint64_t elapsed_ns, unsigned int changes)
{
	size_t size = shape_channels(canvas->shape);
	uint8_t *before = malloc(size);

	while (changes--) {
		uint64_t wait_ns = canvas_draw(elapsed_ns);

		cr_assert(wait_ns > 0 && wait_ns != NEVER);
		memcpy(before, canvas->data, size);
		elapsed_ns += wait_ns;
		cr_assert_eq(canvas_draw(elapsed_ns - 1), 1);
		cr_assert_arr_eq(canvas->data, before, size);
		canvas_draw(elapsed_ns);
		cr_assert_arr_neq(canvas->data, before, size);
	}
	free(before);
}
