/* SPDX-License-Identifier: MIT */
/* JSON as people save it, and its way into and out of tables of settings. Any thread. */
#pragma once

#include "lib/setting.h"

#include <jansson.h>

/*
 * Reads a file's or a request's bytes. An error gives the line, the column and the cause.
 * The caller releases *value.
 */
int json_read(const void *bytes, size_t size, json_t **value, struct error *error);

/*
 * Sets the fields that an object names and leaves the rest, so start from setting_defaults().
 * Fails on an unknown key, a missing required one or a bad value; the structure may then be half
 * changed, and needs setting_release() either way.
 */
int settings_from_json(const struct setting *table, json_t *object, void *structure,
		       struct error *error);

/* Every field that has a value, as a new object. A NULL table gives an empty one. */
json_t *settings_to_json(const struct setting *table, const void *structure);

/* The JSON Schema of an object that the table describes, as a new object. */
json_t *settings_schema(const struct setting *table);
