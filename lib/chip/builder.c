// SPDX-License-Identifier: MIT
#include "lib/chip/builder.h"

#include "lib/chip/driver.h"
#include "lib/nearest.h"

#include <math.h>
#include <strings.h>

#define GROUPS 4

/* The keys that start with one prefix, and where their structure lies in the configuration. */
struct group {
	const char *prefix;
	const struct setting *table;
	size_t base;
};

static const struct setting device_settings[] = {
	{ "device", .type = SETTING_TEXT, .flags = SETTING_REQUIRED,
	  SETTING_FIELD(struct chain_config, device) },
	{ 0 },
};

static void list_groups(const struct chain_config *config, struct group groups[GROUPS])
{
	const struct driver *driver = config->part->driver;

	groups[0] = (struct group){ "", driver->settings, 0 };
	groups[1] = (struct group){ "bus.", device_settings, 0 };
	groups[2] = (struct group){ "bus.", driver->bus_settings, 0 };
	groups[3] = (struct group){ "electrical.", electrical_settings,
				    offsetof(struct chain_config, electrical) };
}

static int choose(const char *const *names, unsigned int usable, const char *word,
		  unsigned int *index, struct error *error)
{
	struct nearest nearest = { .word = word };

	for (unsigned int i = 0; names[i]; i++) {
		if (!(usable & BIT(i)))
			continue;
		if (strcasecmp(names[i], word) == 0) {
			*index = i;
			return 0;
		}
		nearest_offer(&nearest, names[i]);
	}
	return fail(error, -EINVAL, "\"%.40s\" does not fit here; %s", word,
		    nearest_advice(&nearest));
}

int builder_init(struct chain_builder *builder, const char *part_name, const char *bus_type,
		 struct error *error)
{
	const struct part *part = part_find(part_name);
	struct nearest nearest = { .word = part_name };
	unsigned int type;
	int ret;

	if (!part) {
		for (part = parts; part->name; part++)
			nearest_offer(&nearest, part->name);
		return fail(error, -EINVAL, "there is no part \"%.40s\"; %s", part_name,
			    nearest_advice(&nearest));
	}
	ret = choose(bus_type_names, part->driver->buses, bus_type, &type, error);
	if (ret) {
		error_within(error, "bus.type");
		return ret;
	}
	memset(builder, 0, sizeof(*builder));
	chain_config_init(&builder->config, part, type);
	return 0;
}

static int set_text(char *field, size_t size, const char *text, struct error *error)
{
	if (!text[0] || strlen(text) >= size)
		return fail(error, -EINVAL, "must have from 1 to %zu bytes", size - 1);
	strncpy(field, text, size);
	return 0;
}

static int store_text(const struct setting *setting, void *field, const char *text,
		      struct error *error)
{
	struct line line = { .wired = true };
	int ret;

	if (setting->type == SETTING_TEXT)
		return set_text(field, setting->size, text, error);
	if (setting->type == SETTING_CHOICE)
		return choose(setting->choices, UINT32_MAX, text, field, error);
	if (setting->type != SETTING_LINE)
		return fail(error, -EINVAL, "takes a number, not text");
	ret = set_text(line.name, sizeof(line.name), text, error);
	if (!ret)
		*(struct line *)field = line;
	return ret;
}

static int store_number(const struct setting *setting, void *field, double number,
			struct error *error)
{
	bool whole = number == floor(number);

	if (setting->type == SETTING_BOOL && (number == 0 || number == 1))
		*(bool *)field = number == 1;
	else if (setting->type == SETTING_UINT && whole && setting_allows(setting, number))
		*(unsigned int *)field = (unsigned int)number;
	else if (setting->type == SETTING_NUMBER && setting_allows(setting, number))
		*(double *)field = number;
	else if (setting->type == SETTING_LINE && whole && number >= 0 && number <= LINE_MAX_OFFSET)
		*(struct line *)field =
			(struct line){ .wired = true, .offset = (unsigned int)number };
	else
		return fail(error, -EINVAL, "cannot be %g. %s", number,
			    setting->help ? setting->help : "It is text");
	return 0;
}

static int store(struct chain_builder *builder, const struct group *group,
		 const struct setting *setting, const char *text, double number,
		 struct error *error)
{
	char *structure = (char *)&builder->config + group->base;
	unsigned int *length =
		setting->capacity ? (void *)(structure + setting->count_offset) : NULL;
	char *field = structure + setting->offset + (length ? *length * setting->size : 0);
	int ret;

	if (length && *length == setting->capacity)
		return fail(error, -EINVAL, "holds at most %zu items", setting->capacity);
	ret = text ? store_text(setting, field, text, error) :
		     store_number(setting, field, number, error);
	if (ret)
		return ret;
	if (length)
		++*length;
	builder->given[group->base + setting->offset] = true;
	builder->config.electrical.given |= group->table == electrical_settings;
	return 0;
}

int builder_set(struct chain_builder *builder, const char *key, const char *text, double number,
		struct error *error)
{
	const char *dot = strchr(key, '.');
	struct nearest nearest = { .word = dot ? dot + 1 : key };
	size_t prefix_length = nearest.word - key;
	struct group groups[GROUPS];

	list_groups(&builder->config, groups);
	for (const struct group *group = groups; group < groups + GROUPS; group++) {
		if (strlen(group->prefix) != prefix_length ||
		    strncmp(group->prefix, key, prefix_length) != 0)
			continue;
		for_each_setting(setting, group->table) {
			int ret;

			if (!setting_suits_bus(setting, builder->config.bus_type))
				continue;
			nearest_offer(&nearest, setting->key);
			if (strcmp(setting->key, nearest.word) != 0)
				continue;
			ret = store(builder, group, setting, text, number, error);
			if (ret)
				error_within(error, "%s", key);
			return ret;
		}
	}
	return fail_at(error, -EINVAL, key, "unknown key; %s",
		       nearest.names[0] ? nearest_advice(&nearest) :
					  "the groups are bus and electrical");
}

int builder_finish(const struct chain_builder *builder, struct chain_config *config,
		   struct error *error)
{
	struct group groups[GROUPS];

	list_groups(&builder->config, groups);
	for (const struct group *group = groups; group < groups + GROUPS; group++) {
		for_each_setting(setting, group->table) {
			if (setting->flags & SETTING_REQUIRED &&
			    setting_suits_bus(setting, builder->config.bus_type) &&
			    !builder->given[group->base + setting->offset])
				return fail(error, -EINVAL, "%s%s is missing; set it first",
					    group->prefix, setting->key);
		}
	}
	memcpy(config, &builder->config, sizeof(*config));
	return chain_config_check(config, error);
}
