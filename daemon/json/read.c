// SPDX-License-Identifier: MIT
#include "daemon/json/json.h"
#include "daemon/json/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define QUOTED_MAX 40

/* jansson's words for a syntax error start with these. */
static const struct {
	const char *start, *cause;
} syntax_errors[] = {
	{ "'}' expected", "a comma or a closing } is missing before this" },
	{ "']' expected", "a comma or a closing ] is missing before this" },
	{ "':' expected", "a colon is missing before this" },
	{ "string or '}' expected", "a key in double quotes belongs here" },
	{ "unexpected token", "a value belongs here" },
	{ "end of file expected",
	  "more follows the end of the JSON; remove it, or an extra bracket" },
	{ "invalid escape", "an unknown escape; write a backslash as \\\\" },
	{ "control character", "a control character within text; write a tab as \\t" },
	{ "invalid token",
	  "this is not JSON; text needs double quotes, a number has no leading zero, "
	  "and true and false are in lower case" },
};

static bool is_in_word(char byte)
{
	return isalnum((unsigned char)byte) || (byte && strchr("+-._", byte));
}

/* jansson tells where the token at fault ends. */
static size_t token_start(const char *plain, size_t end)
{
	size_t start = end ? end - 1 : 0;

	if (plain[start] == '"') {
		while (start > 0 && (plain[--start] != '"' || (start && plain[start - 1] == '\\')))
			continue;
		return start;
	}
	while (start > 0 && (plain[start] & 0xc0) == 0x80)
		start--;
	while (start > 0 && is_in_word(plain[start]) && is_in_word(plain[start - 1]))
		start--;
	return start;
}

static const char *syntax_cause(const char *plain, size_t start, const json_error_t *fault)
{
	const char *token = plain + start;

	if (token[0] == '\'')
		return "a single quote; JSON takes the double quote \" only";
	if (token[0] == '`')
		return "a Markdown code fence; remove the lines with ```";
	if (strncmp(token, "NaN", 3) == 0 || strncmp(token + (token[0] == '-'), "Inf", 3) == 0)
		return "JSON has no NaN or Infinity; give a number, or leave the key out";
	if (token[0] == '#')
		return "a comment starts with //, not #, and text needs double quotes";
	if (token[0] == '0' && tolower((unsigned char)token[1]) == 'x')
		return "a hexadecimal number needs double quotes, as in \"0x20\"";
	if (start >= 2 && isdigit((unsigned char)token[0]) && token[-1] == ',' &&
	    isdigit((unsigned char)token[-2]) && strncmp(fault->text, "string", 6) == 0)
		return "a comma within a number; write a decimal point, and no thousands separator";
	for (size_t i = 0; i < ARRAY_SIZE(syntax_errors); i++) {
		if (strncmp(fault->text, syntax_errors[i].start, strlen(syntax_errors[i].start)) ==
		    0)
			return syntax_errors[i].cause;
	}
	return fault->text;
}

static int explain(const struct text *text, const char *plain, const json_error_t *fault,
		   struct error *error)
{
	size_t end = MIN((size_t)fault->position, text->size);
	size_t start = token_start(plain, end);

	switch (json_error_code(fault)) {
	case json_error_invalid_utf8:
		return text_fail_encoding(text, end, error);
	case json_error_duplicate_key:
		return text_fail(text, start, error, "duplicate key %.*s; keep only one of the two",
				 (int)MIN(end - start, QUOTED_MAX), plain + start);
	case json_error_null_character:
	case json_error_null_byte_in_key:
		return text_fail(text, start, error, "text cannot hold a NUL (\\u0000); remove it");
	case json_error_numeric_overflow:
		return text_fail(text, start, error, "this number is too large");
	default:
		return text_fail(text, start, error, "%s", syntax_cause(plain, start, fault));
	}
}

/* Whether the parser was content until the last token, and that may be half of a good one. */
static bool ran_out(const struct text *text, const char *plain, const json_error_t *fault)
{
	size_t rest = text->size - MIN((size_t)fault->position, text->size);

	if (json_error_code(fault) == json_error_premature_end_of_input)
		return true;
	if (strchr("}]", plain[text->size - 1]))
		return false;
	return rest <= (json_error_code(fault) == json_error_invalid_utf8 ? 3 : 0);
}

/* Input that ends too soon is -ENODATA. */
static int parse(const struct text *text, char *plain, json_t **value, struct error *error)
{
	json_error_t fault;
	bool is_open;
	int code = text_tidy(text, plain, &is_open, error);

	if (code)
		return code;
	if (strspn(plain, " \t\r\n") == text->size) {
		text_fail(text, text->size, error, "it is empty, with no JSON in it");
		return -ENODATA;
	}
	*value = json_loadb(plain, text->size, JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &fault);
	if (*value)
		return 0;
	if (!fault.text[0] || json_error_code(&fault) == json_error_out_of_memory)
		return fail_no_memory(error);
	if (!is_open || !ran_out(text, plain, &fault))
		return explain(text, plain, &fault, error);
	text_fail(text, text->size, error,
		  "the JSON is cut short: it ends before a closing quote, bracket or */");
	return -ENODATA;
}

static int decode_and_parse(const void *bytes, size_t size, json_t **value, struct error *error)
{
	struct text text;
	char *plain = NULL;
	int code = text_decode(bytes, size, &text, error);

	*value = NULL;
	if (!code) {
		plain = malloc(text.size + 1);
		if (plain)
			code = parse(&text, memcpy(plain, text.bytes, text.size + 1), value, error);
		else
			code = fail_no_memory(error);
	}
	free(plain);
	free(text.bytes);
	return code;
}

int json_read(const void *bytes, size_t size, json_t **value, struct error *error)
{
	int code = decode_and_parse(bytes, size, value, error);

	return code == -ENODATA ? -EINVAL : code;
}

bool json_is_cut_short(const void *bytes, size_t size)
{
	struct error error;
	json_t *value;
	int code = decode_and_parse(bytes, size, &value, &error);

	json_decref(value);
	return code == -ENODATA;
}
