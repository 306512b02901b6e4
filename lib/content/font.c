// SPDX-License-Identifier: MIT
#include "lib/content/font.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#ifdef HAVE_FONTS
#include <ft2build.h>
#include FT_FREETYPE_H
#include <zlib.h>
#endif

#define FONT_MAX_BYTES (32u << 20)
#define CACHED_GLYPHS 128

const struct font_face font_faces[FONT_COUNT] = {
	{ "10x20", 10, 20, 16, FONT_REGULAR }, { "9x18", 9, 18, 14, FONT_REGULAR },
	{ "9x15", 9, 15, 12, FONT_REGULAR },   { "8x13", 8, 13, 11, FONT_REGULAR },
	{ "7x14", 7, 14, 12, FONT_REGULAR },   { "7x13", 7, 13, 11, FONT_REGULAR },
	{ "6x13", 6, 13, 11, FONT_REGULAR },   { "6x12", 6, 12, 10, FONT_REGULAR },
	{ "6x10", 6, 10, 8, FONT_REGULAR },    { "6x9", 6, 9, 7, FONT_REGULAR },
	{ "5x8", 5, 8, 7, FONT_REGULAR },      { "5x7", 5, 7, 6, FONT_REGULAR },
	{ "4x6", 4, 6, 5, FONT_REGULAR },      { "9x18B", 9, 18, 14, FONT_BY_NAME },
	{ "9x15B", 9, 15, 12, FONT_BY_NAME },  { "8x13B", 8, 13, 11, FONT_BY_NAME },
	{ "7x14B", 7, 14, 12, FONT_BY_NAME },  { "7x13B", 7, 13, 11, FONT_BY_NAME },
	{ "6x13B", 6, 13, 11, FONT_BY_NAME },  { "unifont", 8, 16, 14, FONT_FALLBACK },
};

/* Where Debian, then Arch and Alpine, then Fedora keep them. */
static const char *const system_folders[] = {
	"/usr/share/fonts/X11/misc",
	"/usr/share/fonts/misc",
	"/usr/share/X11/fonts/misc",
};

struct font {
	uint8_t *file; /* unpacked, since FreeType would inflate it again for each glyph */
	struct FT_FaceRec_ *face;
	bool failed;
	struct {
		uint32_t code; /* 0 if the slot is free */
		struct glyph glyph;
	} cache[CACHED_GLYPHS];
};

struct fonts {
	const char *folder; /* NULL for the system's */
	struct FT_LibraryRec_ *library;
	struct font fonts[FONT_COUNT];
};

int font_find(const char *name, struct error *error)
{
	char names[FONT_COUNT * sizeof(", unifont")];
	size_t length = 0;

	for (int i = 0; i < FONT_COUNT; i++) {
		if (!strcasecmp(name, font_faces[i].name))
			return i;
		length += snprintf(names + length, sizeof(names) - length, "%s%s", i ? ", " : "",
				   font_faces[i].name);
	}
	return fail_at(error, -EINVAL, "font", "there is no font \"%s\"; use one of %s", name,
		       names);
}

static bool is_in_folder(const char *folder, unsigned int font, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s/%s.pcf.gz", folder, font_faces[font].name);
	return !access(path, R_OK);
}

static bool find_file(const struct fonts *fonts, unsigned int font, char path[PATH_MAX])
{
	if (fonts->folder)
		return is_in_folder(fonts->folder, font, path);
	for (size_t i = 0; i < ARRAY_SIZE(system_folders); i++)
		if (is_in_folder(system_folders[i], font, path))
			return true;
	return false;
}

const char *fonts_name(const struct fonts *fonts, size_t index)
{
	char path[PATH_MAX];

	for (unsigned int i = 0; i < FONT_COUNT; i++)
		if (find_file(fonts, i, path) && !index--)
			return font_faces[i].name;
	return NULL;
}

struct fonts *fonts_new_in(const char *folder)
{
	struct fonts *fonts = calloc(1, sizeof(*fonts));

	if (fonts)
		fonts->folder = folder;
	return fonts;
}

struct fonts *fonts_new(void)
{
	return fonts_new_in(NULL);
}

void fonts_free(struct fonts *fonts)
{
	if (!fonts)
		return;
#ifdef HAVE_FONTS
	FT_Done_FreeType(fonts->library);
#endif
	for (unsigned int i = 0; i < FONT_COUNT; i++)
		free(fonts->fonts[i].file);
	free(fonts);
}

#ifdef HAVE_FONTS

/* NULL if the file is damaged or too large. */
static uint8_t *unpack(const char *path, size_t *size)
{
	gzFile file = gzopen(path, "rbe");
	size_t capacity = 128u << 10;
	uint8_t *bytes = NULL, *grown;
	int count;

	*size = 0;
	do {
		capacity *= 2;
		grown = capacity <= FONT_MAX_BYTES ? realloc(bytes, capacity) : NULL;
		bytes = grown ? grown : bytes;
		count = grown ? gzread(file, bytes + *size, capacity - *size) : -1;
		*size += MAX(count, 0);
	} while (count > 0 && *size == capacity);

	if (gzclose(file) != Z_OK || count < 0) {
		free(bytes);
		return NULL;
	}
	return bytes;
}

static bool open_face(struct fonts *fonts, struct font *font, const char *path)
{
	size_t size;

	if (!fonts->library && FT_Init_FreeType(&fonts->library))
		return false;
	font->file = unpack(path, &size);
	if (font->file && !FT_New_Memory_Face(fonts->library, font->file, size, 0, &font->face) &&
	    !FT_Select_Charmap(font->face, FT_ENCODING_UNICODE) && !FT_Select_Size(font->face, 0))
		return true;
	FT_Done_Face(font->face);
	free(font->file);
	font->face = NULL;
	font->file = NULL;
	return false;
}

int fonts_load(struct fonts *fonts, unsigned int index, struct error *error)
{
	const struct font_face *face = &font_faces[index];
	const char *package = face->use == FONT_FALLBACK ? "xfonts-unifont" : "xfonts-base";
	struct font *font = &fonts->fonts[index];
	char path[PATH_MAX];

	if (font->face)
		return 0;
	font->failed = true;
	if (!find_file(fonts, index, path))
		return fail(error, -ENOTSUP, "the font %s is not installed; install the package %s",
			    face->name, package);
	if (!open_face(fonts, font, path))
		return fail(error, -ENOTSUP,
			    "the font file %.200s is damaged; install the package %s again", path,
			    package);
	font->failed = false;
	return 0;
}

static bool read_glyph(FT_Face face, unsigned int font, uint32_t code, struct glyph *glyph)
{
	FT_UInt index = FT_Get_Char_Index(face, code);
	FT_GlyphSlot slot = face->glyph;
	const FT_Bitmap *bitmap = &slot->bitmap;
	int left, top;

	if (!index || FT_Load_Glyph(face, index, FT_LOAD_DEFAULT) ||
	    bitmap->pixel_mode != FT_PIXEL_MODE_MONO)
		return false;
	*glyph = (struct glyph){ .font = font,
				 .width = CLAMP(slot->advance.x / 64, 0, GLYPH_MAX_WIDTH) };
	/* A mark without width reaches back over its base; give it a cell like any other. */
	left = glyph->width ? slot->bitmap_left : 0;
	top = (int)font_faces[font].ascent - slot->bitmap_top;

	for (int y = MAX(-top, 0); y < MIN((int)bitmap->rows, GLYPH_MAX_HEIGHT - top); y++)
		for (int x = MAX(-left, 0); x < MIN((int)bitmap->width, GLYPH_MAX_WIDTH - left);
		     x++)
			if (bitmap->buffer[y * bitmap->pitch + x / 8] & 0x80 >> x % 8)
				glyph->rows[top + y] |= 0x8000 >> (left + x);
	return true;
}

bool fonts_glyph(struct fonts *fonts, unsigned int index, uint32_t code, struct glyph *glyph)
{
	struct font *font = &fonts->fonts[index];
	unsigned int slot = code % CACHED_GLYPHS;
	struct error ignored;

	if (!code || font->failed || fonts_load(fonts, index, &ignored))
		return false;
	if (font->cache[slot].code != code) {
		if (!read_glyph(font->face, index, code, &font->cache[slot].glyph))
			return false;
		font->cache[slot].code = code;
	}
	*glyph = font->cache[slot].glyph;
	return true;
}

#endif
