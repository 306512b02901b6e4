/* SPDX-License-Identifier: MIT */
/* JSON as people save it, and its way into and out of tables of settings. Any thread. */
#pragma once

#include "lib/setting.h"

#include <jansson.h>

/* Parsed JSON takes up to a hundred times the room of its text, so size alone is no limit. */
#define JSON_MAX_DEPTH 32
#define JSON_MAX_VALUES 2000000
#define JSON_MAX_CONTAINERS 300000 /* lists and objects */

/*
 * Reads a file's or a request's bytes: UTF-8, UTF-16 or UTF-32, with comments and trailing commas.
 * A fault is -EINVAL, and gives the line, the column and the cause. The caller releases *value,
 * which may be of any type.
 */
int json_read(const void *bytes, size_t size, json_t **value, struct error *error);

/* Whether json_read() fails only because the bytes end too soon. */
bool json_is_cut_short(const void *bytes, size_t size);

/*
 * Sets the fields that an object names and leaves the rest, so start from setting_defaults().
 * Fails on an unknown key, a missing required one or a bad value; the structure may then be half
 * changed, and needs setting_release() either way. A GROUP without members takes any object, and
 * is left for the caller to read.
 */
int settings_from_json(const struct setting *table, json_t *object, void *structure,
		       struct error *error);

/* The same for one row, whatever other keys there are: for a key that decides which table holds. */
int setting_from_json(const struct setting *setting, json_t *object, void *structure,
		      struct error *error);

/* Every field that has a value, as a new object. A NULL table gives an empty one. */
json_t *settings_to_json(const struct setting *table, const void *structure);

/*
 * The JSON Schema (draft 7) of an object that the table describes, as a new object, with keys in
 * the table's order. For forms, "x-advanced", "x-hex" and "x-line" are true where they apply.
 */
json_t *settings_schema(const struct setting *table);

/* The schema of one key of an object, borrowed from the object's. */
static inline json_t *schema_property(json_t *schema, const char *key)
{
	return json_object_get(json_object_get(schema, "properties"), key);
}
