/* SPDX-License-Identifier: MIT */
/* What image.c and the decoders of each format give one another. */
#pragma once

#include "lib/content/scaler.h"

struct decoding {
	const uint8_t *bytes;
	size_t size;
	const char *format;
	struct shape shape;
	enum image_fit fit;
	struct error *error;

	unsigned int orientation; /* EXIF's */
	unsigned int plays;	  /* of an animation; 0 for no end */
	struct scaler *scaler;
	struct animation *animation;
};

/* Each checks the header, begins, and for every frame feeds the scaler and ends the frame. */
int decode_png(struct decoding *decoding);
int decode_jpeg(struct decoding *decoding);
int decode_gif(struct decoding *decoding);

int decoding_check_size(struct decoding *decoding, unsigned int width, unsigned int height,
			unsigned int max_pixels);
int decoding_begin(struct decoding *decoding, unsigned int width, unsigned int height,
		   unsigned int frames);
void decoding_end_frame(struct decoding *decoding, unsigned int duration_ms);

/* Takes the orientation from a TIFF header and what follows it, if it is there. */
void decoding_read_exif(struct decoding *decoding, const uint8_t *tiff, size_t size);

/* These fill in the error and give -EINVAL. */
int decoding_cut_short(struct decoding *decoding);
int decoding_damaged(struct decoding *decoding, const char *cause);
