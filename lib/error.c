// SPDX-License-Identifier: MIT
#include "lib/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The length of the well-formed UTF-8 character at text, or 0. */
static size_t character_length(const unsigned char *text)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t length = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
	uint32_t code = text[0] & (0x7f >> length);

	if (text[0] < 0x80)
		return 1;
	if (text[0] < 0xc0 || text[0] > 0xf4)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}
	if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		return 0;
	return length;
}

void make_printable(char *text)
{
	while (*text) {
		size_t length = character_length((const unsigned char *)text);

		if (!length || (unsigned char)*text < ' ' || *text == 0x7f) {
			*text = '?';
			length = 1;
		}
		text += length;
	}
}

__attribute__((format(printf, 3, 0))) static void fill(struct error *error, const char *place,
						       const char *format, va_list args)
{
	/* The arguments may point into the error itself. */
	struct error filled;

	snprintf(filled.place, sizeof(filled.place), "%s", place);
	vsnprintf(filled.text, sizeof(filled.text), format, args);
	make_printable(filled.place);
	make_printable(filled.text);
	*error = filled;
}

void error_format(struct error *error, const char *place, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fill(error, place, format, args);
	va_end(args);
}

void error_within(struct error *error, const char *format, ...)
{
	char place[2 * sizeof(error->place) + 1];
	size_t length;
	va_list args;

	va_start(args, format);
	vsnprintf(place, sizeof(error->place), format, args);
	va_end(args);

	length = strlen(place);
	if (length && error->place[0] && error->place[0] != '[')
		place[length++] = '.';
	memcpy(place + length, error->place, strlen(error->place) + 1);
	error_format(error, place, "%s", error->text);
}

const char *error_flatten(struct error *error)
{
	if (error->place[0])
		error_format(error, "", "%s: %s", error->place, error->text);
	return error->text;
}

void warn_at(struct warnings *warnings, const char *place, const char *format, ...)
{
	va_list args;

	if (warnings->count == WARNINGS_MAX)
		return;
	va_start(args, format);
	fill(&warnings->items[warnings->count++], place, format, args);
	va_end(args);
}
