/* SPDX-License-Identifier: MIT */
/* The system's bitmap fonts, by Unicode code point. A set of fonts belongs to one thread. */
#pragma once

#include "lib/error.h"

#include <stdbool.h>

#define FONT_COUNT 20
#define GLYPH_MAX_WIDTH 16
#define GLYPH_MAX_HEIGHT 20

enum font_use {
	FONT_REGULAR,
	FONT_FALLBACK, /* slow to load, so kept for the glyphs that the others lack */
	FONT_BY_NAME,
};

struct font_face {
	const char *name;
	unsigned int width, height; /* of a Latin character's cell */
	unsigned int ascent;	    /* the rows above the baseline */
	enum font_use use;
};

/* A font is known by its index here. The regular ones go from large to small. */
extern const struct font_face font_faces[FONT_COUNT];

/* A character's cell. The top bit of a row is its leftmost dot. */
struct glyph {
	uint8_t font;
	uint8_t width;
	uint16_t rows[GLYPH_MAX_HEIGHT];
};

/* The index of a name in any letter case, or -EINVAL at the place "font". */
int font_find(const char *name, struct error *error);

/* The installed bitmap fonts, each loaded when first needed. NULL if out of memory. */
struct fonts *fonts_new(void);
/* The same, from one folder alone, whose name must outlive them. */
struct fonts *fonts_new_in(const char *folder);
void fonts_free(struct fonts *fonts);
/* The names that a message can ask for, from index 0 until NULL. */
const char *fonts_name(const struct fonts *fonts, size_t index);

/* Fails with -ENOTSUP and the cure if the font is missing or damaged. */
int fonts_load(struct fonts *fonts, unsigned int font, struct error *error);

/* False if the font lacks the character, or cannot be loaded. */
bool fonts_glyph(struct fonts *fonts, unsigned int font, uint32_t code, struct glyph *glyph);
