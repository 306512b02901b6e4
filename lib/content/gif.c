// SPDX-License-Identifier: MIT
#include "lib/content/decoder.h"

#ifdef HAVE_GIF

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

/* Frames build on one another, so the whole canvas is kept, and scaled again for each. */
#define MAX_CANVAS_PIXELS 9000000u
#define MAX_TOTAL_PIXELS 300000000u

/* Browsers show frames of less than 20 ms for 100 ms, and files rely on it. */
#define MIN_DELAY_MS 20
#define DEFAULT_DELAY_MS 100

#define NO_CONTROL ((GraphicsControlBlock){ .TransparentColor = NO_TRANSPARENT_COLOR })

struct reader {
	struct decoding *decoding;
	GifFileType *gif;
	size_t offset;
	bool ran_out;
	GraphicsControlBlock control; /* of the next frame */

	unsigned int width, height, frames;
	uint64_t total_pixels;
	/* RGB. Transparent is black, as that is what lies behind. */
	uint8_t *canvas, *saved;
	GifPixelType *line;
};

static int on_read(GifFileType *gif, GifByteType *bytes, int count)
{
	struct reader *reader = gif->UserData;

	if ((size_t)count > reader->decoding->size - reader->offset) {
		reader->ran_out = true;
		return 0;
	}
	memcpy(bytes, reader->decoding->bytes + reader->offset, count);
	reader->offset += count;
	return count;
}

static int explain(struct reader *reader, int code)
{
	const char *text = GifErrorString(code);

	if (reader->ran_out)
		return decoding_cut_short(reader->decoding);
	return decoding_damaged(reader->decoding, text ? text : "a block is malformed");
}

/* A block's first byte is its length. */
static int read_extension(struct reader *reader)
{
	GifByteType *block;
	bool loops;
	int code;

	if (!DGifGetExtension(reader->gif, &code, &block))
		return explain(reader, reader->gif->Error);
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		DGifExtensionToGCB(block[0], block + 1, &reader->control);
	loops = block && code == APPLICATION_EXT_FUNC_CODE && block[0] == 11 &&
		!memcmp(block + 1, "NETSCAPE2.0", 11);

	while (block) {
		if (!DGifGetExtensionNext(reader->gif, &block))
			return explain(reader, reader->gif->Error);
		if (loops && block && block[0] >= 3 && block[1] == 1) {
			unsigned int repeats = block[2] | block[3] << 8;

			reader->decoding->plays = repeats ? repeats + 1 : 0;
		}
	}
	return 0;
}

/* Goes through the file from its start, and calls on_frame with each frame's data next to read. */
static int read_file(struct reader *reader, int (*on_frame)(struct reader *reader))
{
	GifRecordType type = UNDEFINED_RECORD_TYPE;
	int code = 0, err;

	reader->offset = 0;
	reader->control = NO_CONTROL;
	reader->gif = DGifOpen(reader, on_read, &code);
	if (!reader->gif)
		return explain(reader, code);
	reader->width = reader->gif->SWidth;
	reader->height = reader->gif->SHeight;
	err = decoding_check_size(reader->decoding, reader->width, reader->height,
				  MAX_CANVAS_PIXELS);

	while (!err && type != TERMINATE_RECORD_TYPE) {
		if (!DGifGetRecordType(reader->gif, &type)) {
			err = explain(reader, reader->gif->Error);
		} else if (type == EXTENSION_RECORD_TYPE) {
			err = read_extension(reader);
		} else if (type == IMAGE_DESC_RECORD_TYPE) {
			err = DGifGetImageDesc(reader->gif) ? on_frame(reader) :
							      explain(reader, reader->gif->Error);
			reader->control = NO_CONTROL;
		}
	}
	DGifCloseFile(reader->gif, &code);
	return err;
}

/* Counts a frame against the limits, without unpacking it. */
static int survey_frame(struct reader *reader)
{
	const GifImageDesc *area = &reader->gif->Image;
	struct decoding *decoding = reader->decoding;
	/* Scaling a row costs as much as the wider of the image and the display. */
	uint64_t scaled = (uint64_t)MAX(reader->width, decoding->shape.width) * reader->height;
	GifByteType *block;
	int err = decoding_check_size(decoding, area->Width, area->Height, MAX_CANVAS_PIXELS);

	if (err)
		return err;
	reader->total_pixels += MAX(scaled, (uint64_t)area->Width * area->Height);
	if (++reader->frames > IMAGE_MAX_FRAMES)
		return fail(decoding->error, -E2BIG,
			    "the GIF has more than the limit of %u frames; shorten it",
			    IMAGE_MAX_FRAMES);
	if (reader->total_pixels > MAX_TOTAL_PIXELS)
		return fail(
			decoding->error, -E2BIG,
			"the GIF's frames have more than the limit of %u million pixels in all; "
			"scale it down or shorten it",
			MAX_TOTAL_PIXELS / 1000000);
	if (!area->ColorMap && !reader->gif->SColorMap)
		return decoding_damaged(decoding, "a frame has no palette");
	do {
		if (!DGifGetCodeNext(reader->gif, &block))
			return explain(reader, reader->gif->Error);
	} while (block);
	return 0;
}

/* The canvas under one of the frame's rows, and how many pixels of that row lie on it. */
static uint8_t *canvas_row(const struct reader *reader, int row, size_t *count)
{
	const GifImageDesc *area = &reader->gif->Image;
	unsigned int x = area->Left, y = area->Top + row;

	*count = 0;
	if (x >= reader->width || y >= reader->height)
		return reader->canvas;
	*count = MIN((unsigned int)area->Width, reader->width - x);
	return reader->canvas + ((size_t)y * reader->width + x) * 3;
}

static int paint_rows(struct reader *reader, int first, int spacing)
{
	const GifImageDesc *area = &reader->gif->Image;
	const ColorMapObject *palette = area->ColorMap ? area->ColorMap : reader->gif->SColorMap;

	for (int row = first; row < area->Height; row += spacing) {
		size_t count;
		uint8_t *pixel = canvas_row(reader, row, &count);

		if (!DGifGetLine(reader->gif, reader->line, area->Width))
			return explain(reader, reader->gif->Error);
		for (size_t x = 0; x < count; x++, pixel += 3) {
			int index = reader->line[x];

			if (index == reader->control.TransparentColor ||
			    index >= palette->ColorCount)
				continue;
			pixel[0] = palette->Colors[index].Red;
			pixel[1] = palette->Colors[index].Green;
			pixel[2] = palette->Colors[index].Blue;
		}
	}
	return 0;
}

static int paint_frame(struct reader *reader)
{
	int err;

	if (!reader->gif->Image.Interlace)
		return paint_rows(reader, 0, 1);
	err = paint_rows(reader, 0, 8);
	for (int spacing = 8; spacing > 1 && !err; spacing /= 2)
		err = paint_rows(reader, spacing / 2, spacing);
	return err;
}

static int decode_frame(struct reader *reader)
{
	size_t stride = (size_t)reader->width * 3;
	struct pixel_run run = { .spacing = 1, .count = reader->width, .channels = 3 };
	unsigned int delay_ms = reader->control.DelayTime * 10;
	int disposal = reader->control.DisposalMode;
	int err;

	if (disposal == DISPOSE_PREVIOUS)
		memcpy(reader->saved, reader->canvas, stride * reader->height);
	err = paint_frame(reader);
	if (err)
		return err;
	for (; run.y < reader->height; run.y++) {
		run.pixels = reader->canvas + run.y * stride;
		scaler_add(reader->decoding->scaler, &run);
	}
	decoding_end_frame(reader->decoding, delay_ms < MIN_DELAY_MS ? DEFAULT_DELAY_MS : delay_ms);

	if (disposal == DISPOSE_PREVIOUS)
		memcpy(reader->canvas, reader->saved, stride * reader->height);
	for (int row = 0; disposal == DISPOSE_BACKGROUND && row < reader->gif->Image.Height;
	     row++) {
		size_t count;
		uint8_t *pixels = canvas_row(reader, row, &count);

		memset(pixels, 0, count * 3);
	}
	return 0;
}

int decode_gif(struct decoding *decoding)
{
	struct reader reader = { .decoding = decoding };
	int err;

	decoding->plays = 1;
	err = read_file(&reader, survey_frame);
	if (err)
		return err;
	if (!reader.frames)
		return decoding_damaged(decoding, "it has no frames");
	err = decoding_begin(decoding, reader.width, reader.height, reader.frames);
	if (err)
		return err;

	reader.canvas = calloc((size_t)reader.width * reader.height, 3);
	reader.saved = calloc((size_t)reader.width * reader.height, 3);
	reader.line = malloc(IMAGE_MAX_SIDE);
	if (reader.canvas && reader.saved && reader.line)
		err = read_file(&reader, decode_frame);
	else
		err = fail_no_memory(decoding->error);
	free(reader.canvas);
	free(reader.saved);
	free(reader.line);
	return err;
}

#else

int decode_gif(struct decoding *decoding)
{
	return fail(decoding->error, -ENOTSUP, "this build has no GIF; build it with giflib");
}

#endif
