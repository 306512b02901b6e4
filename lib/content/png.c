// SPDX-License-Identifier: MIT
#include "lib/content/decoder.h"

#ifdef HAVE_PNG

#include <png.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define CHUNK_IDAT 0x49444154
#define ROW_SLACK_BYTES 65536

struct reader {
	struct decoding *decoding;
	png_structp png;
	png_infop info;
	size_t offset;
	/* libpng inflates whatever follows the last row, which could be gigabytes. */
	size_t row_allowance;
	uint8_t *row;
	int err;
};

static void on_error(png_structp png, png_const_charp text)
{
	struct reader *reader = png_get_error_ptr(png);

	reader->err = decoding_damaged(reader->decoding, text);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp text)
{
}

/* libpng takes the memory that a chunk's header asks for before it reads the chunk. */
static bool is_cut_short(const struct reader *reader, size_t count)
{
	size_t left = reader->decoding->size - reader->offset;

	return count > left || (png_get_io_state(reader->png) & PNG_IO_CHUNK_HDR &&
				png_get_uint_32(reader->decoding->bytes + reader->offset) > left);
}

static void on_read(png_structp png, png_bytep bytes, size_t count)
{
	struct reader *reader = png_get_io_ptr(png);

	if (is_cut_short(reader, count)) {
		reader->err = decoding_cut_short(reader->decoding);
		png_longjmp(png, 1);
	}
	if (png_get_io_chunk_type(png) == CHUNK_IDAT && png_get_io_state(png) & PNG_IO_CHUNK_DATA) {
		if (count > reader->row_allowance)
			png_error(png, "more data than its pixels need");
		reader->row_allowance -= count;
	}
	memcpy(bytes, reader->decoding->bytes + reader->offset, count);
	reader->offset += count;
}

/* Each pass of an interlaced file comes as a small image of its own. */
static void read_pass(struct reader *reader, bool interlaced, int pass)
{
	unsigned int width = png_get_image_width(reader->png, reader->info);
	unsigned int height = png_get_image_height(reader->png, reader->info);
	unsigned int row_spacing = interlaced ? PNG_PASS_ROW_OFFSET(pass) : 1;
	struct pixel_run run = {
		.x = interlaced ? PNG_PASS_START_COL(pass) : 0,
		.y = interlaced ? PNG_PASS_START_ROW(pass) : 0,
		.spacing = interlaced ? PNG_PASS_COL_OFFSET(pass) : 1,
		.count = interlaced ? PNG_PASS_COLS(width, pass) : width,
		.channels = png_get_channels(reader->png, reader->info),
		.pixels = reader->row,
	};

	for (; run.count && run.y < height; run.y += row_spacing) {
		/* Twice the eight bytes that a pixel can have. */
		reader->row_allowance = (size_t)width * 16 + ROW_SLACK_BYTES;
		png_read_row(reader->png, reader->row, NULL);
		scaler_add(reader->decoding->scaler, &run);
	}
}

static int read_header(struct reader *reader)
{
	png_structp png = reader->png;
	png_uint_32 width, height, exif_size;
	png_bytep exif;
	int err;

	png_set_read_fn(png, reader, on_read);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Texts and colour profiles are of no use here, and may be compressed. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "eXIf", 1);
	png_read_info(png, reader->info);

	width = png_get_image_width(png, reader->info);
	height = png_get_image_height(png, reader->info);
	if (png_get_eXIf_1(png, reader->info, &exif_size, &exif))
		decoding_read_exif(reader->decoding, exif, exif_size);
	err = decoding_check_size(reader->decoding, width, height, IMAGE_MAX_PIXELS);
	return err ? err : decoding_begin(reader->decoding, width, height, 1);
}

static int read_image(struct reader *reader)
{
	png_structp png = reader->png;
	bool interlaced;
	int err = read_header(reader);

	if (err)
		return err;
	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_read_update_info(png, reader->info);
	reader->row = malloc(png_get_rowbytes(png, reader->info));
	if (!reader->row)
		return fail_no_memory(reader->decoding->error);

	interlaced = png_get_interlace_type(png, reader->info) != PNG_INTERLACE_NONE;
	for (int pass = 0; pass < (interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); pass++)
		read_pass(reader, interlaced, pass);
	png_read_end(png, NULL);
	decoding_end_frame(reader->decoding, 0);
	return 0;
}

/* Apart from its caller, whose variables a jump would leave undefined. */
static int catch_errors(struct reader *reader)
{
	if (setjmp(png_jmpbuf(reader->png)))
		return reader->err;
	return read_image(reader);
}

int decode_png(struct decoding *decoding)
{
	struct reader reader = { .decoding = decoding };
	int err;

	reader.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, on_error, on_warning);
	reader.info = png_create_info_struct(reader.png);
	err = reader.info ? catch_errors(&reader) : fail_no_memory(decoding->error);
	png_destroy_read_struct(&reader.png, &reader.info, NULL);
	free(reader.row);
	return err;
}

static uint8_t *rgb_from_rgbw(const struct frame *frame)
{
	size_t pixels = (size_t)frame->shape.width * frame->shape.height;
	const uint8_t *rgbw = frame->data;
	uint8_t *rgb = malloc(pixels * 3);

	for (size_t pixel = 0; rgb && pixel < pixels; pixel++, rgbw += 4)
		for (unsigned int i = 0; i < 3; i++)
			rgb[pixel * 3 + i] = MIN(rgbw[i] + rgbw[3], UINT8_MAX);
	return rgb;
}

int image_write_png(const struct frame *frame, uint8_t **bytes, size_t *size, struct error *error)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = frame->shape.width,
		.height = frame->shape.height,
		.format = frame->shape.colors == 1 ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB,
		.flags = PNG_IMAGE_FLAG_FAST,
	};
	uint8_t *rgb = frame->shape.colors == 4 ? rgb_from_rgbw(frame) : NULL;
	const void *pixels = frame->shape.colors == 4 ? rgb : frame->data;
	png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(image);
	uint8_t *file = malloc(length);
	bool written = file && pixels &&
		       png_image_write_to_memory(&image, file, &length, 0, pixels, 0, NULL);

	free(rgb);
	if (!written) {
		free(file);
		return fail_no_memory(error);
	}
	*bytes = file;
	*size = length;
	return 0;
}

#else

#define NO_PNG "this build has no PNG; build it with libpng"

int decode_png(struct decoding *decoding)
{
	return fail(decoding->error, -ENOTSUP, NO_PNG);
}

int image_write_png(const struct frame *frame, uint8_t **bytes, size_t *size, struct error *error)
{
	return fail(error, -ENOTSUP, NO_PNG);
}

#endif
