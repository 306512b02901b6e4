/* SPDX-License-Identifier: MIT */
/* PNG, JPEG and GIF. Decoding is slow, and safe on any thread. */
#pragma once

#include "lib/content/content.h"
#include "lib/error.h"

#define IMAGE_MAX_BYTES (24u << 20)
#define IMAGE_MAX_SIDE 32768u
#define IMAGE_MAX_PIXELS 80000000u
#define IMAGE_MAX_FRAMES 1000u
#define IMAGE_MAX_SCALED_BYTES (64u << 20) /* all frames, at the display's size */

enum image_fit {
	IMAGE_CONTAIN,
	IMAGE_COVER,
	IMAGE_STRETCH,
	IMAGE_UNSCALED,
};

/* "contain", "cover", "stretch" and "none", ending with NULL. */
extern const char *const image_fit_names[];

/*
 * Decodes and scales an image, whose format it tells from the bytes. Fails with -E2BIG past a
 * limit, -ENOTSUP for a format that it does not have, and -EINVAL for a damaged file.
 */
int image_content(const uint8_t *bytes, size_t size, struct shape shape, enum image_fit fit,
		  struct content **content, struct error *error);

/* An 8-bit frame as a PNG file, which the caller frees. White is added to the other colours. */
int image_write_png(const struct frame *frame, uint8_t **bytes, size_t *size, struct error *error);
