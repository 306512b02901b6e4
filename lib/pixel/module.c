// SPDX-License-Identifier: MIT
#include "lib/pixel/module.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A description with its defaults worked out. A line is a row or a column. */
struct rule {
	const struct layout_module *module;
	const struct chain_config *config;
	struct shape shape;
	unsigned int color_order[4];
	unsigned int outputs, scans; /* in use */
	unsigned int lines, line_length, lines_per_scan;
	unsigned int chips_per_color;
};

struct point layout_path_cell(const struct layout_path *path, struct point size, unsigned int line,
			      unsigned int along)
{
	struct point cell = { along, line };

	if (path->direction == LAYOUT_COLUMNS)
		cell = (struct point){ line, along };
	if (path->start == LAYOUT_TOP_RIGHT || path->start == LAYOUT_BOTTOM_RIGHT)
		cell.x = size.x - 1 - cell.x;
	if (path->start == LAYOUT_BOTTOM_LEFT || path->start == LAYOUT_BOTTOM_RIGHT)
		cell.y = size.y - 1 - cell.y;
	return cell;
}

int layout_led_check(const struct layout_led *entry, struct shape shape, const char *surface,
		     unsigned int *first_color, unsigned int *colors, struct error *error)
{
	bool whole = entry->color == LAYOUT_ALL_COLORS ||
		     (entry->color == LAYOUT_WHITE && shape.colors == 1);

	*first_color = whole ? 0 : entry->color - LAYOUT_RED;
	*colors = whole ? shape.colors : 1;
	if (entry->x >= shape.width || entry->y >= shape.height)
		return fail(error, -EINVAL,
			    "pixel %u,%u is off the %s, which is %ux%u; x and y count from 0",
			    entry->x, entry->y, surface, shape.width, shape.height);
	if (!whole && (shape.colors == 1 || *first_color >= shape.colors))
		return fail_at(error, -EINVAL, "color",
			       "the display has no such colour; leave this out, or change the "
			       "display's \"color\"");
	return 0;
}

static int read_color_order(struct rule *rule, struct error *error)
{
	static const char letters[] = "rgbw";
	const char *order = rule->module->color_order;
	unsigned int colors = rule->shape.colors;
	uint32_t seen = 0;

	if (!order[0])
		return 0;
	if (colors == 1)
		return fail_at(error, -EINVAL, "color_order",
			       "a mono display has no colour order; leave it out, or change the "
			       "display's \"color\"");
	for (unsigned int i = 0; i < colors; i++) {
		const char *letter = memchr(letters, tolower((unsigned char)order[i]), colors);

		if (!letter)
			break;
		rule->color_order[i] = letter - letters;
		seen |= BIT(letter - letters);
	}
	if (seen != BIT(colors) - 1 || strlen(order) != colors)
		return fail_at(error, -EINVAL, "color_order",
			       "\"%s\" is no order of this display's colours; use each letter of "
			       "\"%.*s\" once",
			       order, colors, letters);
	return 0;
}

static int check_selection(const char *place, const char *noun, const unsigned int *items,
			   unsigned int count, unsigned int available, const char *chain,
			   struct error *error)
{
	uint32_t seen = 0;

	for (unsigned int i = 0; i < count; i++) {
		if (items[i] >= available)
			return fail_at(error, -EINVAL, place,
				       "chain \"%s\" has no %s %u; use 0 to %u", chain, noun,
				       items[i], available - 1);
		if (seen & BIT(items[i]))
			return fail_at(error, -EINVAL, place, "%s %u is listed twice; list it once",
				       noun, items[i]);
		seen |= BIT(items[i]);
	}
	return 0;
}

static unsigned int chips_needed(const struct rule *rule)
{
	unsigned int leds = rule->lines_per_scan * rule->line_length * rule->shape.colors;

	if (rule->module->colors_by == LAYOUT_BY_OUTPUT)
		return DIV_ROUND_UP(leds, rule->outputs);
	if (rule->module->colors_by == LAYOUT_BY_LANE)
		return rule->chips_per_color;
	return rule->chips_per_color * rule->shape.colors;
}

/* The LED for one colour, by its rank in the wire order, of the nth pixel that a scan lights. */
static size_t led_number(const struct rule *rule, unsigned int scan, unsigned int nth,
			 unsigned int rank)
{
	const struct layout_module *module = rule->module;
	const struct chain_config *config = rule->config;
	unsigned int slot =
		module->colors_by == LAYOUT_BY_OUTPUT ? nth * rule->shape.colors + rank : nth;
	unsigned int chip = slot / rule->outputs, output = slot % rule->outputs;
	size_t lane = module->colors_by == LAYOUT_BY_LANE ? rank : 0;

	if (module->colors_by == LAYOUT_BY_CHIP)
		chip = chip * rule->shape.colors + rank;
	if (module->colors_by == LAYOUT_BY_BLOCK)
		chip += rank * rule->chips_per_color;
	if (module->output_count)
		output = module->outputs[output];
	if (module->scan_order_count)
		scan = module->scan_order[scan];
	return ((lane * config->scan + scan) * config->chips + chip) * config->part->outputs +
	       output;
}

static void wire_pixel(const struct rule *rule, unsigned int line, unsigned int along,
		       struct module_wiring *wiring)
{
	const struct layout_module *module = rule->module;
	struct point size = { rule->shape.width, rule->shape.height };
	bool spread = module->scan_lines == LAYOUT_SPREAD;
	unsigned int scan = spread ? line % rule->scans : line / rule->lines_per_scan;
	unsigned int band = spread ? line / rule->scans : line % rule->lines_per_scan;
	unsigned int zigzag = MIN(module->zigzag_pixels, rule->line_length);
	unsigned int offset = along % zigzag, run_start = along - offset;
	unsigned int run = MIN(zigzag, rule->line_length - run_start);
	unsigned int nth;

	if (module->path.serpentine && (rule->lines_per_scan > 1 ? band : line) % 2)
		offset = run - 1 - offset;
	nth = run_start * rule->lines_per_scan + band * run + offset;

	for (unsigned int rank = 0; rank < rule->shape.colors; rank++)
		wiring->leds[wiring->count++] = (struct module_led){
			.led = led_number(rule, scan, nth, rank),
			.pixel = layout_path_cell(&module->path, size, line, along),
			.color = rule->color_order[rank],
		};
}

static int wire_by_rule(struct rule *rule, struct module_wiring *wiring, struct error *error)
{
	const struct layout_module *module = rule->module;
	bool by_rows = module->path.direction == LAYOUT_ROWS;
	unsigned int needed;

	rule->outputs = module->output_count ? module->output_count : rule->config->part->outputs;
	rule->scans = module->scan_order_count ? module->scan_order_count : rule->config->scan;
	rule->lines = by_rows ? rule->shape.height : rule->shape.width;
	rule->line_length = by_rows ? rule->shape.width : rule->shape.height;
	rule->lines_per_scan = DIV_ROUND_UP(rule->lines, rule->scans);
	rule->chips_per_color =
		DIV_ROUND_UP(rule->lines_per_scan * rule->line_length, rule->outputs);

	needed = chips_needed(rule);
	if (module->chips < needed)
		return fail_at(error, -EINVAL, "chips",
			       "a module of %ux%u pixels needs %u chips, with %u outputs and %u "
			       "scans in use, but has %u; correct its size or its chips",
			       rule->shape.width, rule->shape.height, needed, rule->outputs,
			       rule->scans, module->chips);
	wiring->chips = module->chips == SETTING_UNSET ? needed : module->chips;
	if (wiring->chips > rule->config->chips)
		return 0;

	wiring->leds = calloc(shape_channels(rule->shape), sizeof(*wiring->leds));
	if (!wiring->leds)
		return fail_no_memory(error);
	for (unsigned int line = 0; line < rule->lines; line++)
		for (unsigned int along = 0; along < rule->line_length; along++)
			wire_pixel(rule, line, along, wiring);
	return 0;
}

static int wire_entry(const struct rule *rule, const struct layout_led *entry,
		      struct module_wiring *wiring, struct error *error)
{
	const struct chain_config *config = rule->config;
	size_t per_scan = (size_t)wiring->chips * config->part->outputs;
	size_t leds = per_scan * config->scan * wiring->lanes;
	unsigned int first_color, colors;
	int err = layout_led_check(entry, rule->shape, "module", &first_color, &colors, error);

	if (err)
		return err;
	if (entry->led + colors > leds)
		return fail_at(error, -EINVAL, "led",
			       "the module has no LED %u; use 0 to %zu, or give it more chips",
			       entry->led + colors - 1, leds - 1);
	for (unsigned int i = 0; i < colors; i++) {
		size_t led = entry->led + i;

		wiring->leds[wiring->count++] = (struct module_led){
			.led = led / per_scan * config->chips * config->part->outputs +
			       led % per_scan,
			.pixel = { entry->x, entry->y },
			.color = rule->color_order[first_color + i],
		};
	}
	return 0;
}

/* Whether anything is set that a table would silently override. */
static bool has_rule(const struct layout_module *module)
{
	return module->path.start != LAYOUT_TOP_LEFT || module->path.direction != LAYOUT_ROWS ||
	       module->path.serpentine || module->zigzag_pixels != SETTING_UNSET ||
	       module->color_order[0] || module->colors_by == LAYOUT_BY_CHIP ||
	       module->colors_by == LAYOUT_BY_BLOCK || module->output_count ||
	       module->scan_lines != LAYOUT_SPREAD || module->scan_order_count;
}

static int wire_by_table(const struct rule *rule, struct module_wiring *wiring, struct error *error)
{
	const struct layout_module *module = rule->module;

	if (has_rule(module))
		return fail_at(error, -EINVAL, "leds",
			       "a table says all about a module's wiring; beside it, give only "
			       "\"width\", \"height\" and \"chips\"");
	if (module->chips == SETTING_UNSET)
		return fail_at(
			error, -EINVAL, "chips",
			"a table's LED numbers depend on the module's chips; give their count");
	wiring->chips = module->chips;
	wiring->leds =
		calloc((size_t)module->led_count * rule->shape.colors, sizeof(*wiring->leds));
	if (!wiring->leds)
		return fail_no_memory(error);
	for (unsigned int i = 0; i < module->led_count; i++) {
		int err = wire_entry(rule, &module->leds[i], wiring, error);

		if (err) {
			error_within(error, "leds[%u]", i);
			return err;
		}
	}
	return 0;
}

int module_wire(const struct layout_module *module, struct shape shape,
		const struct layout_chain *chain, struct module_wiring *wiring, struct error *error)
{
	const struct chain_config *config = chain->config;
	struct rule rule = {
		.module = module, .config = config, .shape = shape, .color_order = { 0, 1, 2, 3 }
	};
	int err;

	*wiring = (struct module_wiring){ .lanes = module->colors_by == LAYOUT_BY_LANE ?
							   shape.colors :
							   1 };
	err = read_color_order(&rule, error);
	if (!err)
		err = check_selection("outputs", "output", module->outputs, module->output_count,
				      config->part->outputs, chain->id, error);
	if (!err)
		err = check_selection("scan_order", "scan", module->scan_order,
				      module->scan_order_count, config->scan, chain->id, error);
	if (err)
		return err;
	return module->led_count ? wire_by_table(&rule, wiring, error) :
				   wire_by_rule(&rule, wiring, error);
}
