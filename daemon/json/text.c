// SPDX-License-Identifier: MIT
#include "daemon/json/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define UTF8_MARK "\xef\xbb\xbf"
#define DOS_END_OF_FILE 0x1a

struct encoding {
	unsigned int unit_size;
	bool big_endian;
};

static bool is_continuation(char byte)
{
	return (byte & 0xc0) == 0x80;
}

int text_fail(const struct text *text, size_t offset, struct error *error, const char *format, ...)
{
	char cause[sizeof(error->text)];
	size_t line = 1, column = 1;
	va_list args;

	for (const char *at = text->bytes; at < text->bytes + offset; at++) {
		if (at[0] == '\n' || (at[0] == '\r' && at[1] != '\n')) {
			line++;
			column = 1;
		} else if (!is_continuation(*at)) {
			column++;
		}
	}
	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	return fail(error, -EINVAL, "line %zu, column %zu: %s", line, column, cause);
}

int text_fail_encoding(const struct text *text, size_t offset, struct error *error)
{
	return text_fail(
		text, offset, error,
		"byte 0x%02X is not UTF-8, so the encoding may be a legacy code page such as "
		"Windows-1252; save it as UTF-8",
		(unsigned char)text->bytes[offset]);
}

static uint32_t unit_at(const uint8_t *bytes, struct encoding encoding)
{
	uint32_t unit = 0;

	for (unsigned int i = 0; i < encoding.unit_size; i++)
		unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit_size - 1 - i];
	return unit;
}

/* Our files start with a mark or with ASCII, so the first unit tells. */
static struct encoding detect_encoding(const uint8_t *bytes, size_t size)
{
	static const struct encoding wide[] = {
		{ 4, false }, { 4, true }, { 2, false }, { 2, true }
	};

	for (size_t i = 0; i < ARRAY_SIZE(wide); i++) {
		uint32_t first = size >= wide[i].unit_size ? unit_at(bytes, wide[i]) : 0;

		if (first == 0xfeff || (first > 0 && first < 0x80))
			return wide[i];
	}
	return (struct encoding){ .unit_size = 1 };
}

static void append_utf8(struct text *text, uint32_t code)
{
	static const uint8_t lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	unsigned int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	text->bytes[text->size++] = (char)(lead[more] | code >> 6 * more);
	while (more--)
		text->bytes[text->size++] = (char)(0x80 | (code >> 6 * more & 0x3f));
}

/* A character that is cut in two at the end is dropped: the parser finds the text cut short. */
static int convert(const uint8_t *bytes, size_t size, struct encoding encoding, struct text *text,
		   struct error *error)
{
	size_t units = size / encoding.unit_size;

	for (size_t i = 0; i < units; i++) {
		uint32_t code = unit_at(bytes + i * encoding.unit_size, encoding);

		if (code >= 0xd800 && code < 0xdc00) {
			uint32_t low;

			if (++i == units)
				break;
			low = unit_at(bytes + i * encoding.unit_size, encoding);
			if (low >= 0xdc00 && low < 0xe000)
				code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
		}
		if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) {
			text->bytes[text->size] = '\0';
			return text_fail(text, text->size, error,
					 "this character is not valid UTF-%u; save it as UTF-8",
					 8 * encoding.unit_size);
		}
		append_utf8(text, code);
	}
	return 0;
}

/* A power cut can leave a file's last blocks as zeros. */
static void trim(struct text *text)
{
	size_t start = 0;

	while (text->size && (text->bytes[text->size - 1] == '\0' ||
			      text->bytes[text->size - 1] == DOS_END_OF_FILE))
		text->size--;
	if (text->size < strlen(UTF8_MARK) && memcmp(text->bytes, UTF8_MARK, text->size) == 0)
		text->size = 0;
	text->bytes[text->size] = '\0';
	while (strncmp(text->bytes + start, UTF8_MARK, strlen(UTF8_MARK)) == 0)
		start += strlen(UTF8_MARK);
	if (start) {
		text->size -= start;
		memmove(text->bytes, text->bytes + start, text->size + 1);
	}
}

int text_decode(const void *bytes, size_t size, struct text *text, struct error *error)
{
	struct encoding encoding = detect_encoding(bytes, size);

	/* Two bytes of UTF-16 make at most three of UTF-8. */
	*text = (struct text){ malloc(size + (encoding.unit_size == 2 ? size / 2 : 0) + 1), 0 };
	if (!text->bytes)
		return fail_no_memory(error);
	if (encoding.unit_size > 1) {
		int code = convert(bytes, size, encoding, text, error);

		if (code)
			return code;
	} else if (size) {
		memcpy(text->bytes, bytes, size);
		text->size = size;
	}
	trim(text);
	return 0;
}
