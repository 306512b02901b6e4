// SPDX-License-Identifier: MIT
#include "lib/content/decoder.h"

#ifdef HAVE_JPEG

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>
/* After jpeglib.h, whose settings decide the messages' numbers. */
#include <jerror.h>

/* A progressive file is kept whole while it is read, and each scan passes over all of it. */
#define MAX_COEFFICIENT_BYTES 200000000u
#define MAX_SCANS 64

struct reader {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	struct decoding *decoding;
	jmp_buf escape;
	int err;
};

static _Noreturn void give_up(struct reader *reader, int err)
{
	reader->err = err;
	longjmp(reader->escape, 1);
}

static void on_error(j_common_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;
	char text[JMSG_LENGTH_MAX];

	if (jpeg->err->msg_code == JWRN_JPEG_EOF)
		give_up(reader, decoding_cut_short(reader->decoding));
	if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
		give_up(reader, fail_no_memory(reader->decoding->error));
	if (jpeg->err->msg_code == JERR_IMAGE_TOO_BIG)
		give_up(reader, decoding_check_size(reader->decoding, reader->jpeg.image_width,
						    reader->jpeg.image_height, IMAGE_MAX_PIXELS));
	jpeg->err->format_message(jpeg, text);
	give_up(reader, decoding_damaged(reader->decoding, text));
}

/* libjpeg only warns of lost pixels, and paints them grey. Cameras cause its other warnings. */
static void on_message(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
	    code == JWRN_MUST_RESYNC)
		on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;

	if (reader->jpeg.input_scan_number > MAX_SCANS)
		give_up(reader,
			fail(reader->decoding->error, -E2BIG,
			     "the JPEG file has more than %d scans; save it as a baseline JPEG",
			     MAX_SCANS));
}

/* Reads in place: jpeg_save_markers() takes time with the square of their number. */
static boolean on_app1(j_decompress_ptr jpeg)
{
	static const char signature[] = "Exif\0";
	struct reader *reader = jpeg->client_data;
	const uint8_t *segment = jpeg->src->next_input_byte;
	size_t left = jpeg->src->bytes_in_buffer, header = 2 + sizeof(signature);
	size_t length = left < 2 ? 2 : segment[0] << 8 | segment[1];

	if (length > left)
		give_up(reader, decoding_cut_short(reader->decoding));
	if (length > header && !memcmp(segment + 2, signature, sizeof(signature)))
		decoding_read_exif(reader->decoding, segment + header, length - header);
	jpeg->src->skip_input_data(jpeg, MAX(length, 2));
	return TRUE;
}

static int check_header(struct reader *reader)
{
	j_decompress_ptr jpeg = &reader->jpeg;
	uint64_t bytes = 0;
	int err = decoding_check_size(reader->decoding, jpeg->image_width, jpeg->image_height,
				      IMAGE_MAX_PIXELS);

	if (err || !jpeg_has_multiple_scans(jpeg))
		return err;
	for (int i = 0; i < jpeg->num_components; i++)
		bytes += (uint64_t)jpeg->comp_info[i].width_in_blocks *
			 jpeg->comp_info[i].height_in_blocks * sizeof(JBLOCK);
	if (bytes > MAX_COEFFICIENT_BYTES)
		return fail(
			reader->decoding->error, -E2BIG,
			"this progressive JPEG of %ux%u pixels needs more than the limit of %u MB; "
			"scale it down, or save it as a baseline JPEG",
			jpeg->image_width, jpeg->image_height, MAX_COEFFICIENT_BYTES / 1000000);
	return 0;
}

/* Adobe's programs, which write nearly all such files, store the inks inverted. */
static void rgb_from_cmyk(uint8_t *row, size_t count, boolean inverted)
{
	uint8_t flip = inverted ? 0 : UINT8_MAX;

	for (size_t pixel = 0; pixel < count; pixel++) {
		unsigned int white = row[pixel * 4 + 3] ^ flip;

		for (unsigned int i = 0; i < 3; i++)
			row[pixel * 3 + i] = (row[pixel * 4 + i] ^ flip) * white / UINT8_MAX;
	}
}

static int read_image(struct reader *reader)
{
	j_decompress_ptr jpeg = &reader->jpeg;
	struct decoding *decoding = reader->decoding;
	struct pixel_run run = { .spacing = 1, .channels = 3 };
	JSAMPARRAY rows;
	int err;

	jpeg_create_decompress(jpeg);
	jpeg->progress = &reader->progress;
	jpeg_mem_src(jpeg, decoding->bytes, decoding->size);
	jpeg_set_marker_processor(jpeg, JPEG_APP0 + 1, on_app1);
	jpeg_read_header(jpeg, TRUE);
	err = check_header(reader);
	if (err)
		return err;

	/* Always at full size: libjpeg's own scaling is not in linear light. */
	if (jpeg->out_color_space != JCS_CMYK)
		jpeg->out_color_space = JCS_RGB;
	jpeg_start_decompress(jpeg);
	err = decoding_begin(decoding, jpeg->output_width, jpeg->output_height, 1);
	if (err)
		return err;
	run.count = jpeg->output_width;
	rows = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, run.count * 4, 1);
	run.pixels = rows[0];
	for (; run.y < jpeg->output_height; run.y++) {
		jpeg_read_scanlines(jpeg, rows, 1);
		if (jpeg->out_color_space == JCS_CMYK)
			rgb_from_cmyk(rows[0], run.count, jpeg->saw_Adobe_marker);
		scaler_add(decoding->scaler, &run);
	}
	jpeg_finish_decompress(jpeg);
	decoding_end_frame(decoding, 0);
	return 0;
}

/* Apart from its caller, whose variables a jump would leave undefined. */
static int catch_errors(struct reader *reader)
{
	if (setjmp(reader->escape))
		return reader->err;
	return read_image(reader);
}

int decode_jpeg(struct decoding *decoding)
{
	struct reader reader = { .decoding = decoding, .progress.progress_monitor = on_progress };
	int err;

	reader.jpeg.client_data = &reader;
	reader.jpeg.err = jpeg_std_error(&reader.errors);
	reader.errors.error_exit = on_error;
	reader.errors.emit_message = on_message;
	err = catch_errors(&reader);
	jpeg_destroy_decompress(&reader.jpeg);
	return err;
}

#else

int decode_jpeg(struct decoding *decoding)
{
	return fail(decoding->error, -ENOTSUP, "this build has no JPEG; build it with libjpeg");
}

#endif
