// SPDX-License-Identifier: MIT
#include "daemon/json/json.h"

#include <math.h>

static json_t *number_to_json(const struct setting *setting, double number)
{
	return setting->type == SETTING_UINT ? json_integer((json_int_t)number) : json_real(number);
}

static void add_range(json_t *schema, const struct setting *setting)
{
	if (isfinite(setting->min))
		json_object_set_new(schema, "minimum", number_to_json(setting, setting->min));
	if (isfinite(setting_max(setting)))
		json_object_set_new(schema, "maximum",
				    number_to_json(setting, setting_max(setting)));
}

static json_t *uint_schema(const struct setting *setting)
{
	json_t *schema, *values;

	if (setting->flags & SETTING_HEX)
		schema = json_pack("{s[ss] ss sb}", "type", "integer", "string", "pattern",
				   "^(0[xX][0-9a-fA-F]+|[0-9]+)$", "x-hex", true);
	else
		schema = json_pack("{ss}", "type", "integer");
	if (!setting->values) {
		add_range(schema, setting);
		return schema;
	}

	values = json_array();
	for (const unsigned int *value = setting->values; *value; value++)
		json_array_append_new(values, json_integer(*value));
	if (setting->flags & SETTING_HEX)
		json_object_set_new(schema, "anyOf",
				    json_pack("[{so} {ss}]", "enum", values, "type", "string"));
	else
		json_object_set_new(schema, "enum", values);
	return schema;
}

static json_t *choice_schema(const struct setting *setting)
{
	json_t *choices = json_array();

	for (const char *const *choice = setting->choices; *choice; choice++)
		json_array_append_new(choices, json_string(*choice));
	return json_pack("{ss so}", "type", "string", "enum", choices);
}

static json_t *item_schema(const struct setting *setting)
{
	json_t *schema;

	switch (setting->type) {
	case SETTING_BOOL:
		return json_pack("{ss}", "type", "boolean");
	case SETTING_UINT:
		return uint_schema(setting);
	case SETTING_NUMBER:
		schema = json_pack("{ss}", "type", "number");
		add_range(schema, setting);
		return schema;
	case SETTING_TEXT:
		return json_pack("{ss si}", "type", "string", "maxLength", (int)setting->size - 1);
	case SETTING_CHOICE:
		return choice_schema(setting);
	case SETTING_LINE:
		return json_pack("{s[ss] si si si si sb}", "type", "integer", "string", "minimum",
				 0, "maximum", LINE_MAX_OFFSET, "minLength", 1, "maxLength",
				 LINE_NAME_SIZE - 1, "x-line", true);
	case SETTING_GROUP:
		return setting->members ? settings_schema(setting->members) :
					  json_pack("{ss}", "type", "object");
	case SETTING_COUNT:
		return json_pack("{ss si}", "type", "integer", "minimum", 0);
	}
	return NULL;
}

static json_t *list_schema(const struct setting *setting)
{
	json_t *schema = json_pack("{ss so sI}", "type", "array", "items", item_schema(setting),
				   "maxItems", (json_int_t)setting->capacity);

	if (setting->flags & SETTING_REQUIRED && !(setting->flags & SETTING_MAY_BE_EMPTY))
		json_object_set_new(schema, "minItems", json_integer(1));
	return schema;
}

/* NULL if it has none. */
static json_t *default_value(const struct setting *setting)
{
	if (setting->capacity || setting->flags & (SETTING_REQUIRED | SETTING_OPTIONAL))
		return NULL;
	switch (setting->type) {
	case SETTING_BOOL:
		return json_boolean(setting->fallback != 0);
	case SETTING_UINT:
	case SETTING_NUMBER:
		return number_to_json(setting, setting->fallback);
	case SETTING_TEXT:
		return json_string(setting->fallback_text);
	case SETTING_CHOICE:
		return json_string(setting->choices[(size_t)setting->fallback]);
	default:
		return NULL;
	}
}

static json_t *property_schema(const struct setting *setting)
{
	json_t *schema = json_pack("{ss* ss* so*}", "title", setting->title, "description",
				   setting->help, "default", default_value(setting));

	json_object_update_new(schema,
			       setting->capacity ? list_schema(setting) : item_schema(setting));
	if (setting->flags & SETTING_ADVANCED)
		json_object_set_new(schema, "x-advanced", json_true());
	return schema;
}

json_t *settings_schema(const struct setting *table)
{
	json_t *properties = json_object(), *required = NULL;

	for_each_setting(setting, table) {
		json_object_set_new(properties, setting->key, property_schema(setting));
		if (setting->flags & SETTING_REQUIRED) {
			required = required ? required : json_array();
			json_array_append_new(required, json_string(setting->key));
		}
	}
	return json_pack("{ss so so* sb}", "type", "object", "properties", properties, "required",
			 required, "additionalProperties", false);
}
