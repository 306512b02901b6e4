/* SPDX-License-Identifier: MIT */
/* From UTF-8 to lines of glyphs, in the font that suits a display. For message.c. */
#pragma once

#include "lib/content/message.h"

/* Positions and sizes are in the font's dots, each of which covers scale x scale pixels. */
struct placed_glyph {
	int x;
	struct glyph glyph;
};

struct text_line {
	const struct placed_glyph *glyphs; /* from left to right */
	size_t count;
	int width;
};

struct typeset {
	unsigned int font;
	int scale;
	int width; /* of the widest line */
	int line_height, baseline;
	size_t line_count;
	struct text_line *lines;
	struct placed_glyph *glyphs;
};

/* Sets text in the manner of a checked message. Changes *set only on success. */
int typeset_text(struct typeset *set, const char *text, const struct message *message,
		 struct fonts *fonts, struct shape shape, struct error *error);

/* A zeroed one may be released too. */
void typeset_release(struct typeset *set);
