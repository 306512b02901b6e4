/* SPDX-License-Identifier: MIT */
/*
 * Fits an sRGB image to a display. Each pixel becomes the mean light of the area that it covers,
 * so the image's pixels can come in any order and none has to be kept.
 */
#pragma once

#include "lib/content/image.h"

/* Evenly spaced pixels of one row: red, green, blue and, with four channels, alpha. */
struct pixel_run {
	unsigned int x, y, spacing, count;
	unsigned int channels;
	const uint8_t *pixels;
};

/* orientation is EXIF's, from 1 to 8. NULL if out of memory. Free it with free(). */
struct scaler *scaler_new(unsigned int width, unsigned int height, unsigned int orientation,
			  struct shape shape, enum image_fit fit);

void scaler_add(struct scaler *scaler, const struct pixel_run *run);

/* Writes the picture's channels, but for RGBW's white, and starts again from black. */
void scaler_take(struct scaler *scaler, uint8_t *channels);
