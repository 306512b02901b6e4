// SPDX-License-Identifier: MIT
#include "lib/setting.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const struct setting *setting_find(const struct setting *table, const char *key)
{
	for_each_setting(setting, table) {
		if (strcmp(setting->key, key) == 0)
			return setting;
	}
	return NULL;
}

double setting_max(const struct setting *setting)
{
	if (setting->max != 0)
		return setting->max;
	if (setting->type == SETTING_NUMBER)
		return INFINITY;
	return setting->flags & SETTING_OPTIONAL ? SETTING_UNSET - 1 : UINT32_MAX;
}

bool setting_allows(const struct setting *setting, double number)
{
	if (!setting->values)
		return number >= setting->min && number <= setting_max(setting);
	for (const unsigned int *allowed = setting->values; *allowed; allowed++) {
		if (*allowed == number)
			return true;
	}
	return false;
}

bool setting_suits_bus(const struct setting *setting, unsigned int bus_type)
{
	return !setting->buses || setting->buses & BIT(bus_type);
}

static void set_default(const struct setting *setting, void *field)
{
	bool optional = setting->flags & SETTING_OPTIONAL;

	switch (setting->type) {
	case SETTING_BOOL:
		*(bool *)field = setting->fallback != 0;
		break;
	case SETTING_UINT:
	case SETTING_CHOICE:
		*(unsigned int *)field = optional ? SETTING_UNSET : (unsigned int)setting->fallback;
		break;
	case SETTING_NUMBER:
		*(double *)field = optional ? NAN : setting->fallback;
		break;
	case SETTING_TEXT:
		if (setting->fallback_text)
			snprintf(field, setting->size, "%s", setting->fallback_text);
		break;
	case SETTING_GROUP:
		setting_defaults(setting->members, field);
		break;
	case SETTING_LINE:
	case SETTING_COUNT:
		break;
	}
}

void setting_defaults(const struct setting *table, void *structure)
{
	for_each_setting(setting, table) {
		if (!setting->capacity)
			set_default(setting, (char *)structure + setting->offset);
	}
}

void setting_release_field(const struct setting *setting, void *structure)
{
	void *field = (char *)structure + setting->offset;
	unsigned int *length = (void *)((char *)structure + setting->count_offset);
	unsigned int count = setting->capacity ? *length : 1;
	char *items = setting->flags & SETTING_HEAP ? *(void **)field : field;

	for (unsigned int i = 0; setting->members && i < count; i++)
		setting_release(setting->members, items + i * setting->size);
	if (setting->flags & SETTING_HEAP) {
		free(items);
		*(void **)field = NULL;
		*length = 0;
	}
}

void setting_release(const struct setting *table, void *structure)
{
	for_each_setting(setting, table)
		setting_release_field(setting, structure);
}
