// SPDX-License-Identifier: MIT
#include "daemon/json/json.h"
#include "lib/nearest.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int refuse(json_t *value, const char *wanted, struct error *error)
{
	static const char *const kinds[] = {
		[JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list", [JSON_TRUE] = "true",
		[JSON_FALSE] = "false",	     [JSON_NULL] = "null",
	};

	if (json_is_string(value))
		return fail(error, -EINVAL, "must be %s, not the text \"%.40s\"", wanted,
			    json_string_value(value));
	if (json_is_number(value))
		return fail(error, -EINVAL, "must be %s, not %.15g", wanted,
			    json_number_value(value));
	return fail(error, -EINVAL, "must be %s, not %s", wanted,
		    value ? kinds[json_typeof(value)] : "nothing");
}

/* From 4, 4.0, "4" or "0x4"; else NAN. */
static double whole_number(json_t *value)
{
	const char *text = json_string_value(value);
	double number = json_number_value(value);
	size_t digits;
	bool hex;

	if (json_is_number(value))
		return number == floor(number) ? number : NAN;
	if (!text)
		return NAN;
	text += strspn(text, " ");
	hex = strncasecmp(text, "0x", 2) == 0;
	text += hex ? 2 : 0;
	digits = strspn(text, hex ? "0123456789abcdefABCDEF" : "0123456789");
	if (!digits || text[digits + strspn(text + digits, " ")])
		return NAN;
	return (double)strtoull(text, NULL, hex ? 16 : 10);
}

static void describe_uint(const struct setting *setting, char *text, size_t size)
{
	bool hex = setting->flags & SETTING_HEX;
	size_t used = 0;

	snprintf(text, size,
		 hex ? "a whole number from 0x%02X to 0x%02X" : "a whole number from %u to %u",
		 (unsigned int)setting->min, (unsigned int)setting_max(setting));
	for (const unsigned int *at = setting->values; at && *at && used < size; at++) {
		const char *joint = at[1] ? ", " : " or ";

		used += snprintf(text + used, size - used, hex ? "%s0x%02X" : "%s%u",
				 used ? joint : "", *at);
	}
}

static int read_uint(const struct setting *setting, json_t *value, unsigned int *field,
		     struct error *error)
{
	double number = whole_number(value);
	char wanted[256];

	if (setting_allows(setting, number)) {
		*field = (unsigned int)number;
		return 0;
	}
	describe_uint(setting, wanted, sizeof(wanted));
	if (setting->flags & SETTING_HEX && number >= 0 && number <= UINT32_MAX)
		return fail(error, -EINVAL, "must be %s, not 0x%02X (%.0f)", wanted,
			    (unsigned int)number, number);
	return refuse(value, wanted, error);
}

static int read_number(const struct setting *setting, json_t *value, double *field,
		       struct error *error)
{
	char wanted[80];

	if (json_is_number(value) && setting_allows(setting, json_number_value(value))) {
		*field = json_number_value(value);
		return 0;
	}
	if (isinf(setting_max(setting)))
		snprintf(wanted, sizeof(wanted), "a number of at least %.15g", setting->min);
	else
		snprintf(wanted, sizeof(wanted), "a number from %.15g to %.15g", setting->min,
			 setting->max);
	return refuse(value, wanted, error);
}

static int read_text(json_t *value, char *field, size_t size, struct error *error)
{
	size_t length = json_string_length(value);

	if (!json_is_string(value))
		return refuse(value, "text in double quotes", error);
	if (strlen(json_string_value(value)) != length)
		return fail(error, -EINVAL, "text cannot hold a NUL (\\u0000); remove it");
	if (length >= size)
		return fail(error, -EINVAL, "is too long at %zu bytes; the limit is %zu", length,
			    size - 1);
	/* Whole structures are compared with memcmp(). */
	memset(field, 0, size);
	memcpy(field, json_string_value(value), length);
	return 0;
}

static int read_choice(const struct setting *setting, json_t *value, unsigned int *field,
		       struct error *error)
{
	struct nearest nearest = { .word = json_is_string(value) ? json_string_value(value) : "" };
	char wanted[sizeof(nearest.names) + 32];

	for (unsigned int i = 0; setting->choices[i]; i++) {
		if (json_is_string(value) && strcasecmp(setting->choices[i], nearest.word) == 0) {
			*field = i;
			return 0;
		}
	}
	for (unsigned int i = 0; setting->choices[i]; i++)
		nearest_offer(&nearest, setting->choices[i]);
	if (nearest.best)
		return fail(error, -EINVAL, "\"%.40s\" is not one of %s; %s", nearest.word,
			    nearest.names, nearest_advice(&nearest));
	snprintf(wanted, sizeof(wanted), "one of %s", nearest.names);
	return refuse(value, wanted, error);
}

static int read_line(json_t *value, struct line *line, struct error *error)
{
	double offset = whole_number(value);

	memset(line, 0, sizeof(*line));
	line->wired = true;
	if (offset >= 0 && offset <= LINE_MAX_OFFSET) {
		line->offset = (unsigned int)offset;
		return 0;
	}
	if (isnan(offset) && json_string_length(value))
		return read_text(value, line->name, sizeof(line->name), error);
	return refuse(value, "a GPIO line's offset, from 0 to 65535, or its name", error);
}

static int read_group(const struct setting *setting, json_t *value, void *field,
		      struct error *error)
{
	if (!json_is_object(value))
		return refuse(value, "an object in { }", error);
	if (setting->flags & SETTING_GIVEN)
		*(bool *)field = true;
	return setting->members ? settings_from_json(setting->members, value, field, error) : 0;
}

static int read_item(const struct setting *setting, json_t *value, void *field, struct error *error)
{
	switch (setting->type) {
	case SETTING_BOOL:
		if (!json_is_boolean(value))
			return refuse(value, "true or false", error);
		*(bool *)field = json_is_true(value);
		return 0;
	case SETTING_UINT:
		return read_uint(setting, value, field, error);
	case SETTING_NUMBER:
		return read_number(setting, value, field, error);
	case SETTING_TEXT:
		return read_text(value, field, setting->size, error);
	case SETTING_CHOICE:
		return read_choice(setting, value, field, error);
	case SETTING_LINE:
		return read_line(value, field, error);
	case SETTING_GROUP:
		return read_group(setting, value, field, error);
	case SETTING_COUNT:
		break;
	}
	return fail(error, -EINVAL, "is only reported, and cannot be set");
}

static int check_list(const struct setting *setting, json_t *list, struct error *error)
{
	size_t count = json_array_size(list);

	if (!json_is_array(list))
		return refuse(list, "a list in [ ]", error);
	if (count > setting->capacity)
		return fail(error, -EINVAL, "has %zu items; the limit is %zu", count,
			    setting->capacity);
	if (!count && setting->flags & SETTING_REQUIRED && !(setting->flags & SETTING_MAY_BE_EMPTY))
		return fail(error, -EINVAL, "is empty; it needs at least one item");
	return 0;
}

/* A list is replaced whole. */
static int read_list(const struct setting *setting, json_t *list, void *structure,
		     struct error *error)
{
	unsigned int *length = (void *)((char *)structure + setting->count_offset);
	char *items = (char *)structure + setting->offset;
	size_t count = json_array_size(list);
	int code = check_list(setting, list, error);

	if (code)
		return code;
	setting_release_field(setting, structure);
	if (!(setting->flags & SETTING_HEAP)) {
		memset(items, 0, setting->capacity * setting->size);
	} else if (count) {
		void **pointer = (void *)items;

		*pointer = items = calloc(count, setting->size);
		if (!items)
			return fail_no_memory(error);
	}
	*length = count;
	for (size_t i = 0; i < count; i++) {
		setting_defaults(setting->members, items + i * setting->size);
		code = read_item(setting, json_array_get(list, i), items + i * setting->size,
				 error);
		if (code) {
			error_within(error, "[%zu]", i);
			return code;
		}
	}
	return 0;
}

static int fail_unknown(struct nearest *nearest, struct error *error)
{
	return fail_at(error, -EINVAL, nearest->word, "unknown key \"%.40s\"; %s", nearest->word,
		       nearest_advice(nearest));
}

static int fail_missing(const struct setting *setting, struct error *error)
{
	size_t length = setting->help ? strlen(setting->help) : 0;

	if (!length)
		return fail_at(error, -EINVAL, setting->key, "is missing; add \"%s\"",
			       setting->key);
	return fail_at(error, -EINVAL, setting->key, "is missing; add \"%s\". %.*s", setting->key,
		       (int)(length - (setting->help[length - 1] == '.')), setting->help);
}

static int read_setting(const struct setting *setting, json_t *object, void *structure,
			struct error *error)
{
	json_t *value = json_object_get(object, setting->key);
	int code;

	if (!value)
		return setting->flags & SETTING_REQUIRED ? fail_missing(setting, error) : 0;
	if (setting->capacity)
		code = read_list(setting, value, structure, error);
	else
		code = read_item(setting, value, (char *)structure + setting->offset, error);
	if (code)
		error_within(error, "%s", setting->key);
	return code;
}

int setting_from_json(const struct setting *setting, json_t *object, void *structure,
		      struct error *error)
{
	const char *key;
	json_t *value;

	if (!json_is_object(object))
		return refuse(object, "an object in { }", error);
	if (json_object_get(object, setting->key) || !(setting->flags & SETTING_REQUIRED))
		return read_setting(setting, object, structure, error);
	json_object_foreach(object, key, value) {
		struct nearest nearest = { .word = key };

		nearest_offer(&nearest, setting->key);
		if (nearest.best)
			return fail_unknown(&nearest, error);
	}
	return fail_missing(setting, error);
}

int settings_from_json(const struct setting *table, json_t *object, void *structure,
		       struct error *error)
{
	const char *key;
	json_t *value;

	if (!json_is_object(object))
		return refuse(object, "an object in { }", error);
	/* First, since a misspelt key is the likeliest reason for a missing one. */
	json_object_foreach(object, key, value) {
		if (!setting_find(table, key)) {
			struct nearest nearest = { .word = key };

			for_each_setting(setting, table)
				nearest_offer(&nearest, setting->key);
			return fail_unknown(&nearest, error);
		}
	}
	for_each_setting(setting, table) {
		int code = read_setting(setting, object, structure, error);

		if (code)
			return code;
	}
	return 0;
}
