/* SPDX-License-Identifier: MIT */
/* The steps of json_read(). Decoding serves other text files too. */
#pragma once

#include "lib/error.h"

#include <stdbool.h>

/* UTF-8 unless it was saved in a code page, with a NUL after the last byte. */
struct text {
	char *bytes;
	size_t size;
};

/* Drops byte-order marks and padding. The caller frees text->bytes, also after a failure. */
int text_decode(const void *bytes, size_t size, struct text *text, struct error *error);

/* Puts the line and column of a byte before the cause, and gives -EINVAL. */
int text_fail(const struct text *text, size_t offset, struct error *error, const char *format, ...)
	PRINTF_LIKE(4);

/*
 * Blanks comments and trailing commas in `plain`, a copy of the text's bytes, and holds the text
 * to the limits. *is_open says that it ends inside something.
 */
int text_tidy(const struct text *text, char *plain, bool *is_open, struct error *error);

/* Fails for a byte that is not UTF-8. */
int text_fail_encoding(const struct text *text, size_t offset, struct error *error);
