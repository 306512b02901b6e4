// SPDX-License-Identifier: MIT
#include "daemon/config/chain_entry.h"

#include "daemon/config/check.h"
#include "daemon/json/json.h"
#include "lib/chip/driver.h"
#include "lib/nearest.h"

#include <assert.h>
#include <string.h>

#define MAX_PARTS 64
#define MAX_ROWS 48

/* The configuration comes first, so that the offsets in a driver's tables hold here too. */
struct draft {
	struct chain_config config;
	char id[ID_SIZE];
	unsigned int part;
};

/* The keys of one family on one type of bus. */
struct variant {
	const char *part_names[MAX_PARTS + 1];
	struct setting chain[MAX_ROWS + 1];
	struct setting bus[MAX_ROWS + 1];
};

static const struct setting id_row = {
	"id",
	"Id",
	"Names the chain in displays and in the API: letters, digits, - and _.",
	SETTING_TEXT,
	SETTING_REQUIRED,
	SETTING_FIELD(struct draft, id),
};

static const struct setting part_row = {
	"part",		"Part",		  "The type of the chips.",
	SETTING_CHOICE, SETTING_REQUIRED, SETTING_FIELD(struct draft, part),
};

static const struct setting bus_row = {
	"bus",
	"Bus",
	"How the chips are wired to the board.",
	SETTING_GROUP,
	SETTING_REQUIRED,
	.offset = 0,
};

static const struct setting electrical_row = {
	"electrical",
	"Electrical values",
	"Resistor, supply and package, for the check of current and heat.",
	SETTING_GROUP,
	SETTING_GIVEN,
	SETTING_FIELD(struct chain_config, electrical),
	.members = electrical_settings,
};

static const struct setting type_row = {
	"type",
	"Bus type",
	"The way to the pins: gpio, gpio-registers, spi or i2c.",
	SETTING_CHOICE,
	SETTING_REQUIRED,
	SETTING_FIELD(struct chain_config, bus_type),
	.choices = bus_type_names,
};

static const struct setting device_rows[] = {
	{ "device", "GPIO chip",
	  "A path such as /dev/gpiochip0, or a label such as pinctrl-bcm2711.", SETTING_TEXT,
	  SETTING_REQUIRED, SETTING_FIELD(struct chain_config, device),
	  .buses = BIT(BUS_GPIO) | BIT(BUS_GPIO_REGISTERS) },
	{ "device", "SPI device", "A path such as /dev/spidev0.0.", SETTING_TEXT, SETTING_REQUIRED,
	  SETTING_FIELD(struct chain_config, device), .buses = BIT(BUS_SPI) },
	{ "device", "I2C adapter", "A path such as /dev/i2c-1.", SETTING_TEXT, SETTING_REQUIRED,
	  SETTING_FIELD(struct chain_config, device), .buses = BIT(BUS_I2C) },
	{ 0 },
};

static struct setting *add_row(struct setting *table, const struct setting *row)
{
	size_t count = 0;

	while (table[count].key)
		count++;
	assert(count < MAX_ROWS);
	table[count] = *row;
	return &table[count];
}

static void add_rows(struct setting *table, const struct setting *rows, enum bus_type type)
{
	for_each_setting(row, rows) {
		if (setting_suits_bus(row, type))
			add_row(table, row);
	}
}

/* Of one driver's parts, or of all for NULL. */
static void list_parts(const struct driver *driver, const char *names[MAX_PARTS + 1])
{
	size_t count = 0;

	for (const struct part *part = parts; part->name; part++) {
		assert(count < MAX_PARTS);
		if (!driver || part->driver == driver)
			names[count++] = part->name;
	}
	names[count] = NULL;
}

static void variant_init(struct variant *variant, const struct driver *driver, enum bus_type type)
{
	memset(variant, 0, sizeof(*variant));
	list_parts(driver, variant->part_names);

	add_row(variant->bus, &type_row);
	add_rows(variant->bus, device_rows, type);
	add_rows(variant->bus, driver->bus_settings, type);

	add_row(variant->chain, &id_row);
	add_row(variant->chain, &part_row)->choices = variant->part_names;
	add_rows(variant->chain, driver->settings, type);
	add_row(variant->chain, &bus_row)->members = variant->bus;
	add_row(variant->chain, &electrical_row);
}

static int fail_bus_type(const struct part *part, enum bus_type type, struct error *error)
{
	struct nearest usable = { .word = "" };

	for (unsigned int i = 0; bus_type_names[i]; i++) {
		if (part->driver->buses & BIT(i))
			nearest_offer(&usable, bus_type_names[i]);
	}
	return fail_at(error, -EINVAL, "bus.type", "a %s does not work on a bus of type %s; %s",
		       part->name, bus_type_names[type], nearest_advice(&usable));
}

/* Reads the two keys that decide what the others are, and gives those their defaults. */
static int start_draft(json_t *object, struct draft *draft, struct error *error)
{
	const char *names[MAX_PARTS + 1];
	struct setting any_part = part_row;
	enum bus_type type;
	int code;

	list_parts(NULL, names);
	any_part.choices = names;
	code = setting_from_json(&any_part, object, draft, error);
	if (!code)
		code = setting_from_json(&bus_row, object, draft, error);
	if (code)
		return code;
	code = setting_from_json(&type_row, json_object_get(object, "bus"), draft, error);
	if (code) {
		error_within(error, "bus");
		return code;
	}

	type = draft->config.bus_type;
	if (!(parts[draft->part].driver->buses & BIT(type)))
		return fail_bus_type(&parts[draft->part], type, error);
	chain_config_init(&draft->config, &parts[draft->part], type);
	return 0;
}

static const struct setting *driver_table(const struct driver *driver, bool in_bus)
{
	return in_bus ? driver->bus_settings : driver->settings;
}

/* Fails for a key that is not wanted here, if it is right somewhere else. */
static int check_stray_key(const struct chain_config *config, const char *key, bool in_bus,
			   struct error *error)
{
	const struct part *own = config->part;
	struct nearest nearest = { .word = key };

	if (setting_find(driver_table(own->driver, in_bus), key))
		return fail_at(error, -EINVAL, key,
			       "\"%s\" is not for a bus of type %s; remove it, or change the type",
			       key, bus_type_names[config->bus_type]);
	if (setting_find(driver_table(own->driver, !in_bus), key))
		return fail_at(error, -EINVAL, key, "\"%s\" belongs %s \"bus\"; move it there", key,
			       in_bus ? "in the chain, outside" : "within");

	for_each_setting(row, driver_table(own->driver, in_bus)) {
		if (setting_suits_bus(row, config->bus_type))
			nearest_offer(&nearest, row->key);
	}
	for (const struct part *part = parts; part->name; part++) {
		if (setting_find(driver_table(part->driver, in_bus), key))
			return fail_at(error, -EINVAL, key, "\"%s\" is for a %s, not a %s; %s", key,
				       part->name, own->name,
				       nearest.best ? nearest_advice(&nearest) : "remove it");
	}
	return 0;
}

static int check_stray_keys(const struct chain_config *config, const struct variant *variant,
			    json_t *object, bool in_bus, struct error *error)
{
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		int code;

		if (setting_find(in_bus ? variant->bus : variant->chain, key))
			continue;
		code = check_stray_key(config, key, in_bus, error);
		if (code && in_bus)
			error_within(error, "bus");
		return code;
	}
	return 0;
}

int chain_entry_from_json(json_t *object, struct chain_entry *entry, struct error *error)
{
	struct draft draft = { 0 };
	struct variant variant;
	int code = start_draft(object, &draft, error);

	if (code)
		return code;
	variant_init(&variant, draft.config.part->driver, draft.config.bus_type);
	code = check_stray_keys(&draft.config, &variant, object, false, error);
	if (!code)
		code = check_stray_keys(&draft.config, &variant, json_object_get(object, "bus"),
					true, error);
	if (!code)
		code = settings_from_json(variant.chain, object, &draft, error);
	if (code)
		return code;
	if (!draft.config.device[0])
		return fail_at(error, -EINVAL, "bus.device", "is empty; name the %s",
			       setting_find(variant.bus, "device")->title);

	memcpy(entry->id, draft.id, sizeof(entry->id));
	memcpy(&entry->config, &draft.config, sizeof(entry->config));
	return chain_config_check(&entry->config, error);
}

static json_t *variant_schema(const struct part *first, enum bus_type type)
{
	const char *const only_type[] = { bus_type_names[type], NULL };
	struct variant variant;
	json_t *schema;

	variant_init(&variant, first->driver, type);
	variant.bus[0].choices = only_type;
	schema = json_pack("{so}", "title",
			   json_sprintf("%s family on %s", first->name, bus_type_names[type]));
	json_object_update_new(schema, settings_schema(variant.chain));
	config_restrict_id(schema);
	json_object_set_new(schema_property(schema_property(schema, "bus"), "device"), "minLength",
			    json_integer(1));
	return schema;
}

static bool is_first_of_family(const struct part *part)
{
	for (const struct part *earlier = parts; earlier < part; earlier++) {
		if (earlier->driver == part->driver)
			return false;
	}
	return true;
}

json_t *chain_entry_schema(void)
{
	json_t *variants = json_array();

	for (const struct part *part = parts; part->name; part++) {
		for (unsigned int type = 0; bus_type_names[type]; type++) {
			if (is_first_of_family(part) && part->driver->buses & BIT(type))
				json_array_append_new(variants, variant_schema(part, type));
		}
	}
	return json_pack("{ss so}", "type", "object", "oneOf", variants);
}
