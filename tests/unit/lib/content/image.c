// SPDX-License-Identifier: MIT
/* Scaling and time. The forms of files are in tests/system/test_image.py, which has an encoder. */
#include "lib/content/image.h"

#include "tests/unit/lib/content/canvas.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

TestSuite(image, .fini = canvas_release);

static struct error error;
static uint8_t gif[512];
static size_t gif_size;

static int decode(const uint8_t *bytes, size_t size, struct shape shape, enum image_fit fit)
{
	canvas_begin(shape);
	return image_content(bytes, size, shape, fit, &canvas_content, &error);
}

static void through_png(const void *pixels, struct shape from, struct shape to, enum image_fit fit)
{
	struct frame frame = { from, 8, (void *)pixels };
	uint8_t *bytes;
	size_t size;

	cr_assert_eq(image_write_png(&frame, &bytes, &size, &error), 0);
	cr_assert_eq(decode(bytes, size, to, fit), 0, "%s", error.text);
	cr_assert_eq(canvas_draw(0), NEVER);
	free(bytes);
}

Test(image, one_of_the_displays_size_comes_through_exactly)
{
	uint8_t pixels[37 * 29 * 3];
	uint64_t seed = 3;

	random_fill(&seed, pixels, sizeof(pixels));
	for (int round = 0; round < 8; round++) {
		struct shape shape = { 37, 29, round % 2 ? 3 : 1 };

		through_png(pixels, shape, shape, round / 2);
		cr_assert_arr_eq(canvas->data, pixels, shape_channels(shape));
	}
}

Test(image, scaling_keeps_the_light)
{
	through_png((uint8_t[]){ 0, 255, 255, 0 }, (struct shape){ 2, 2, 1 },
		    (struct shape){ 1, 1, 1 }, IMAGE_CONTAIN);
	cr_assert_eq(*(uint8_t *)canvas->data, 188);
	through_png((uint8_t[]){ 0, 255 }, (struct shape){ 2, 1, 1 }, (struct shape){ 3, 1, 1 },
		    IMAGE_STRETCH);
	cr_assert_arr_eq(canvas->data, ((uint8_t[]){ 0, 188, 255 }), 3);
}

Test(image, each_fit)
{
	static const char *const expected[] = {
		[IMAGE_CONTAIN] = "    |# ##|    |",
		[IMAGE_COVER] = "  ##|  ##|  ##|",
		[IMAGE_STRETCH] = "# ##|# ##|# ##|",
	};
	static const uint8_t row[] = { 255, 0, 255, 255 };

	for (size_t fit = 0; fit < ARRAY_SIZE(expected); fit++) {
		through_png(row, (struct shape){ 4, 1, 1 }, (struct shape){ 4, 3, 1 }, fit);
		cr_assert_str_eq(canvas_art(), expected[fit], "%s", canvas_art());
	}
	through_png(row, (struct shape){ 4, 1, 1 }, (struct shape){ 2, 3, 1 }, IMAGE_UNSCALED);
	cr_assert_str_eq(canvas_art(), "  | #|  |");
}

Test(image, a_white_led_is_written_as_part_of_the_colours)
{
	through_png((uint8_t[]){ 200, 10, 0, 100 }, (struct shape){ 1, 1, 4 },
		    (struct shape){ 1, 1, 4 }, IMAGE_CONTAIN);
	cr_assert_arr_eq(canvas->data, ((uint8_t[]){ 255, 110, 100, 0 }), 4);
}

#define APPEND(...) append((uint8_t[]){ __VA_ARGS__ }, sizeof((uint8_t[]){ __VA_ARGS__ }))

static void append(const void *bytes, size_t size)
{
	memcpy(gif + gif_size, bytes, size);
	gif_size += size;
}

/* Four pixels in a row; colour 0 is black, and 1 is white. repeats < 0 leaves the loop out. */
static void begin_gif(int repeats)
{
	gif_size = 0;
	append("GIF89a", 6);
	APPEND(4, 0, 1, 0, 0x80, 0, 0, 0, 0, 0, 255, 255, 255);
	if (repeats >= 0) {
		append("!\xff\x0bNETSCAPE2.0", 14);
		APPEND(3, 1, repeats, 0, 0);
	}
}

/* A frame of one white pixel: in codes of three bits, "clear", 1 and "end". */
static void add_frame(uint8_t x, uint8_t disposal, bool transparent, uint8_t hundredths)
{
	APPEND('!', 0xf9, 4, disposal << 2 | transparent, hundredths, 0, 1, 0);
	APPEND(',', x, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x4c, 0x01, 0);
}

static void end_gif(void)
{
	APPEND(';');
	cr_assert_eq(decode(gif, gif_size, (struct shape){ 4, 1, 1 }, IMAGE_CONTAIN), 0, "%s",
		     error.text);
}

static void expect_at(unsigned int ms, const char *art, uint64_t wait_ms)
{
	cr_assert_eq(canvas_draw(ms * NS_PER_MS), wait_ms == NEVER ? NEVER : wait_ms * NS_PER_MS,
		     "at %u ms", ms);
	cr_assert_str_eq(canvas_art(), art, "at %u ms: %s", ms, canvas_art());
}

Test(image, gif_frames_are_kept_cleared_or_undone)
{
	begin_gif(0);
	add_frame(0, 1, false, 5);
	add_frame(1, 3, false, 5);
	add_frame(0, 3, true, 5);
	add_frame(2, 0, false, 0);
	add_frame(0, 2, false, 5);
	add_frame(3, 1, true, 5);
	add_frame(9, 2, false, 5);
	end_gif();
	expect_at(0, "#   |", 50);
	expect_at(60, "##  |", 40);
	expect_at(100, "#   |", 50);
	expect_at(150, "# # |", 100);
	expect_at(300, "  # |", 50);
	expect_at(350, "  # |", 50);
	expect_at(400 * 1000, "#   |", 50);
}

Test(image, a_gif_that_ends_stays_on_its_last_frame)
{
	for (int plays = 1; plays <= 3; plays += 2) {
		begin_gif(plays == 1 ? -1 : plays - 1);
		add_frame(0, 2, false, 10);
		add_frame(1, 2, false, 10);
		end_gif();
		canvas_expect_exact_changes(0, 2 * plays - 1);
		expect_at(200 * plays - 100, " #  |", NEVER);
		expect_at(200 * plays, " #  |", NEVER);
	}
}

Test(image, a_file_cut_anywhere_is_refused)
{
	struct shape shape = { 4, 1, 1 };
	struct frame frame = { shape, 8, (uint8_t[]){ 1, 2, 3, 4 } };
	uint8_t *png;
	size_t size;

	begin_gif(0);
	add_frame(0, 1, false, 5);
	add_frame(1, 1, false, 5);
	cr_assert_eq(image_write_png(&frame, &png, &size, &error), 0);
	for (size_t length = 4; length <= gif_size; length++) {
		cr_assert_eq(decode(gif, length, shape, IMAGE_CONTAIN), -EINVAL);
		cr_assert_not_null(strstr(error.text, "truncated"), "%zu: %s", length, error.text);
	}
	for (size_t length = 4; length < size; length++) {
		cr_assert_eq(decode(png, length, shape, IMAGE_CONTAIN), -EINVAL);
		cr_assert_not_null(strstr(error.text, "truncated"), "%zu: %s", length, error.text);
	}
	free(png);
}
