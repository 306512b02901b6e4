// SPDX-License-Identifier: MIT
#include "lib/content/image.h"

#include "lib/content/decoder.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define EXIF_ORIENTATION 0x0112
#define EXIF_ENTRY_SIZE 12

const char *const image_fit_names[] = { "contain", "cover", "stretch", "none", NULL };

/* Those without a decoder are here to be named in the error. */
static const struct format {
	const char *name;
	const char *magic;
	size_t offset;
	int (*decode)(struct decoding *decoding);
} formats[] = {
	{ "PNG", "\x89PNG", 0, decode_png },	    { "JPEG", "\xff\xd8\xff", 0, decode_jpeg },
	{ "GIF", "GIF8", 0, decode_gif },	    { "WebP", "WEBP", 8, NULL },
	{ "HEIC, AVIF or video", "ftyp", 4, NULL }, { "BMP", "BM", 0, NULL },
};

/* A still image is an animation of one frame. */
struct animation {
	struct content content;
	unsigned int count, plays;
	uint64_t ends_ns[IMAGE_MAX_FRAMES]; /* of each frame, from the start */
	uint8_t frames[];
};

static uint64_t draw(struct content *content, const struct moment *moment, struct frame *frame)
{
	const struct animation *animation = container_of(content, struct animation, content);
	unsigned int last = animation->count - 1, index = 0;
	size_t size = shape_channels(frame->shape);
	uint64_t change_ns = NEVER;

	if (last) {
		uint64_t play = moment->elapsed_ns / animation->ends_ns[last];
		uint64_t into_ns = moment->elapsed_ns % animation->ends_ns[last];
		bool over = animation->plays && play >= animation->plays;

		while (index < last && (over || into_ns >= animation->ends_ns[index]))
			index++;
		if (index < last || !animation->plays || play + 1 < animation->plays)
			change_ns = animation->ends_ns[index] - into_ns;
	}
	memcpy(frame->data, animation->frames + index * size, size);
	return change_ns;
}

static void destroy(struct content *content)
{
	free(container_of(content, struct animation, content));
}

int decoding_cut_short(struct decoding *decoding)
{
	return fail(decoding->error, -EINVAL,
		    "the %s file is truncated: it ends too soon, after %zu bytes; send all of it",
		    decoding->format, decoding->size);
}

int decoding_damaged(struct decoding *decoding, const char *cause)
{
	return fail(decoding->error, -EINVAL, "the %s file is damaged (%s); save it again",
		    decoding->format, cause);
}

int decoding_check_size(struct decoding *decoding, unsigned int width, unsigned int height,
			unsigned int max_pixels)
{
	if (!width || !height)
		return decoding_damaged(decoding, "it has no pixels");
	if (MAX(width, height) > IMAGE_MAX_SIDE || (uint64_t)width * height > max_pixels)
		return fail(
			decoding->error, -E2BIG,
			"the image has %ux%u pixels, and the limit for %s is %u million, with %u a "
			"side; scale it down",
			width, height, decoding->format, max_pixels / 1000000, IMAGE_MAX_SIDE);
	return 0;
}

int decoding_begin(struct decoding *decoding, unsigned int width, unsigned int height,
		   unsigned int frames)
{
	size_t size = shape_channels(decoding->shape);

	if (frames > IMAGE_MAX_SCALED_BYTES / size)
		return fail(
			decoding->error, -E2BIG,
			"the image has %u frames, and the limit on this display is %zu; shorten it",
			frames, IMAGE_MAX_SCALED_BYTES / size);
	decoding->animation = calloc(1, sizeof(*decoding->animation) + frames * size);
	decoding->scaler =
		scaler_new(width, height, decoding->orientation, decoding->shape, decoding->fit);
	return decoding->animation && decoding->scaler ? 0 : fail_no_memory(decoding->error);
}

void decoding_end_frame(struct decoding *decoding, unsigned int duration_ms)
{
	struct animation *animation = decoding->animation;
	unsigned int index = animation->count++;

	scaler_take(decoding->scaler, animation->frames + index * shape_channels(decoding->shape));
	animation->ends_ns[index] =
		(index ? animation->ends_ns[index - 1] : 0) + duration_ms * NS_PER_MS;
}

/* A number in the file's byte order; 0 past the end. */
static uint32_t tiff_number(const uint8_t *tiff, size_t size, uint64_t offset, size_t length)
{
	uint32_t number = 0;

	for (size_t i = 0; offset + length <= size && i < length; i++)
		number = number << 8 | tiff[offset + (tiff[0] == 'M' ? i : length - 1 - i)];
	return number;
}

void decoding_read_exif(struct decoding *decoding, const uint8_t *tiff, size_t size)
{
	uint64_t directory = tiff_number(tiff, size, 4, 4), entry = directory + 2;
	unsigned int count = tiff_number(tiff, size, directory, 2);

	for (; count && entry < size; count--, entry += EXIF_ENTRY_SIZE) {
		unsigned int value = tiff_number(tiff, size, entry + 8, 2);

		if (tiff_number(tiff, size, entry, 2) == EXIF_ORIENTATION && value >= 1 &&
		    value <= 8)
			decoding->orientation = value;
	}
}

static const struct format *find_format(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		const struct format *format = &formats[i];
		size_t length = strlen(format->magic);

		if (size >= format->offset + length &&
		    !memcmp(bytes + format->offset, format->magic, length))
			return format;
	}
	return NULL;
}

int image_content(const uint8_t *bytes, size_t size, struct shape shape, enum image_fit fit,
		  struct content **content, struct error *error)
{
	const struct format *format = find_format(bytes, size);
	struct decoding decoding = {
		.bytes = bytes,
		.size = size,
		.shape = shape,
		.fit = fit,
		.error = error,
		.orientation = 1,
	};
	int err;

	if (size > IMAGE_MAX_BYTES)
		return fail(error, -E2BIG,
			    "the image has %zu bytes, and the limit is %u; scale it down", size,
			    IMAGE_MAX_BYTES);
	if (!format)
		return fail(error, -ENOTSUP,
			    "these %zu bytes are no image of a known format; send PNG, JPEG or GIF",
			    size);
	if (!format->decode)
		return fail(error, -ENOTSUP, "this file is %s; save it as PNG, JPEG or GIF",
			    format->name);

	decoding.format = format->name;
	err = format->decode(&decoding);
	free(decoding.scaler);
	if (err) {
		free(decoding.animation);
		return err;
	}
	decoding.animation->plays = decoding.plays;
	decoding.animation->content = (struct content){ .draw = draw, .destroy = destroy };
	*content = &decoding.animation->content;
	return 0;
}
