// SPDX-License-Identifier: MIT
#include "lib/pixel/place.h"

#include <stdlib.h>
#include <string.h>

int layout_find_chain(const struct compiler *c, const char *id)
{
	for (unsigned int i = 0; i < c->map->chain_count; i++)
		if (!strcmp(c->chains[i].id, id))
			return i;
	return fail_at(c->error, -EINVAL, "chain",
		       "the display has no chain \"%s\"; name one of its \"chains\"", id);
}

int layout_check_rotation(unsigned int rotation, struct error *error)
{
	if (rotation % 90)
		return fail_at(error, -EINVAL, "rotation",
			       "%u degrees is no quarter turn; use 0, 90, 180 or 270", rotation);
	return 0;
}

/* Takes the chips that the placement names, or else the chain's next free ones. */
static bool take_chips(struct compiler *c, const struct layout_placement *placement,
		       struct map_module *module)
{
	const struct chain_config *config = c->chains[c->chain].config;
	struct cursor *cursor = &c->cursors[c->chain];
	bool any_lane = placement->lane == SETTING_UNSET;
	unsigned int lane = any_lane ? cursor->lane : placement->lane;

	for (; lane + cursor->wiring.lanes <= config->lanes; lane += cursor->wiring.lanes) {
		unsigned int chip = placement->first_chip == SETTING_UNSET ?
					    cursor->next_chip[lane] :
					    placement->first_chip;

		if (chip + cursor->wiring.chips <= config->chips) {
			module->chain = c->chain;
			module->lane = cursor->lane = lane;
			module->first_chip = chip;
			cursor->next_chip[lane] = chip + cursor->wiring.chips;
			return true;
		}
		if (!any_lane)
			break;
	}
	return false;
}

static int find_chips(struct compiler *c, const struct layout_placement *placement,
		      struct map_module *module)
{
	const struct layout_chain *chain;
	const struct module_wiring *wiring;

	if (placement->chain[0]) {
		int named = layout_find_chain(c, placement->chain);

		if (named < 0)
			return named;
		c->chain = named;
	}
	while (!take_chips(c, placement, module)) {
		if (!placement->chain[0] && c->chain + 1 < c->map->chain_count) {
			c->chain++;
			continue;
		}
		chain = &c->chains[c->chain];
		wiring = &c->cursors[c->chain].wiring;
		return fail(
			c->error, -EINVAL,
			"too few LEDs: the module at %u,%u needs %u chips in %u lane(s), and "
			"chain \"%s\", with %u chips in %u lane(s), has no room for it after %u "
			"module(s); add chips, or correct the module",
			placement->x, placement->y, wiring->chips, wiring->lanes, chain->id,
			chain->config->chips, chain->config->lanes, c->map->module_count);
	}
	return 0;
}

/* Adds a module to the map, still in the sign's own positions. Places are relative to it. */
static int place_module(struct compiler *c, const struct layout_placement *placement)
{
	bool sideways = placement->rotation % 180;
	struct map_module module = {
		.x = placement->x,
		.y = placement->y,
		.width = sideways ? c->module.height : c->module.width,
		.height = sideways ? c->module.width : c->module.height,
		.rotation = placement->rotation,
		.mirror = placement->mirror,
	};
	int err = layout_check_rotation(placement->rotation, c->error);

	if (err)
		return err;
	if (module.x + module.width > c->sign.width || module.y + module.height > c->sign.height)
		return fail(
			c->error, -EINVAL,
			"the module at %u,%u reaches pixel %u,%u, off the display, which is %ux%u "
			"as built; correct the position or one of the sizes",
			module.x, module.y, module.x + module.width - 1,
			module.y + module.height - 1, c->sign.width, c->sign.height);
	err = find_chips(c, placement, &module);
	if (!err)
		c->map->modules[c->map->module_count++] = module;
	return err;
}

static int place_list(struct compiler *c)
{
	for (unsigned int i = 0; i < c->layout->module_count; i++) {
		int err = place_module(c, &c->layout->modules[i]);

		if (err) {
			error_within(c->error, "modules[%u]", i);
			return err;
		}
	}
	return 0;
}

static int place_grid(struct compiler *c)
{
	const struct layout_grid *grid = &c->layout->grid;
	struct point size = { DIV_ROUND_UP(c->sign.width, c->module.width),
			      DIV_ROUND_UP(c->sign.height, c->module.height) };
	unsigned int length = grid->path.direction == LAYOUT_ROWS ? size.x : size.y;
	unsigned int count = size.x * size.y;
	int err = 0;

	if (count > LAYOUT_MAX_MODULES)
		return fail_at(
			c->error, -EINVAL, "module",
			"the grid has %u modules, and the limit is %u; describe a larger module",
			count, LAYOUT_MAX_MODULES);
	for (unsigned int i = 0; i < count && !err; i++) {
		unsigned int line = i / length, along = i % length;
		bool backwards = grid->path.serpentine && line % 2;
		struct point cell = layout_path_cell(&grid->path, size, line,
						     backwards ? length - 1 - along : along);
		struct layout_placement placement = {
			.x = cell.x * c->module.width,
			.y = cell.y * c->module.height,
			.rotation = grid->alternate_upside_down && line % 2 ? 180 : 0,
			.lane = SETTING_UNSET,
			.first_chip = SETTING_UNSET,
		};

		err = place_module(c, &placement);
	}
	if (err)
		error_within(c->error, "module");
	return err;
}

int layout_place_modules(struct compiler *c)
{
	const struct layout_module *module = &c->layout->module;
	int err = 0;

	c->module = c->sign;
	if (module->width != SETTING_UNSET)
		c->module.width = module->width;
	if (module->height != SETTING_UNSET)
		c->module.height = module->height;
	for (unsigned int i = 0; i < c->map->chain_count && !err; i++)
		err = module_wire(module, c->module, &c->chains[i], &c->cursors[i].wiring,
				  c->error);
	if (err) {
		error_within(c->error, "module");
		return err;
	}

	c->map->modules = calloc(LAYOUT_MAX_MODULES, sizeof(*c->map->modules));
	if (!c->map->modules)
		return fail_no_memory(c->error);
	return c->layout->module_count ? place_list(c) : place_grid(c);
}
