// SPDX-License-Identifier: MIT
#include "lib/pixel/layout.h"

#include "lib/chip/driver.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t reserved;

static bool is_reserved(const struct chain_config *config, size_t led)
{
	return led == reserved;
}

/* Chips with four outputs keep the expected pictures small. */
static const struct driver driver = { .is_reserved = is_reserved };
static const struct part part = { .name = "test", .driver = &driver, .outputs = 4 };

static struct chain_config configs[2];
static const struct layout_chain chains[] = { { "a", &configs[0] }, { "b", &configs[1] } };
static unsigned int chain_count;
static struct layout layout;
static struct map *map;
static struct warnings warnings;
static struct error error;

static void release(void)
{
	map_free(map);
	map = NULL;
}

static void reset(void)
{
	layout = (struct layout){ 0 };
	setting_defaults(layout_settings, &layout);
	chain_count = 0;
	reserved = SIZE_MAX;
}

TestSuite(layout, .init = reset, .fini = release);

static void add_chain(unsigned int chips, unsigned int scan, unsigned int lanes)
{
	configs[chain_count++] = (struct chain_config){
		.part = &part, .chips = chips, .scan = scan, .lanes = lanes
	};
}

static struct layout_module *module(unsigned int width, unsigned int height)
{
	layout.module.given = true;
	layout.module.width = width;
	layout.module.height = height;
	return &layout.module;
}

static struct layout_placement *place(unsigned int x, unsigned int y, unsigned int rotation)
{
	static struct layout_placement placements[8];

	layout.modules = placements;
	placements[layout.module_count] = (struct layout_placement){ .x = x,
								     .y = y,
								     .rotation = rotation,
								     .lane = SETTING_UNSET,
								     .first_chip = SETTING_UNSET };
	return &placements[layout.module_count++];
}

static int compile(unsigned int width, unsigned int height, unsigned int colors)
{
	release();
	warnings.count = 0;
	return layout_compile(&layout, (struct shape){ width, height, colors }, chains, chain_count,
			      &map, &warnings, &error);
}

/* Each channel's LED, counted on through the chains, or -1. None may have two. */
static int *leds_of_channels(void)
{
	size_t count = shape_channels(map->shape);
	int *leds = malloc(count * sizeof(*leds)), number = 0;

	memset(leds, -1, count * sizeof(*leds));
	for (unsigned int chain = 0; chain < map->chain_count; chain++) {
		for (size_t led = 0; led < map->chains[chain].leds; led++, number++) {
			uint32_t source = map->chains[chain].sources[led];

			if (source == map_unused(map))
				continue;
			cr_assert(MAP_CHANNEL(source) < count && leds[MAP_CHANNEL(source)] == -1 &&
				  MAP_COLOR(source) == MAP_CHANNEL(source) % map->shape.colors);
			leds[MAP_CHANNEL(source)] = number;
		}
	}
	return leds;
}

/* expected has the LED of each channel, with a slash between rows. */
static void expect(unsigned int width, unsigned int height, unsigned int colors,
		   const char *expected)
{
	char picture[512];
	size_t length = 0;
	int *leds;

	cr_assert_eq(compile(width, height, colors), 0, "%s: %s", error.place, error.text);
	leds = leds_of_channels();
	for (size_t i = 0; i < shape_channels(map->shape); i++)
		length += sprintf(picture + length, "%s%d",
				  !i		       ? "" :
				  i % (width * colors) ? " " :
							 " / ",
				  leds[i]);
	free(leds);
	cr_assert_str_eq(picture, expected, "got %s, not %s", picture, expected);
}

static void expect_error(int result, const char *where, const char *words)
{
	cr_assert_eq(result, -EINVAL, "%s was accepted", words);
	cr_assert_str_eq(error.place, where, "at %s: %s", error.place, error.text);
	cr_assert_not_null(strstr(error.text, words), "%s", error.text);
}

Test(layout, without_one_the_channels_fill_the_chains_in_order)
{
	unsigned int x, y;

	add_chain(1, 1, 1);
	add_chain(1, 1, 1);
	expect(3, 2, 1, "0 1 2 / 3 4 5");
	cr_assert(map_locate(map, 1, 1, &x, &y) && x == 2 && y == 1);
	cr_assert_not(map_locate(map, 1, 2, &x, &y));
	cr_assert_eq(map->module_count, 0);
	expect_error(compile(3, 1, 3), "", "need 9 LEDs, but its chains have only 8");
}

Test(layout, a_reserved_output_keeps_its_number_and_is_never_driven)
{
	struct layout_led entry = { .led = 1 };

	add_chain(1, 1, 1);
	reserved = 1;
	expect(4, 1, 1, "0 -1 2 3");
	module(4, 1);
	expect(4, 1, 1, "0 -1 2 3");
	layout.module.given = false;
	layout.leds = &entry;
	layout.led_count = 1;
	expect_error(compile(4, 1, 1), "layout.leds[0].led", "reserved");
}

Test(layout, the_picture_is_flipped_and_then_turned_clockwise)
{
	add_chain(2, 1, 1);
	layout.rotation = 90;
	expect(2, 3, 1, "2 5 / 1 4 / 0 3");
	layout.flip_x = true;
	expect(2, 3, 1, "5 2 / 4 1 / 3 0");
	layout.flip_y = true;
	expect(2, 3, 1, "3 0 / 4 1 / 5 2");
	layout.flip_x = false;
	expect(2, 3, 1, "0 3 / 1 4 / 2 5");
	layout.rotation = 0;
	expect(3, 2, 1, "3 4 5 / 0 1 2");
	layout.rotation = 45;
	expect_error(compile(3, 2, 1), "layout.rotation", "0, 90, 180 or 270");
}

Test(layout, outputs_follow_the_modules_path)
{
	add_chain(2, 1, 1);
	module(4, 2)->path.serpentine = true;
	expect(4, 2, 1, "0 1 2 3 / 7 6 5 4");
	layout.module.path = (struct layout_path){ LAYOUT_BOTTOM_RIGHT, LAYOUT_COLUMNS, true };
	expect(4, 2, 1, "6 5 2 1 / 7 4 3 0");
	layout.module.path = (struct layout_path){ 0 };
	layout.module.zigzag_pixels = 3;
	expect(4, 2, 1, "0 1 2 6 / 3 4 5 7");
}

Test(layout, scans_light_spread_or_adjacent_lines_in_any_order)
{
	add_chain(1, 2, 1);
	module(2, 4);
	expect(2, 4, 1, "0 1 / 4 5 / 2 3 / 6 7");
	layout.module.scan_lines = LAYOUT_ADJACENT;
	expect(2, 4, 1, "0 1 / 2 3 / 4 5 / 6 7");
	layout.module.scan_order[0] = 1;
	layout.module.scan_order_count = 2;
	expect(2, 4, 1, "4 5 / 6 7 / 0 1 / 2 3");
	layout.module.scan_order[1] = 2;
	expect_error(compile(2, 4, 1), "layout.module.scan_order", "no scan 2");
}

Test(layout, colours_are_interleaved_or_on_chips_or_lanes_of_their_own)
{
	add_chain(6, 1, 3);
	strcpy(module(5, 1)->color_order, "GRB");
	expect(5, 1, 3, "1 0 2 4 3 5 7 6 8 10 9 11 13 12 14");
	layout.module.colors_by = LAYOUT_BY_CHIP;
	expect(5, 1, 3, "4 0 8 5 1 9 6 2 10 7 3 11 16 12 20");
	layout.module.colors_by = LAYOUT_BY_BLOCK;
	expect(5, 1, 3, "8 0 16 9 1 17 10 2 18 11 3 19 12 4 20");
	layout.module.colors_by = LAYOUT_BY_LANE;
	expect(5, 1, 3, "24 0 48 25 1 49 26 2 50 27 3 51 28 4 52");
	expect_error(compile(5, 1, 4), "layout.module.color_order", "\"rgbw\"");
	strcpy(layout.module.color_order, "rrb");
	expect_error(compile(5, 1, 3), "layout.module.color_order", "\"rgb\"");
}

Test(layout, unused_outputs_and_chips_are_passed_over)
{
	add_chain(6, 1, 1);
	memcpy(module(3, 1)->outputs, (unsigned int[]){ 3, 1 }, 2 * sizeof(unsigned int));
	layout.module.output_count = 2;
	expect(6, 1, 1, "3 1 7 11 9 15");
	layout.module.chips = 3;
	expect(6, 1, 1, "3 1 7 15 13 19");
	expect_error(compile(9, 1, 1), "layout.module", "too few LEDs");
	layout.module.chips = 1;
	expect_error(compile(6, 1, 1), "layout.module.chips", "needs 2 chips");
	layout.module.outputs[1] = 3;
	expect_error(compile(6, 1, 1), "layout.module.outputs", "3 is listed twice");
}

Test(layout, a_grid_runs_through_lanes_and_then_chains)
{
	add_chain(1, 1, 2);
	add_chain(2, 1, 1);
	module(2, 1);
	expect(4, 2, 1, "0 1 4 5 / 8 9 12 13");
	layout.grid = (struct layout_grid){ true, { LAYOUT_TOP_RIGHT, LAYOUT_ROWS, true }, true };
	expect(4, 2, 1, "4 5 0 1 / 9 8 13 12");
	cr_assert(map->modules[1].lane == 1 && map->modules[3].chain == 1);
	cr_assert(map->modules[3].first_chip == 1 && map->modules[3].rotation == 180);
	layout.grid =
		(struct layout_grid){ true, { LAYOUT_BOTTOM_LEFT, LAYOUT_COLUMNS, false }, false };
	expect(4, 2, 1, "4 5 12 13 / 0 1 8 9");
	expect_error(compile(3, 2, 1), "layout.module", "pixel 3,1, off the display");
}

Test(layout, modules_are_placed_one_by_one)
{
	struct layout_placement *second;

	add_chain(1, 1, 1);
	add_chain(2, 1, 2);
	module(2, 2);
	strcpy(place(0, 0, 90)->chain, "b");
	second = place(2, 0, 90);
	second->mirror = true;
	second->lane = second->first_chip = 1;
	strcpy(place(4, 0, 270)->chain, "a");
	expect(6, 2, 1, "6 4 19 17 1 3 / 7 5 18 16 0 2");
	cr_assert_eq(warnings.count, 0);

	cr_assert_eq(compile(7, 2, 1), 0);
	cr_assert_not_null(
		strstr(warnings.items[0].text, "2 of 14 pixels lack an LED, the first at 6,0"));
	expect_error(compile(5, 2, 1), "layout.modules[2]", "off the display");
	second->lane = second->first_chip = 0;
	expect_error(compile(6, 2, 1), "layout.modules[1]", "already used by modules[0]");
	second->lane = 2;
	expect_error(compile(6, 2, 1), "layout.modules[1]", "no room");
	second->lane = second->x = 1;
	expect_error(compile(6, 2, 1), "layout.modules[1]", "overlaps modules[0] at pixel 1,");
	strcpy(second->chain, "c");
	expect_error(compile(6, 2, 1), "layout.modules[1].chain", "no chain \"c\"");
}

Test(layout, a_table_gives_single_colours_or_whole_pixels)
{
	struct layout_led leds[] = { { "b", 1, 0, 0, LAYOUT_ALL_COLORS },
				     { "", 2, 1, 0, LAYOUT_BLUE } };

	add_chain(1, 1, 1);
	add_chain(1, 1, 1);
	layout.leds = leds;
	layout.led_count = 2;
	expect(2, 1, 3, "5 6 7 -1 -1 2");
	cr_assert_eq(warnings.count, 1);
	expect_error(compile(1, 1, 3), "layout.leds[1]", "off the display");
	expect_error(compile(2, 1, 4), "layout.leds[0].led", "no LED 4");
	expect_error(compile(2, 1, 1), "layout.leds[1].color", "no such colour");
	leds[1].x = 0;
	expect_error(compile(2, 1, 3), "layout.leds[1]", "overlaps leds[0]");
}

Test(layout, a_modules_table_is_repeated_for_each_module)
{
	struct layout_led leds[] = { { .led = 6, .x = 0 }, { .led = 1, .x = 1 } };

	add_chain(2, 2, 1);
	module(2, 1)->leds = leds;
	layout.module.led_count = 2;
	expect_error(compile(4, 1, 1), "layout.module.chips", "give their count");
	layout.module.chips = 1;
	expect(4, 1, 1, "10 1 14 5");
	leds[1].led = 6;
	expect_error(compile(4, 1, 1), "layout.module.leds", "overlap");
	leds[1].led = 8;
	expect_error(compile(4, 1, 1), "layout.module.leds[1].led", "no LED 8");
}

static struct layout_path random_path(uint64_t *seed)
{
	return (struct layout_path){ random_below(seed, 4), random_below(seed, 2),
				     random_below(seed, 2) };
}

static void describe_at_random(uint64_t *seed)
{
	static const unsigned int widths[] = { 1, 4, 5, 7, 80 };
	struct layout_module *inside =
		module(widths[random_below(seed, 5)], 1 + random_below(seed, 7));

	inside->path = random_path(seed);
	inside->zigzag_pixels = 1 + random_below(seed, 9);
	inside->colors_by = random_below(seed, 4);
	inside->scan_lines = random_below(seed, 2);
	inside->output_count = random_below(seed, 2) * 3;
	memcpy(inside->outputs, (unsigned int[]){ 3, 0, 2 }, 3 * sizeof(unsigned int));
	layout.grid = (struct layout_grid){ true, random_path(seed), random_below(seed, 2) };
	layout.rotation = random_below(seed, 4) * 90;
	layout.flip_x = random_below(seed, 2);
	layout.flip_y = random_below(seed, 2);
}

Test(layout, any_grid_gives_each_channel_exactly_one_led)
{
	static const unsigned int colors[] = { 1, 3, 4 };
	uint64_t seed = 6;

	for (int round = 0; round < 300; round++) {
		unsigned int across = 1 + random_below(&seed, 3), down = 1 + random_below(&seed, 3);
		unsigned int sides[2], turned, holes = 0, covered = 0;
		int *leds;

		reset();
		add_chain(1 + random_below(&seed, 40), 1 << random_below(&seed, 3),
			  1 + random_below(&seed, 4));
		add_chain(CHAIN_MAX_CHIPS, 8, 12);
		describe_at_random(&seed);
		sides[0] = across * layout.module.width;
		sides[1] = down * layout.module.height;
		turned = layout.rotation / 90 % 2;
		cr_assert_eq(compile(sides[turned], sides[!turned], colors[round % 3]), 0,
			     "round %d: %s", round, error.text);
		leds = leds_of_channels();
		for (size_t i = 0; i < shape_channels(map->shape); i++)
			holes += leds[i] < 0;
		free(leds);
		for (unsigned int i = 0; i < map->module_count; i++)
			covered += map->modules[i].width * map->modules[i].height;
		cr_assert_eq(holes + warnings.count, 0, "round %d", round);
		cr_assert_eq(covered, sides[0] * sides[1]);
	}
}
