// SPDX-License-Identifier: MIT
/* One pass before jansson's. It only ever blanks bytes, so offsets stay those of the text. */
#include "daemon/json/json.h"
#include "daemon/json/text.h"

#include <string.h>

#define STRAY_NUL "a NUL byte, which JSON cannot hold; remove it"

struct scan {
	const struct text *text;
	struct error *error;
	char *plain, *at, *end;
	char *last; /* the last byte that was neither space nor comment */
	bool comma_follows_value;
	bool is_open;
	int depth;
	size_t values, containers;
};

static const char *const typographic_quotes[] = {
	"\u201c", "\u201d", "\u201e", "\u2018", "\u2019", "\u00ab", "\u00bb", NULL,
};

/* These come along when text is copied from a web page. */
static const char *const wide_spaces[] = {
	"\u00a0", "\u2009", "\u200b", "\u202f", "\u3000", "\ufeff", NULL,
};

/* The length of the character at `at` if it is one of these, or 0. */
static size_t match(const char *at, const char *const *characters)
{
	for (; *characters; characters++) {
		if (strncmp(at, *characters, strlen(*characters)) == 0)
			return strlen(*characters);
	}
	return 0;
}

static int fail_here(struct scan *scan, const char *at, const char *cause)
{
	return text_fail(scan->text, at - scan->plain, scan->error, "%s", cause);
}

static int fail_typographic(struct scan *scan, const char *at)
{
	return fail_here(scan, at,
			 "a typographic (curly) quote; use the straight quote \" instead");
}

static int fail_limit(struct scan *scan, const char *what, int limit)
{
	return text_fail(scan->text, scan->at - scan->plain, scan->error,
			 "too many %s; the limit is %d", what, limit);
}

static void blank(struct scan *scan, size_t length)
{
	memset(scan->at, ' ', length);
	scan->at += length;
}

/* A typographic quote within a string that looks as if it was meant to end it, or NULL. */
static const char *find_false_end(const char *start, const char *stop)
{
	for (const char *at = start; at < stop; at++) {
		size_t length = match(at, typographic_quotes);

		if (length && strchr(",:}]\r\n", at[length + strspn(at + length, " \t")]))
			return at;
	}
	return NULL;
}

/* The string that starts here has no proper end at `stop`. */
static int explain_string(struct scan *scan, const char *stop)
{
	const char *false_end = find_false_end(scan->at, stop);

	if (stop == scan->end && !(false_end && strchr("}]", stop[-1]))) {
		scan->is_open = true;
		scan->at = scan->end;
		return 0;
	}
	if (false_end)
		return fail_typographic(scan, false_end);
	if (*stop == '\0')
		return fail_here(scan, stop, STRAY_NUL);
	if (*stop == '"')
		return fail_here(scan, stop + 1,
				 "a quote or a comma is missing before this; within text, write a "
				 "quote as \\\"");
	return fail_here(scan, scan->at,
			 "this text has no closing quote on its line; add one, or write a line "
			 "break as \\n");
}

static int skip_string(struct scan *scan)
{
	char *at = scan->at + 1;

	for (;;) {
		at += strcspn(at, "\"\\\r\n");
		if (*at != '\\')
			break;
		at += at[1] ? 2 : 1;
	}
	if (*at != '"' || !(strchr(",:}] \t\r\n/", at[1]) || match(at + 1, wide_spaces)))
		return explain_string(scan, at);
	scan->last = at;
	scan->at = at + 1;
	return 0;
}

static void skip_comment(struct scan *scan)
{
	char *close;

	if (scan->at[1] == '/') {
		blank(scan, strcspn(scan->at, "\r\n"));
		return;
	}
	close = memmem(scan->at + 2, scan->end - scan->at - 2, "*/", 2);
	if (!close)
		scan->is_open = true;
	blank(scan, (close ? close + 2 : scan->end) - scan->at);
}

static int skip_non_ascii(struct scan *scan)
{
	size_t length = match(scan->at, wide_spaces);

	if (match(scan->at, typographic_quotes))
		return fail_typographic(scan, scan->at);
	if (length)
		blank(scan, length);
	else
		scan->last = scan->at++;
	return 0;
}

static int note_punctuation(struct scan *scan)
{
	switch (*scan->at) {
	case '{':
	case '[':
		if (++scan->depth > JSON_MAX_DEPTH)
			return fail_limit(scan, "levels of nesting", JSON_MAX_DEPTH);
		if (++scan->containers > JSON_MAX_CONTAINERS)
			return fail_limit(scan, "lists and objects", JSON_MAX_CONTAINERS);
		break;
	case '}':
	case ']':
		scan->depth--;
		if (scan->last && *scan->last == ',' && scan->comma_follows_value)
			*scan->last = ' ';
		break;
	case ',':
		if (++scan->values >= JSON_MAX_VALUES)
			return fail_limit(scan, "values", JSON_MAX_VALUES);
		scan->comma_follows_value = scan->last && *scan->last != '[' && *scan->last != '{';
		break;
	case '\0':
		return fail_here(scan, scan->at, STRAY_NUL);
	}
	scan->last = scan->at++;
	return 0;
}

int text_tidy(const struct text *text, char *plain, bool *is_open, struct error *error)
{
	struct scan scan = { text, error, plain, .at = plain, .end = plain + text->size };
	int code = 0;

	while (!code && scan.at < scan.end) {
		char byte = *scan.at;

		if (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t')
			scan.at++;
		else if (byte == '"')
			code = skip_string(&scan);
		else if (byte == '/' && (scan.at[1] == '/' || scan.at[1] == '*'))
			skip_comment(&scan);
		else if (byte & 0x80)
			code = skip_non_ascii(&scan);
		else
			code = note_punctuation(&scan);
	}
	*is_open = scan.is_open || scan.depth > 0;
	return code;
}
