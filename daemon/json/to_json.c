// SPDX-License-Identifier: MIT
#include "daemon/json/json.h"

#include <math.h>

static json_t *line_to_json(const struct line *line)
{
	if (!line->wired)
		return NULL;
	return line->name[0] ? json_string(line->name) : json_integer(line->offset);
}

static json_t *choice_to_json(const struct setting *setting, unsigned int choice)
{
	for (unsigned int i = 0; setting->choices[i]; i++) {
		if (i == choice)
			return json_string(setting->choices[i]);
	}
	return NULL;
}

/* NULL if it has no value. */
static json_t *item_to_json(const struct setting *setting, const void *field)
{
	bool optional = setting->flags & SETTING_OPTIONAL;

	switch (setting->type) {
	case SETTING_BOOL:
		return json_boolean(*(const bool *)field);
	case SETTING_UINT:
		if (optional && *(const unsigned int *)field == SETTING_UNSET)
			return NULL;
		return json_integer(*(const unsigned int *)field);
	case SETTING_NUMBER:
		return isfinite(*(const double *)field) ? json_real(*(const double *)field) : NULL;
	case SETTING_TEXT:
		return optional && !*(const char *)field ? NULL : json_string(field);
	case SETTING_CHOICE:
		return choice_to_json(setting, *(const unsigned int *)field);
	case SETTING_LINE:
		return line_to_json(field);
	case SETTING_GROUP:
		if (setting->flags & SETTING_GIVEN && !*(const bool *)field)
			return NULL;
		return settings_to_json(setting->members, field);
	case SETTING_COUNT:
		return json_integer((json_int_t)MIN(*(const uint64_t *)field, INT64_MAX));
	}
	return NULL;
}

static json_t *list_to_json(const struct setting *setting, const char *structure)
{
	const void *field = structure + setting->offset;
	const void *length = structure + setting->count_offset;
	const char *items = setting->flags & SETTING_HEAP ? *(void *const *)field : field;
	json_t *list = json_array();

	for (unsigned int i = 0; i < *(const unsigned int *)length; i++) {
		json_t *item = item_to_json(setting, items + i * setting->size);

		json_array_append_new(list, item ? item : json_null());
	}
	return list;
}

json_t *settings_to_json(const struct setting *table, const void *structure)
{
	json_t *object = json_object();

	for_each_setting(setting, table) {
		json_t *value =
			setting->capacity ?
				list_to_json(setting, structure) :
				item_to_json(setting, (const char *)structure + setting->offset);

		if (value)
			json_object_set_new(object, setting->key, value);
	}
	return object;
}
