// SPDX-License-Identifier: MIT
#include "daemon/json/json.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

struct lamp {
	bool given;
	unsigned int level;
	unsigned int tag_count;
	unsigned int *tags;
};

struct sample {
	bool on;
	unsigned int count, scan, address, cpu, mode;
	double gamma, ohm;
	char name[8];
	struct line pin;
	struct lamp lamp;
	unsigned int row_count;
	struct line rows[2];
	unsigned int lamp_count;
	struct lamp *lamps;
};

#define FIELD(field) SETTING_FIELD(struct sample, field)

static const struct setting lamp_settings[] = {
	{ "level", .type = SETTING_UINT, SETTING_FIELD(struct lamp, level), .max = 9,
	  .fallback = 3 },
	{ "tags", .type = SETTING_UINT, SETTING_HEAP,
	  SETTING_POINTER(struct lamp, tags, tag_count, 4) },
	{ 0 },
};

static const struct setting table[] = {
	{ "count", "Count", "How many.", SETTING_UINT, SETTING_REQUIRED, FIELD(count), .min = 1,
	  .max = 256 },
	{ "on", .type = SETTING_BOOL, SETTING_ADVANCED, FIELD(on), .fallback = true },
	{ "scan", .type = SETTING_UINT, FIELD(scan), .values = (const unsigned int[]){ 2, 4, 8, 0 },
	  .fallback = 8 },
	{ "address", .type = SETTING_UINT, SETTING_HEX, FIELD(address), .max = 0x7f },
	{ "cpu", .type = SETTING_UINT, SETTING_OPTIONAL, FIELD(cpu) },
	{ "mode", .type = SETTING_CHOICE, FIELD(mode),
	  .choices = (const char *const[]){ "hold", "blank", NULL } },
	{ "gamma", .type = SETTING_NUMBER, FIELD(gamma), .min = 0.1, .max = 5, .fallback = 2.5 },
	{ "ohm", .type = SETTING_NUMBER, SETTING_OPTIONAL, FIELD(ohm) },
	{ "name", .type = SETTING_TEXT, FIELD(name), .fallback_text = "default" },
	{ "pin", .type = SETTING_LINE, FIELD(pin) },
	{ "lamp", .type = SETTING_GROUP, SETTING_GIVEN, FIELD(lamp), .members = lamp_settings },
	{ "rows", .type = SETTING_LINE, SETTING_ARRAY(struct sample, rows, row_count) },
	{ "lamps", .type = SETTING_GROUP, SETTING_HEAP,
	  SETTING_POINTER(struct sample, lamps, lamp_count, 3), .members = lamp_settings },
	{ 0 },
};

static struct sample sample;
static struct error error;

static void set_up(void)
{
	setting_defaults(table, &sample);
}

static void tear_down(void)
{
	setting_release(table, &sample);
}

TestSuite(settings, .init = set_up, .fini = tear_down);

/* In these tests ' stands for ". */
static json_t *load(const char *quoted)
{
	char text[512];
	json_t *value;

	snprintf(text, sizeof(text), "%s", quoted);
	for (char *at = text; (at = strchr(at, '\''));)
		*at = '"';
	value = json_loads(text, JSON_ALLOW_NUL, NULL);
	cr_assert(value, "%s", text);
	return value;
}

static int read_sample(const char *text)
{
	json_t *object = load(text);
	int code = settings_from_json(table, object, &sample, &error);

	json_decref(object);
	return code;
}

static void expect_json(json_t *value, const char *text)
{
	json_t *expected = load(text);

	cr_expect(json_equal(value, expected), "got %s", json_dumps(value, 0));
	json_decref(expected);
}

static void expect_sample(const char *text)
{
	json_t *object = settings_to_json(table, &sample);

	expect_json(object, text);
	json_decref(object);
}

Test(settings, absent_keys_keep_their_defaults)
{
	cr_assert_eq(read_sample("{'count': 1}"), 0);
	cr_expect(isnan(sample.ohm) && sample.cpu == SETTING_UNSET && !sample.lamp.given);
	expect_sample(
		"{'count': 1, 'on': true, 'scan': 8, 'address': 0, 'mode': 'hold', 'gamma': 2.5,"
		"'name': 'default', 'rows': [], 'lamps': []}");
}

Test(settings, reads_every_type_as_people_write_it)
{
	cr_assert_eq(
		read_sample(
			"{'count': 4.0, 'on': false, 'scan': '4', 'address': '0X2a', 'cpu': '010',"
			"'mode': 'BLANK', 'gamma': 1, 'ohm': 720, 'name': 'ab', 'pin': 'GPIO17',"
			"'lamp': {}, 'rows': [0, '23'], 'lamps': [{'tags': [1, 2]}, {'level': 0}]}"),
		0, "%s", error.text);
	cr_expect_arr_eq(sample.name, "ab\0\0\0\0\0", sizeof(sample.name));
	expect_sample(
		"{'count': 4, 'on': false, 'scan': 4, 'address': 42, 'cpu': 10, 'mode': 'blank',"
		"'gamma': 1.0, 'ohm': 720.0, 'name': 'ab', 'pin': 'GPIO17',"
		"'lamp': {'level': 3, 'tags': []}, 'rows': [0, 23],"
		"'lamps': [{'level': 3, 'tags': [1, 2]}, {'level': 0, 'tags': []}]}");
}

Test(settings, a_second_reading_replaces_lists_and_leaves_the_rest)
{
	cr_assert_eq(
		read_sample("{'count': 1, 'scan': 2, 'rows': [1, 2], 'lamps': [{'tags': [1]}]}"),
		0);
	cr_assert_eq(read_sample("{'count': 2, 'rows': ['A'], 'lamps': []}"), 0);
	cr_expect(sample.scan == 2 && sample.row_count == 1 && !sample.rows[1].wired);
	cr_expect(sample.lamp_count == 0 && !sample.lamps);
}

Test(settings, errors_give_place_fault_and_remedy)
{
	static const char *const cases[][3] = {
		{ "[]", "", "must be an object in { }, not a list" },
		{ "{}", "count", "is missing; add \"count\". How many" },
		{ "{'cuont': 1}", "cuont", "unknown key \"cuont\"; did you mean \"count\"?" },
		{ "{'count': 0}", "count", "must be a whole number from 1 to 256, not 0" },
		{ "{'count': 1.5}", "count", "from 1 to 256, not 1.5" },
		{ "{'count': 4294967297}", "count", "from 1 to 256, not 4294967297" },
		{ "{'count': '4 chips'}", "count", "from 1 to 256, not the text \"4 chips\"" },
		{ "{'count': null}", "count", "from 1 to 256, not null" },
		{ "{'count': 1, 'cpu': -1}", "cpu", "from 0 to 4294967294, not -1" },
		{ "{'count': 1, 'cpu': '0x'}", "cpu", "not the text \"0x\"" },
		{ "{'count': 1, 'scan': 3}", "scan", "must be 2, 4 or 8, not 3" },
		{ "{'count': 1, 'address': '0x80'}", "address",
		  "from 0x00 to 0x7F, not 0x80 (128)" },
		{ "{'count': 1, 'on': 1}", "on", "must be true or false, not 1" },
		{ "{'count': 1, 'gamma': 9}", "gamma", "must be a number from 0.1 to 5, not 9" },
		{ "{'count': 1, 'ohm': -1}", "ohm", "must be a number of at least 0, not -1" },
		{ "{'count': 1, 'mode': 'blnk'}", "mode", "did you mean \"blank\"?" },
		{ "{'count': 1, 'mode': 1}", "mode", "must be one of hold, blank, not 1" },
		{ "{'count': 1, 'name': '12345678'}", "name",
		  "too long at 8 bytes; the limit is 7" },
		{ "{'count': 1, 'name': 'a\\u0000'}", "name", "cannot hold a NUL" },
		{ "{'count': 1, 'pin': ''}", "pin", "must be a GPIO line's offset" },
		{ "{'count': 1, 'rows': 1}", "rows", "must be a list in [ ], not 1" },
		{ "{'count': 1, 'rows': [1, 2, 3]}", "rows", "has 3 items; the limit is 2" },
		{ "{'count': 1, 'rows': [1, -1]}", "rows[1]",
		  "from 0 to 65535, or its name, not -1" },
		{ "{'count': 1, 'lamps': [{}, {'tags': [1, true]}]}", "lamps[1].tags[1]",
		  "not true" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		cr_assert_eq(read_sample(cases[i][0]), -EINVAL, "%s", cases[i][0]);
		cr_expect_str_eq(error.place, cases[i][1]);
		cr_expect(strstr(error.text, cases[i][2]), "%s: %s", cases[i][0], error.text);
	}
}

Test(settings, the_schema_has_what_a_form_needs_in_the_tables_order)
{
	json_t *schema = settings_schema(table), *keys = json_object_get(schema, "properties"),
	       *value;
	const struct setting *row = table;
	const char *key;

	json_object_foreach(keys, key, value)
		cr_expect_str_eq(key, row++->key);
	cr_expect_null(row->key);
	expect_json(json_object_get(schema, "required"), "['count']");
	expect_json(
		json_object_get(keys, "count"),
		"{'title': 'Count', 'description': 'How many.', 'type': 'integer', 'minimum': 1, 'maximum': 256}");
	expect_json(json_object_get(keys, "on"),
		    "{'type': 'boolean', 'default': true, 'x-advanced': true}");
	expect_json(json_object_get(keys, "scan"),
		    "{'type': 'integer', 'default': 8, 'enum': [2, 4, 8]}");
	expect_json(json_object_get(keys, "ohm"), "{'type': 'number', 'minimum': 0.0}");
	cr_expect(json_is_true(json_object_get(json_object_get(keys, "address"), "x-hex")));
	cr_expect(json_is_true(json_object_get(json_object_get(keys, "pin"), "x-line")));
	json_decref(schema);
}
