/* SPDX-License-Identifier: MIT */
/* Colours as people name them, and painting with them on 8-bit frames. Any thread. */
#pragma once

#include "lib/error.h"
#include "lib/pixel/frame.h"

#define INK_NAME_SIZE 16

/* A pixel's channels; a frame takes as many as it has colours. */
struct ink {
	uint8_t channels[4];
};

/* Reads "#rrggbb", "#rgb" or a name such as "amber", into red, green and blue. */
int ink_parse(const char *name, const char *place, struct ink *rgb, struct error *error);

/* On mono, any colour is as bright as its strongest part. On RGBW, greys use the white LED. */
struct ink ink_for(struct ink rgb, unsigned int colors);

/* Paints the part of a rectangle that lies within the frame. */
void ink_fill(struct frame *frame, int x, int y, int width, int height, struct ink ink);
void ink_flood(struct frame *frame, struct ink ink);
