// SPDX-License-Identifier: MIT
#include "daemon/json/json.h"

#include <criterion/criterion.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

static const char sample[] =
	"{\r\n\t\"name\": \"Gleis \u00e4 \u201cb\u201d \U0001f686 \\\" // \\u00e4 \\ud83d\\ude86\",\r\n"
	"\t\"list\": [1, -2.5e+1, true, null, {\"a\": false}]\r\n}";

static size_t encode(const char *text, const char *encoding, char *out, size_t room)
{
	iconv_t converter = iconv_open(encoding, "UTF-8");
	char *in = (char *)text, *at = out;
	size_t left = strlen(text);

	cr_assert_eq(iconv(converter, &in, &left, &at, &room), 0);
	iconv_close(converter);
	return at - out;
}

static void expect_value(const void *bytes, size_t size, const char *clean)
{
	json_t *value, *expected = json_loads(clean, JSON_DECODE_ANY, NULL);
	struct error error;

	cr_assert_eq(json_read(bytes, size, &value, &error), 0, "%s: %s", clean, error.text);
	cr_expect(json_equal(value, expected), "%s", clean);
	json_decref(value);
	json_decref(expected);
}

static void expect_fault(const void *bytes, size_t size, const char *start)
{
	struct error error;
	json_t *value;

	cr_assert_eq(json_read(bytes, size, &value, &error), -EINVAL, "%s", start);
	cr_expect_null(value);
	cr_expect(strncmp(error.text, start, strlen(start)) == 0, "wanted '%s', got '%s'", start,
		  error.text);
}

static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE" };

Test(json_read, reads_every_unicode_form_with_or_without_a_mark)
{
	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++) {
		char bytes[1024];
		size_t mark = encode("\ufeff", encodings[i], bytes, sizeof(bytes));
		size_t size = encode(sample, encodings[i], bytes + mark, sizeof(bytes) - mark);

		expect_value(bytes, mark + size, sample);
		expect_value(bytes + mark, size, sample);
	}
}

Test(json_read, knows_every_cut_for_what_it_is)
{
	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++) {
		char bytes[1024];
		size_t size = encode(sample, encodings[i], bytes, sizeof(bytes));

		cr_expect_not(json_is_cut_short(bytes, size));
		for (size_t cut = 0; cut + 4 <= size; cut++) {
			char padded[1024] = { 0 };

			cr_expect(json_is_cut_short(bytes, cut), "%s at %zu", encodings[i], cut);
			if (i == 0)
				cr_expect(json_is_cut_short(memcpy(padded, bytes, cut), size));
		}
	}
	cr_expect(json_is_cut_short("\xef\xbb", 2));
	cr_expect(json_is_cut_short("{ /", 3));
}

Test(json_read, takes_comments_trailing_commas_and_pasted_spaces)
{
	static const char *const cases[][2] = {
		{ "// top\n{\"a\": 1 /* \" [ */, // \xe4\r\"b\": \"/*\"} // end",
		  "{\"a\": 1, \"b\": \"/*\"}" },
		{ "{\"a\": [1, 2, ], \"b\": \",]\", /* c */ }", "{\"a\": [1, 2], \"b\": \",]\"}" },
		{ "{\u00a0\"a\"\u00a0:\u200b\"\u00a0\"}\x1a", "{\"a\": \"\u00a0\"}" },
		{ "[\"\\\\\", 1]", "[\"\\\\\", 1]" },
		{ "7", "7" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		expect_value(cases[i][0], strlen(cases[i][0]), cases[i][1]);
}

Test(json_read, gives_line_column_and_cause)
{
	static const char *const cases[][2] = {
		{ "{\r\n \u201ca\u201d: 1}", "line 2, column 2: a typographic" },
		{ "{\"a\u201d: \"b\"}", "line 1, column 4: a typographic" },
		{ "{\"a\": \"b\u201d,\n\"c\": 1}", "line 1, column 9: a typographic" },
		{ "{\"a\": \"b\u201d}", "line 1, column 9: a typographic" },
		{ "{\r\"a\": \"M\xfcnchen\"}", "line 2, column 8: byte 0xFC is not UTF-8" },
		{ "{\"a\": \"caf\xe9\"}", "line 1, column 11: byte 0xE9 is not UTF-8" },
		{ "{\x93\x61\x94: 1}", "line 1, column 2: byte 0x93 is not UTF-8" },
		{ "{/* \u00e4 */\"a\": 1, \"a\": 2}", "line 1, column 17: duplicate key \"a\"" },
		{ "{\"a\": 1\n \"b\": 2}", "line 2, column 2: a comma or a closing }" },
		{ "{\"a\": [1, 2}", "line 1, column 12: a comma or a closing ]" },
		{ "{\"a\" 1}", "line 1, column 6: a colon" },
		{ "{\"a\": \"b,\n\"c\": 1}", "line 1, column 7: this text has no closing quote" },
		{ "{\"a: \"b\"}", "line 1, column 7: a quote or a comma" },
		{ "{'a': 1}", "line 1, column 2: a single quote" },
		{ "{key: 1}", "line 1, column 2: a key in double quotes" },
		{ "# note\n{}", "line 1, column 1: a comment starts with //" },
		{ "[0x20]", "line 1, column 2: a hexadecimal number" },
		{ "{\"a\": 2,2}", "line 1, column 9: a comma within a number" },
		{ "```json\n{}\n```", "line 1, column 1: a Markdown code fence" },
		{ "[NaN]", "line 1, column 2: JSON has no NaN" },
		{ "[-Infinity]", "line 1, column 2: JSON has no NaN or Infinity" },
		{ "[True]", "line 1, column 2: this is not JSON" },
		{ "[,]", "line 1, column 2: a value belongs here" },
		{ "[1,,]", "line 1, column 5: a value belongs here" },
		{ "[\"C:\\dir\"]", "line 1, column 6: an unknown escape" },
		{ "[\"a\\u0000\"]", "line 1, column 2: text cannot hold a NUL" },
		{ "[1e999]", "line 1, column 2: this number is too large" },
		{ "{} {}", "line 1, column 4: more follows the end" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		expect_fault(cases[i][0], strlen(cases[i][0]), cases[i][1]);
		cr_expect_not(json_is_cut_short(cases[i][0], strlen(cases[i][0])), "%s",
			      cases[i][0]);
	}
	expect_fault("", 0, "line 1, column 1: it is empty");
	expect_fault("{\n\"a\": [1", 9, "line 2, column 8: the JSON is cut short");
	expect_fault("[1,\0 2]", 7, "line 1, column 4: a NUL byte");
	expect_fault("[\0\"\0\0\xdc\"\0]\0", 10,
		     "line 1, column 3: this character is not valid UTF-16");
}

static char *repeat(const char *piece, size_t count)
{
	char *text = malloc(count * strlen(piece) + 2), *at = stpcpy(text, "[");

	while (count--)
		at = stpcpy(at, piece);
	return text;
}

Test(json_read, refuses_what_is_past_a_limit)
{
	char *many = repeat("0,", JSON_MAX_VALUES), *heavy = repeat("{},", JSON_MAX_CONTAINERS);
	char deepest[2 * JSON_MAX_DEPTH + 1] = "";

	memset(deepest, '[', JSON_MAX_DEPTH);
	memset(deepest + JSON_MAX_DEPTH, ']', JSON_MAX_DEPTH);
	expect_value(deepest, strlen(deepest), deepest);
	deepest[JSON_MAX_DEPTH] = '[';
	expect_fault(deepest, strlen(deepest), "line 1, column 33: too many levels of nesting");
	expect_fault(many, strlen(many), "line 1, column 4000001: too many values");
	expect_fault(heavy, strlen(heavy), "line 1, column 899999: too many lists and objects");
	free(many);
	free(heavy);
}
