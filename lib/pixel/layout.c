// SPDX-License-Identifier: MIT
#include "lib/pixel/layout.h"

#include "lib/chip/driver.h"
#include "lib/pixel/place.h"

#include <stdio.h>
#include <stdlib.h>

/* Who has connected a channel: nobody, or a module or an entry of the table by its index. */
#define NOBODY 0
#define MODULE_OWNER(index) (1 + (index))
#define TABLE_OWNER(index) (1 + LAYOUT_MAX_MODULES + (index))

#define OWNER_NAME_SIZE 32

static struct map *map_new(struct shape shape, const struct layout_chain *chains,
			   unsigned int chain_count)
{
	struct map *map = calloc(1, sizeof(*map));

	if (!map)
		return NULL;
	map->shape = shape;
	map->chain_count = chain_count;
	for (unsigned int i = 0; i < chain_count; i++) {
		struct map_chain *chain = &map->chains[i];

		chain->leds = chain_config_leds(chains[i].config);
		chain->sources = calloc(chain->leds, sizeof(*chain->sources));
		if (!chain->sources) {
			map_free(map);
			return NULL;
		}
		for (size_t led = 0; led < chain->leds; led++)
			chain->sources[led] = map_unused(map);
	}
	return map;
}

static bool is_reserved(const struct compiler *c, unsigned int chain, size_t led)
{
	const struct chain_config *config = c->chains[chain].config;
	const struct driver *driver = config->part->driver;

	return driver->is_reserved && driver->is_reserved(config, led);
}

static uint32_t source_of(const struct compiler *c, struct point pixel, unsigned int color)
{
	struct point at = transform_point(&c->to_picture, pixel);
	struct shape shape = c->map->shape;

	return MAP_SOURCE(((size_t)at.y * shape.width + at.x) * shape.colors + color, color);
}

static const char *owner_name(uint32_t owner, char name[OWNER_NAME_SIZE])
{
	if (owner >= TABLE_OWNER(0))
		snprintf(name, OWNER_NAME_SIZE, "leds[%u]", owner - TABLE_OWNER(0));
	else
		snprintf(name, OWNER_NAME_SIZE, "modules[%u]", owner - MODULE_OWNER(0));
	return name;
}

static int connect_led(struct compiler *c, uint32_t owner, unsigned int chain, size_t led,
		       struct point pixel, unsigned int color)
{
	uint32_t *slot = &c->map->chains[chain].sources[led];
	uint32_t source = source_of(c, pixel, color);
	uint32_t pixel_owner = c->owners[MAP_CHANNEL(source)];
	uint32_t led_owner = c->owners[MAP_CHANNEL(*slot)];
	char name[OWNER_NAME_SIZE], other[OWNER_NAME_SIZE];

	if (pixel_owner == owner || led_owner == owner)
		return fail_at(c->error, -EINVAL, "module.leds",
			       "two entries overlap, in their LED or their pixel, at %d,%d of the "
			       "display; list each once",
			       pixel.x, pixel.y);
	if (pixel_owner != NOBODY)
		return fail_at(c->error, -EINVAL, owner_name(owner, name),
			       "it overlaps %s at pixel %d,%d; move one of them",
			       owner_name(pixel_owner, other), pixel.x, pixel.y);
	if (led_owner != NOBODY)
		return fail_at(
			c->error, -EINVAL, owner_name(owner, name),
			"LED %zu of chain \"%s\" is already used by %s; an LED can show only "
			"one pixel",
			led, c->chains[chain].id, owner_name(led_owner, other));
	*slot = source;
	c->owners[MAP_CHANNEL(source)] = owner;
	return 0;
}

static int check_enough_leds(const struct compiler *c)
{
	struct shape shape = c->map->shape;

	if (shape_channels(shape) > map_leds(c->map))
		return fail(
			c->error, -EINVAL,
			"the display's %ux%u pixels need %zu LEDs, but its chains have only %zu; "
			"make it smaller, or add chips or chains",
			shape.width, shape.height, shape_channels(shape), map_leds(c->map));
	return 0;
}

static void fill_in_order(struct compiler *c)
{
	size_t channel = 0, channels = shape_channels(c->sign);

	for (unsigned int i = 0; i < c->map->chain_count; i++) {
		struct map_chain *chain = &c->map->chains[i];

		for (size_t led = 0; led < chain->leds && channel < channels; led++, channel++) {
			size_t pixel = channel / c->sign.colors;
			struct point at = { pixel % c->sign.width, pixel / c->sign.width };

			if (!is_reserved(c, i, led))
				chain->sources[led] = source_of(c, at, channel % c->sign.colors);
		}
	}
}

static int connect_module(struct compiler *c, unsigned int index)
{
	struct map_module *module = &c->map->modules[index];
	const struct chain_config *config = c->chains[module->chain].config;
	const struct module_wiring *wiring = &c->cursors[module->chain].wiring;
	struct transform to_sign = transform_of_module(module);
	size_t first = ((size_t)module->lane * config->scan * config->chips + module->first_chip) *
		       config->part->outputs;
	int err = 0;

	for (size_t i = 0; i < wiring->count && !err; i++) {
		const struct module_led *led = &wiring->leds[i];

		if (!is_reserved(c, module->chain, first + led->led))
			err = connect_led(c, MODULE_OWNER(index), module->chain, first + led->led,
					  transform_point(&to_sign, led->pixel), led->color);
	}
	transform_module(&c->to_picture, module);
	return err;
}

static int connect_modules(struct compiler *c)
{
	int err = layout_place_modules(c);

	for (unsigned int i = 0; i < c->map->module_count && !err; i++)
		err = connect_module(c, i);
	return err;
}

static int check_table_led(const struct compiler *c, unsigned int chain, size_t led)
{
	if (led >= c->map->chains[chain].leds)
		return fail_at(c->error, -EINVAL, "led",
			       "chain \"%s\" has no LED %zu; use 0 to %zu", c->chains[chain].id,
			       led, c->map->chains[chain].leds - 1);
	if (is_reserved(c, chain, led))
		return fail_at(
			c->error, -EINVAL, "led",
			"output %zu of chain \"%s\" is reserved as a logic output, which frames "
			"leave alone; use another",
			led, c->chains[chain].id);
	return 0;
}

static int connect_entry(struct compiler *c, unsigned int index)
{
	const struct layout_led *entry = &c->layout->leds[index];
	int chain = entry->chain[0] ? layout_find_chain(c, entry->chain) : 0;
	unsigned int first_color = 0, colors = 0;
	int err = MIN(chain, 0);

	if (!err)
		err = layout_led_check(entry, c->sign, "display", &first_color, &colors, c->error);
	for (unsigned int i = 0; i < colors && !err; i++)
		err = check_table_led(c, chain, entry->led + i);
	if (err)
		error_within(c->error, "leds[%u]", index);
	for (unsigned int i = 0; i < colors && !err; i++)
		err = connect_led(c, TABLE_OWNER(index), chain, entry->led + i,
				  (struct point){ entry->x, entry->y }, first_color + i);
	return err;
}

static void warn_of_holes(const struct compiler *c, struct warnings *warnings)
{
	struct point pixel, first = { 0 };
	size_t holes = 0;

	for (pixel.y = 0; pixel.y < (int)c->sign.height; pixel.y++) {
		for (pixel.x = 0; pixel.x < (int)c->sign.width; pixel.x++) {
			const uint32_t *owners = &c->owners[MAP_CHANNEL(source_of(c, pixel, 0))];
			bool hole = false;

			for (unsigned int color = 0; color < c->sign.colors; color++)
				hole |= owners[color] == NOBODY;
			if (hole && !holes++)
				first = pixel;
		}
	}
	if (holes)
		warn_at(warnings, "layout",
			"it leaves holes: %zu of %u pixels lack an LED, the first at %d,%d", holes,
			c->sign.width * c->sign.height, first.x, first.y);
}

/* Places are relative to the layout. */
static int connect_all(struct compiler *c, struct warnings *warnings)
{
	const struct layout *layout = c->layout;
	int err = 0;

	/* One more, for the channel that unused LEDs have. */
	c->owners = calloc(shape_channels(c->sign) + 1, sizeof(*c->owners));
	if (!c->owners)
		return fail_no_memory(c->error);
	if (layout->module.given)
		err = connect_modules(c);
	for (unsigned int i = 0; i < layout->led_count && !err; i++)
		err = connect_entry(c, i);
	if (!err)
		warn_of_holes(c, warnings);

	for (unsigned int i = 0; i < c->map->chain_count; i++)
		free(c->cursors[i].wiring.leds);
	free(c->owners);
	return err;
}

static int check_groups(const struct layout *layout, struct error *error)
{
	if (layout->grid.given && layout->module_count)
		return fail_at(error, -EINVAL, "grid",
			       "\"modules\" already places the modules; keep one of the two");
	if (!layout->module.given && (layout->grid.given || layout->module_count))
		return fail_at(
			error, -EINVAL, "module",
			"there is no module to place; give its \"width\" and \"height\" here");
	return layout_check_rotation(layout->rotation, error);
}

/* Seen from the picture, the whole sign is a module that is turned the other way. */
static void orient(struct compiler *c)
{
	const struct layout *layout = c->layout;
	struct shape shape = c->map->shape;
	bool mirror = layout->flip_x != layout->flip_y;
	unsigned int turn = (layout->rotation + (layout->flip_y ? 180 : 0)) % 360;
	struct map_module whole = {
		.width = shape.width,
		.height = shape.height,
		.rotation = mirror ? turn : (360 - turn) % 360,
		.mirror = mirror,
	};
	struct point size = module_own_size(&whole);

	c->sign = (struct shape){ size.x, size.y, shape.colors };
	c->to_picture = transform_of_module(&whole);
}

static int compile(struct compiler *c, struct warnings *warnings)
{
	const struct layout *layout = c->layout;
	int err = check_groups(layout, c->error);

	if (err) {
		error_within(c->error, "layout");
		return err;
	}
	orient(c);

	/* Only a list can leave holes on purpose. */
	if (!layout->module_count && !layout->led_count && !layout->module.led_count)
		err = check_enough_leds(c);
	if (err)
		return err;
	if (!layout->module.given && !layout->led_count) {
		fill_in_order(c);
		return 0;
	}
	err = connect_all(c, warnings);
	if (err)
		error_within(c->error, "layout");
	return err;
}

int layout_compile(const struct layout *layout, struct shape shape,
		   const struct layout_chain *chains, unsigned int chain_count, struct map **map,
		   struct warnings *warnings, struct error *error)
{
	struct compiler c = { .layout = layout, .chains = chains, .error = error };
	int err;

	c.map = map_new(shape, chains, chain_count);
	if (!c.map)
		return fail_no_memory(error);
	err = compile(&c, warnings);
	if (err)
		map_free(c.map);
	else
		*map = c.map;
	return err;
}
