// SPDX-License-Identifier: MIT
#include "lib/content/ink.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct {
	const char *name;
	struct ink rgb;
} named[] = {
	{ "black", { { 0, 0, 0 } } },	  { "white", { { 255, 255, 255 } } },
	{ "red", { { 255, 0, 0 } } },	  { "green", { { 0, 255, 0 } } },
	{ "blue", { { 0, 0, 255 } } },	  { "yellow", { { 255, 255, 0 } } },
	{ "cyan", { { 0, 255, 255 } } },  { "magenta", { { 255, 0, 255 } } },
	{ "amber", { { 255, 191, 0 } } }, { "orange", { { 255, 128, 0 } } },
};

int ink_parse(const char *name, const char *place, struct ink *rgb, struct error *error)
{
	size_t digits = name[0] == '#' ? strspn(name + 1, "0123456789abcdefABCDEF") : 0;

	if ((digits == 3 || digits == 6) && !name[1 + digits]) {
		unsigned long value = strtoul(name + 1, NULL, 16);

		*rgb = (struct ink){ 0 };
		for (int i = 2; i >= 0; i--, value >>= digits / 3 * 4)
			rgb->channels[i] = digits == 3 ? value % 16 * 17 : value % 256;
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(named); i++) {
		if (!strcasecmp(name, named[i].name)) {
			*rgb = named[i].rgb;
			return 0;
		}
	}
	return fail_at(error, -EINVAL, place,
		       "\"%s\" is no colour; use \"#rrggbb\", or black, white, red, green, blue, "
		       "yellow, cyan, magenta, amber or orange",
		       name);
}

struct ink ink_for(struct ink rgb, unsigned int colors)
{
	uint8_t red = rgb.channels[0], green = rgb.channels[1], blue = rgb.channels[2];

	if (colors == 1)
		return (struct ink){ { MAX(red, MAX(green, blue)) } };
	if (colors == 4 && red == green && green == blue)
		return (struct ink){ { 0, 0, 0, red } };
	return rgb;
}

void ink_fill(struct frame *frame, int x, int y, int width, int height, struct ink ink)
{
	struct shape shape = frame->shape;
	int left = MAX(x, 0), right = MIN(x + width, (int)shape.width);
	int top = MAX(y, 0), bottom = MIN(y + height, (int)shape.height);
	size_t stride = (size_t)shape.width * shape.colors;
	size_t run = (size_t)(right - left) * shape.colors;
	uint8_t *first;

	if (left >= right || top >= bottom)
		return;
	first = (uint8_t *)frame->data + top * stride + (size_t)left * shape.colors;
	for (size_t i = 0; i < run; i += shape.colors)
		memcpy(first + i, ink.channels, shape.colors);
	for (int row = 1; row < bottom - top; row++)
		memcpy(first + row * stride, first, run);
}

void ink_flood(struct frame *frame, struct ink ink)
{
	ink_fill(frame, 0, 0, frame->shape.width, frame->shape.height, ink);
}
