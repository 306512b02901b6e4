// SPDX-License-Identifier: MIT
#include "lib/content/typeset.h"

#include <stdlib.h>
#include <string.h>

void typeset_release(struct typeset *set)
{
	free(set->lines);
	free(set->glyphs);
}

#ifdef HAVE_FONTS

#include <utf8proc.h>

/* Scrolling text is magnified only so far that this many characters can be read at once. */
#define SCROLL_WINDOW 8
/* A space at which a line is wrapped. Decoding leaves no such character in the text. */
#define SOFT_BREAK '\v'

struct typesetter {
	const struct message *message;
	struct fonts *fonts;
	struct shape shape;
	struct error *error;

	int32_t *codes;
	size_t count;
	size_t lines, columns; /* columns: the characters in the longest line */
	struct typeset set;
};

static bool is_mark(int32_t code)
{
	utf8proc_category_t category = utf8proc_category(code);

	return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME;
}

static bool is_break(int32_t code)
{
	return code == '\n' || code == SOFT_BREAK;
}

/* Composed characters, with '\n' for every kind of line end and nothing else that is invisible. */
static int decode(struct typesetter *t, const char *text)
{
	const utf8proc_option_t options = UTF8PROC_NULLTERM | UTF8PROC_STABLE | UTF8PROC_COMPOSE |
					  UTF8PROC_IGNORE | UTF8PROC_STRIPCC | UTF8PROC_NLF2LF;
	const uint8_t *bytes = (const uint8_t *)text;
	utf8proc_ssize_t count = utf8proc_decompose(bytes, 0, NULL, 0, options);

	if (count < 0)
		return fail_at(t->error, -EINVAL, "text",
			       "it is not valid UTF-8; send it as UTF-8");
	t->codes = calloc(count + 1, sizeof(*t->codes));
	if (!t->codes)
		return fail_no_memory(t->error);
	utf8proc_decompose(bytes, 0, t->codes, count, options);
	count = utf8proc_normalize_utf32(t->codes, count, options);
	while (count > 0 && t->codes[count - 1] == '\n')
		count--;
	t->count = MAX(count, 0);
	return 0;
}

static void measure(struct typesetter *t)
{
	size_t columns = 0;

	t->lines = 1;
	t->columns = 0;
	for (size_t i = 0; i < t->count; i++) {
		if (is_break(t->codes[i])) {
			t->lines++;
			columns = 0;
		} else if (!is_mark(t->codes[i])) {
			columns++;
			t->columns = MAX(t->columns, columns);
		}
	}
}

static void join_lines(struct typesetter *t)
{
	for (size_t i = 0; i < t->count; i++)
		if (t->codes[i] == '\n')
			t->codes[i] = ' ';
	measure(t);
}

/* Wraps the text anew. A word that is longer than a line stays whole. */
static void wrap_lines(struct typesetter *t, size_t columns)
{
	size_t in_line = 0, in_word = 0;
	int32_t *space = NULL;

	for (int32_t *code = t->codes; code < t->codes + t->count; code++) {
		in_line += !is_mark(*code);
		in_word += !is_mark(*code);
		if (*code == '\n') {
			in_line = 0;
			space = NULL;
		} else if (*code == ' ' || *code == SOFT_BREAK) {
			*code = ' ';
			in_word = 0;
			space = code;
		}
		if (space && in_line > columns) {
			*space = SOFT_BREAK;
			in_line = in_word;
			space = NULL;
		}
	}
	measure(t);
}

/* The dots that a line can have from top to bottom. */
static unsigned int headroom(const struct typesetter *t, unsigned int scale)
{
	return t->shape.height / t->lines / scale;
}

/* Takes the glyph from the font nearest in size that has it, and has room on the display. */
static bool borrow_glyph(struct typesetter *t, int32_t code, struct glyph *glyph)
{
	int width = font_faces[t->set.font].width, height = font_faces[t->set.font].height;
	unsigned int room = MAX(headroom(t, t->set.scale), (unsigned int)height);

	for (int distance = 0; distance < GLYPH_MAX_WIDTH + GLYPH_MAX_HEIGHT; distance++) {
		for (unsigned int font = 0; font < FONT_COUNT; font++) {
			const struct font_face *face = &font_faces[font];

			if (face->use != FONT_BY_NAME && face->height <= room &&
			    abs((int)face->width - width) + abs((int)face->height - height) ==
				    distance &&
			    fonts_glyph(t->fonts, font, code, glyph))
				return true;
		}
	}
	return false;
}

static struct glyph box_glyph(unsigned int font)
{
	const struct font_face *face = &font_faces[font];
	struct glyph box = { .font = font, .width = face->width };
	unsigned int top = face->height / 7, bottom = face->ascent - 1;
	uint16_t across = 0xffff << (GLYPH_MAX_WIDTH + 1 - face->width);
	uint16_t sides = 0x8000 | 0x8000 >> (face->width - 2);

	for (unsigned int y = top; y <= bottom; y++)
		box.rows[y] = y == top || y == bottom ? across : sides;
	return box;
}

/* A mark that has no composed form is struck over its base, if the base's font has it. */
static void overstrike(struct typesetter *t, int32_t code, struct glyph *base)
{
	struct glyph mark;

	if (fonts_glyph(t->fonts, base->font, code, &mark))
		for (unsigned int y = 0; y < GLYPH_MAX_HEIGHT; y++)
			base->rows[y] |= mark.rows[y];
}

static void set_in_font(struct typesetter *t, unsigned int font, unsigned int scale)
{
	struct typeset *set = &t->set;
	const struct font_face *tallest = &font_faces[font];
	struct placed_glyph *next = set->glyphs;
	struct text_line *line = set->lines;

	set->font = font;
	set->scale = scale;
	set->width = 0;
	set->line_count = t->lines;
	*line = (struct text_line){ .glyphs = next };
	for (size_t i = 0; i < t->count; i++) {
		int32_t code = t->codes[i];

		if (is_break(code)) {
			*++line = (struct text_line){ .glyphs = next };
			continue;
		}
		if (is_mark(code) && line->count) {
			overstrike(t, code, &next[-1].glyph);
			continue;
		}
		if (!fonts_glyph(t->fonts, font, code, &next->glyph) &&
		    !borrow_glyph(t, code, &next->glyph))
			next->glyph = box_glyph(font);
		if (font_faces[next->glyph.font].height > tallest->height)
			tallest = &font_faces[next->glyph.font];
		next->x = line->width;
		line->width += next++->glyph.width;
		line->count++;
		set->width = MAX(set->width, line->width);
	}
	set->line_height = tallest->height;
	set->baseline = tallest->ascent;
}

/* Only the largest font is magnified unasked, so that no text is coarser than it need be. */
static unsigned int largest_scale(const struct typesetter *t, unsigned int font, size_t columns)
{
	const struct font_face *face = &font_faces[font];
	unsigned int across = t->shape.width / face->width / MAX(columns, 1);

	if (t->message->scale != SETTING_UNSET)
		return t->message->scale;
	return font ? 1 : MAX(MIN(across, headroom(t, face->height)), 1);
}

/* Sets the text in the largest font that is low enough and, if asked, narrow enough. */
static bool set_largest(struct typesetter *t, bool whole_width)
{
	for (unsigned int font = 0; font_faces[font].use == FONT_REGULAR; font++) {
		const struct font_face *face = &font_faces[font];
		unsigned int scale =
			largest_scale(t, font, whole_width ? t->columns : SCROLL_WINDOW);
		unsigned int least = t->message->scale == SETTING_UNSET ? 1 : scale;

		/* The cell's size rules most fonts out without loading them. */
		if (face->height > headroom(t, scale) ||
		    (whole_width && t->columns * face->width * scale > t->shape.width) ||
		    fonts_load(t->fonts, font, t->error))
			continue;
		for (; scale >= least; scale--) {
			set_in_font(t, font, scale);
			if (!whole_width || t->set.width * scale <= t->shape.width)
				return true;
		}
	}
	return false;
}

/* Sets the text wrapped, at the largest scale up to this at which all of it shows. */
static bool set_wrapped_in(struct typesetter *t, unsigned int font, unsigned int scale)
{
	const struct font_face *face = &font_faces[font];
	unsigned int least = t->message->scale == SETTING_UNSET ? 1 : scale;

	for (; scale >= least; scale--) {
		size_t columns = t->shape.width / face->width / scale;

		wrap_lines(t, columns);
		if (t->columns > columns || face->height > headroom(t, scale) ||
		    fonts_load(t->fonts, font, t->error))
			continue;
		set_in_font(t, font, scale);
		if (t->set.width * scale <= t->shape.width)
			return true;
	}
	wrap_lines(t, SIZE_MAX);
	return false;
}

static bool set_wrapped(struct typesetter *t)
{
	for (unsigned int font = 0; font_faces[font].use == FONT_REGULAR; font++)
		if (set_wrapped_in(t, font, largest_scale(t, font, 1)))
			return true;
	return false;
}

static unsigned int smallest_font(void)
{
	unsigned int font = 0;

	while (font_faces[font + 1].use == FONT_REGULAR)
		font++;
	return font;
}

static int choose_and_set(struct typesetter *t)
{
	const struct message *message = t->message;
	unsigned int scale = message->scale == SETTING_UNSET ? 1 : message->scale;
	int font = message->font[0] ? font_find(message->font, t->error) : (int)smallest_font();
	int err = font < 0 ? font : fonts_load(t->fonts, font, t->error);

	if (err)
		return err;
	/* Lines that would fall off the display are better read one after another. */
	if (font_faces[font].height > headroom(t, scale))
		join_lines(t);
	if (message->wrap && message->scroll != MESSAGE_SCROLL_ALWAYS &&
	    (message->font[0] ? set_wrapped_in(t, font, scale) : set_wrapped(t)))
		return 0;
	if (!message->font[0]) {
		if (message->scroll != MESSAGE_SCROLL_ALWAYS && set_largest(t, true))
			return 0;
		if (message->scroll != MESSAGE_SCROLL_NEVER && set_largest(t, false))
			return 0;
	}
	set_in_font(t, font, scale);
	return 0;
}

int typeset_text(struct typeset *set, const char *text, const struct message *message,
		 struct fonts *fonts, struct shape shape, struct error *error)
{
	struct typesetter t = {
		.message = message, .fonts = fonts, .shape = shape, .error = error
	};
	int err = decode(&t, text);

	if (err)
		return err;
	measure(&t);
	t.set.scale = 1;
	t.set.lines = calloc(t.count + 1, sizeof(*t.set.lines));
	t.set.glyphs = calloc(t.count + 1, sizeof(*t.set.glyphs));
	if (!t.set.lines || !t.set.glyphs)
		err = fail_no_memory(error);
	else if (t.count)
		err = choose_and_set(&t);
	free(t.codes);

	typeset_release(err ? &t.set : set);
	if (!err)
		*set = t.set;
	return err;
}

#else

int typeset_text(struct typeset *set, const char *text, const struct message *message,
		 struct fonts *fonts, struct shape shape, struct error *error)
{
	if (text[0])
		return fail(error, -ENOTSUP,
			    "this build has no text; build it with FreeType, utf8proc and zlib");
	return 0;
}

#endif
