// SPDX-License-Identifier: MIT
#include "lib/content/message.h"

#include "lib/content/clock.h"
#include "lib/content/pattern.h"
#include "tests/unit/lib/content/canvas.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SET(field, value) snprintf(message.field, sizeof(message.field), "%s", value)

static struct fonts *fonts;
static struct message message;
static struct error error;

static void set_up(void)
{
	setenv("TZ", "UTC0", 1);
	tzset();
	fonts = fonts_new();
	setting_defaults(message_settings, &message);
}

static void tear_down(void)
{
	canvas_release();
	fonts_free(fonts);
}

TestSuite(message, .init = set_up, .fini = tear_down);

static int make(const char *text, struct shape shape)
{
	SET(text, text);
	canvas_begin(shape);
	return message_content(&message, fonts, shape, &canvas_content, &error);
}

static const char *art(const char *text, unsigned int width, unsigned int height)
{
	cr_assert_eq(make(text, (struct shape){ width, height, 1 }), 0, "%s", error.text);
	canvas_draw(0);
	return canvas_art();
}

static void expect_art(const char *got, const char *expected)
{
	cr_assert_str_eq(got, expected, "got %s", got);
}

/* Whether the second text, in the second font, looks as the first does in the first. */
static bool same(const char *text, const char *font, const char *other, const char *other_font,
		 unsigned int width, unsigned int height)
{
	char first[8192];

	SET(font, font);
	snprintf(first, sizeof(first), "%s", art(text, width, height));
	cr_assert_not_null(strchr(first, '#'), "%s is blank", text);
	SET(font, other_font);
	return !strcmp(first, art(other, width, height));
}

static void expect_error(int result, const char *place, const char *words)
{
	cr_assert_eq(result, -EINVAL);
	cr_assert_str_eq(error.place, place);
	cr_assert_not_null(strstr(error.text, words), "%s", error.text);
}

Test(message, glyphs_are_the_fonts_own_dots)
{
	expect_art(art("HT", 10, 7), "#  #  ### |"
				     "#  #   #  |"
				     "####   #  |"
				     "#  #   #  |"
				     "#  #   #  |"
				     "#  #   #  |"
				     "          |");
	cr_assert_eq(canvas_draw(0), NEVER);
}

Test(message, the_largest_font_that_fits_is_chosen)
{
	cr_assert(same("Gate 4", "", "Gate 4", "5x8", 32, 8));
	cr_assert(same("Gate 4", "", "Gate 4", "4x6", 24, 32));
	cr_assert(same("Gate 4", "", "Gate 4", "9x15", 64, 16));
	cr_assert(same("Gate 4", "", "Gate 4", "10x20", 64, 32));
	cr_assert(same("Gate\n4", "", "Gate\r\n4\r\n", "9x15", 64, 32));
	cr_assert(same("Far too long to stand still", "", "Far too long to stand still", "6x10", 32,
		       10));
}

Test(message, a_large_display_magnifies_the_largest_font)
{
	char first[8192];

	snprintf(first, sizeof(first), "%s", art("42", 70, 64));
	SET(font, "10X20");
	message.scale = 3;
	expect_art(art("42", 70, 64), first);
}

Test(message, a_tiny_display_shows_the_middle_of_the_smallest_font)
{
	expect_art(art("H", 4, 1), "### |");
	expect_art(art("H", 4, 5), "# # |# # |### |# # |# # |");
	cr_assert(same("a\nb", "", "a b", "", 32, 8));
}

static void expect_wrapped(const char *text, const char *lines, unsigned int width,
			   unsigned int height)
{
	char expected[8192];

	message.wrap = false;
	snprintf(expected, sizeof(expected), "%s", art(lines, width, height));
	message.wrap = true;
	expect_art(art(text, width, height), expected);
}

Test(message, words_wrap_if_all_of_them_then_fit)
{
	expect_wrapped("Gate 4 closed", "Gate 4\nclosed", 64, 32);
	expect_wrapped("No go", "No\ngo", 64, 80);
	expect_wrapped("Far too long for two lines", "Far too long for two lines", 32, 12);
	expect_wrapped("An unbreakable word", "An unbreakable word", 32, 32);
	SET(font, "4x6");
	expect_wrapped("a\nb cq\u0308 d e fg", "a\nb cq\u0308\nd e\nfg", 16, 32);
}

Test(message, alignment)
{
	SET(font, "4x6");
	message.align = message.valign = MESSAGE_START;
	expect_art(art("-", 7, 7), "       |       |###    |       |       |       |       |");
	message.align = message.valign = MESSAGE_END;
	expect_art(art("-", 7, 7), "       |       |       |   ### |       |       |       |");
}

Test(message, each_font_has_its_stated_cell_and_three_alphabets)
{
	static const uint32_t codes[] = { 'W', 0xe9, 0x141, 0x3a9, 0x3ac, 0x416, 0x439 };

	for (unsigned int font = 0; font < FONT_COUNT; font++) {
		cr_assert_str_eq(fonts_name(fonts, font), font_faces[font].name);
		for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
			struct glyph glyph;

			cr_assert(fonts_glyph(fonts, font, codes[i], &glyph), "%s lacks %x",
				  font_faces[font].name, codes[i]);
			cr_assert_eq(glyph.width, font_faces[font].width);
			if (codes[i] == 'W')
				cr_assert(glyph.rows[font_faces[font].ascent - 1] &&
					  !glyph.rows[font_faces[font].ascent]);
		}
	}
	cr_assert_null(fonts_name(fonts, FONT_COUNT));
}

Test(message, composed_and_decomposed_text_look_alike)
{
	cr_assert(same("\u00e9\u03ac\u0439", "", "e\u0301\u03b1\u0301\u0438\u0306", "", 32, 13));
	cr_assert(same("ab c", "", "\ufeffa\u200d\ab\tc", "", 32, 13));
	/* No composed form exists: the mark goes over its base. */
	cr_assert_not(same("q\u0308", "9x18", "q", "9x18", 9, 18));
	cr_assert_eq(canvas_draw(0), NEVER);
}

Test(message, a_missing_glyph_is_borrowed_or_else_a_box)
{
	cr_assert(same("\u99c5", "", "\u99c5", "unifont", 16, 16));
	cr_assert_not(same("\u99c5", "6x13", "\U0010fffd", "6x13", 16, 16));
	expect_art((SET(font, ""), art("\u99c5", 4, 6)), "### |# # |# # |# # |### |    |");
}

Test(message, scrolling_follows_the_elapsed_time)
{
	SET(font, "4x6");
	message.scroll_px_per_s = 7;
	expect_art(art("---", 8, 1), "    ### |");
	canvas_draw(NS_PER_S);
	expect_art(canvas_art(), " ### ###|");
	canvas_expect_exact_changes(3, 10);
	/* A lap is 20 pixels, so it repeats every 20 s, also after years. */
	canvas_draw(NS_PER_S + UINT64_C(20) * 400000000 * NS_PER_S);
	expect_art(canvas_art(), " ### ###|");

	message.scroll = MESSAGE_SCROLL_NEVER;
	art("---", 8, 1);
	cr_assert_eq(canvas_draw(0), NEVER);
	message.scroll = MESSAGE_SCROLL_ALWAYS;
	message.scroll_px_per_s = 2000;
	art("-", 200, 1);
	cr_assert_eq(canvas_draw(0), 17 * NS_PER_MS);
}

Test(message, pages_take_turns_and_a_scrolling_one_passes_whole)
{
	SET(font, "4x6");
	message.scroll_px_per_s = 16;
	message.page_count = 3;
	message.pages[0] = (struct message_page){ "-", 300 };
	message.pages[1] = (struct message_page){ "", 200 };
	message.pages[2] = (struct message_page){ "---", 50 };
	expect_art(art("", 8, 1), "  ###   |");
	cr_assert_eq(canvas_draw(0), 300 * NS_PER_MS);
	cr_assert_eq(canvas_draw(300 * NS_PER_MS), 200 * NS_PER_MS);
	expect_art(canvas_art(), "        |");
	canvas_draw(500 * NS_PER_MS);
	expect_art(canvas_art(), "    ### |");
	cr_assert_eq(canvas_draw(1500 * NS_PER_MS), 300 * NS_PER_MS);
	expect_art(canvas_art(), "  ###   |");
}

Test(message, blinking_and_clocks_name_their_next_change)
{
	cr_assert(same("{time}", "", "23:59", "", 64, 8));
	art("{time}", 64, 8);
	cr_assert_eq(canvas_draw(NS_PER_MS), 29999 * NS_PER_MS);
	canvas_expect_exact_changes(0, 3);
	art("{time:%T}", 64, 8);
	canvas_expect_exact_changes(0, 40);
	message.blink_ms = 400;
	art("!", 8, 8);
	cr_assert_eq(canvas_draw(500 * NS_PER_MS), 300 * NS_PER_MS);
	cr_assert_null(strchr(canvas_art(), '#'));
	canvas_expect_exact_changes(0, 4);
}

Test(message, only_fields_are_replaced)
{
	struct timespec wall = { .tv_sec = 1709251170 };
	char text[80];

	clock_expand("{date} {time:%-m %a%%} 5% {x} {{time} {time", &wall, text, sizeof(text));
	cr_assert_str_eq(text, "2024-02-29 2 Thu% 5% {x} {time} {time");
	cr_assert_eq(clock_expand("%s {{date}", &wall, text, sizeof(text)), NEVER);
}

Test(message, the_clock_follows_a_change_of_zone)
{
	char text[8];

	setenv("TZ", "EET-2", 1);
	clock_expand("{time}", &(struct timespec){ 0 }, text, sizeof(text));
	cr_assert_str_eq(text, "02:00");
}

static void expect_inks(unsigned int colors, const uint8_t *text, const uint8_t *background)
{
	cr_assert_eq(make("-", (struct shape){ 4, 1, colors }), 0);
	canvas_draw(0);
	cr_assert_arr_eq(canvas->data, text, colors);
	cr_assert_arr_eq((uint8_t *)canvas->data + 3 * colors, background, colors);
}

Test(message, colours_stay_legible_on_every_kind_of_display)
{
	expect_inks(4, (uint8_t[]){ 0, 0, 0, 255 }, (uint8_t[4]){ 0 });
	SET(color, "#FF8000");
	SET(background, "Blue");
	expect_inks(3, (uint8_t[]){ 255, 128, 0 }, (uint8_t[]){ 0, 0, 255 });
	expect_inks(1, (uint8_t[]){ 255 }, (uint8_t[]){ 0 });
	SET(color, "black");
	expect_inks(1, (uint8_t[]){ 0 }, (uint8_t[]){ 255 });
}

Test(message, a_backdrop_is_dimmed_only_behind_text)
{
	message.backdrop = 1 + PATTERN_SOLID;
	expect_art(art("", 4, 1), "####|");
	expect_inks(1, (uint8_t[]){ 255 }, (uint8_t[]){ 95 });
}

Test(message, faults_are_named)
{
	struct shape shape = { 32, 8, 1 };

	expect_error(make("caf\xe9", shape), "text", "UTF-8");
	expect_error(make("{time:%9999Y}", shape), "text", "%9999Y");
	SET(color, "#12345");
	expect_error(make("a", shape), "color", "#rrggbb");
	SET(font, "../misc/5x7");
	expect_error(make("a", shape), "font", "6x13B, unifont");
	message.page_count = 1;
	expect_error(make("a", shape), "pages", "\"text\" too");
}

Test(message, without_fonts_the_cure_is_named)
{
	fonts_free(fonts);
	fonts = fonts_new_in("/nonexistent");
	cr_assert_null(fonts_name(fonts, 0));
	cr_assert_eq(make("a", (struct shape){ 32, 8, 1 }), -ENOTSUP);
	cr_assert_not_null(strstr(error.text, "install the package xfonts-base"));
	expect_art(art("", 2, 1), "  |");
}
