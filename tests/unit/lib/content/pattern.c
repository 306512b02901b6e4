// SPDX-License-Identifier: MIT
#include "lib/content/pattern.h"

#include "tests/unit/lib/content/canvas.h"

#include <criterion/criterion.h>

#define STEP_NS (100 * NS_PER_MS)

TestSuite(pattern, .fini = canvas_release);

static struct map map;

static void show(struct pattern pattern, struct shape shape)
{
	struct error error;

	map.shape = shape;
	pattern.step_ms = STEP_NS / NS_PER_MS;
	canvas_begin(shape);
	cr_assert_eq(pattern_content(&pattern, &map, &canvas_content, &error), 0);
}

static void expect_art(unsigned int step, const char *art)
{
	canvas_draw(step * STEP_NS);
	cr_assert_str_eq(canvas_art(), art, "step %u: %s", step, canvas_art());
}

Test(pattern, the_walk_is_in_wire_order_through_the_chains)
{
	map = (struct map){
		.chain_count = 2,
		.chains = { { 2, (uint32_t[]){ MAP_SOURCE(2, 0), MAP_SOURCE(3, 0) } },
			    { 2, (uint32_t[]){ MAP_SOURCE(0, 0), MAP_SOURCE(1, 0) } } },
	};
	show((struct pattern){ .kind = PATTERN_WALK }, (struct shape){ 3, 1, 1 });
	expect_art(0, "  #|");
	expect_art(1, "   |");
	expect_art(2, "#  |");
	expect_art(3, " # |");
	expect_art(4, "  #|");
	canvas_expect_exact_changes(7, 9);
}

Test(pattern, colours_come_alone_and_then_together)
{
	static const uint8_t turns[][4] = {
		{ 255 }, { 0, 255 }, { 0, 0, 255 }, { 0, 0, 0, 255 }, { 255, 255, 255, 255 },
		{ 255 }
	};

	show((struct pattern){ .kind = PATTERN_COLORS }, (struct shape){ 1, 1, 4 });
	for (size_t i = 0; i < ARRAY_SIZE(turns); i++) {
		canvas_draw(i * STEP_NS);
		cr_assert_arr_eq(canvas->data, turns[i], 4);
	}
}

Test(pattern, a_ramp_runs_along_the_longer_side_and_stands_still)
{
	show((struct pattern){ .kind = PATTERN_RAMP }, (struct shape){ 1, 4, 1 });
	cr_assert_eq(canvas_draw(0), NEVER);
	cr_assert_arr_eq(canvas->data, ((uint8_t[]){ 0, 85, 170, 255 }), 4);
	show((struct pattern){ .kind = PATTERN_RAMP, .color = "#f80" }, (struct shape){ 2, 1, 3 });
	canvas_draw(0);
	cr_assert_arr_eq(canvas->data, ((uint8_t[]){ 0, 0, 0, 255, 136, 0 }), 6);
}

Test(pattern, grid_and_rows)
{
	show((struct pattern){ .kind = PATTERN_GRID }, (struct shape){ 10, 2, 1 });
	expect_art(0, "##########|#       # |");
	show((struct pattern){ .kind = PATTERN_ROWS }, (struct shape){ 2, 3, 1 });
	expect_art(4, "  |##|  |");
}

Test(pattern, modules_have_upright_numbers_and_a_mark_in_their_own_first_corner)
{
	struct map_module modules[] = { { .width = 9, .height = 7 },
					{ .x = 9, .width = 9, .height = 7, .rotation = 180 } };

	map = (struct map){ .module_count = 2, .modules = modules };
	show((struct pattern){ .kind = PATTERN_MODULES }, (struct shape){ 18, 7, 1 });
	expect_art(0, "###...............|"
		      "#  ###  ..   #   .|"
		      ".  # #  ..  ##   .|"
		      ".  # #  ..   #   .|"
		      ".  # #  ..   #   .|"
		      ".  ###  ..  ###  #|"
		      "...............###|");
}

Test(pattern, the_rainbow_moves_on_any_display)
{
	show((struct pattern){ .kind = PATTERN_RAINBOW }, (struct shape){ 16, 8, 3 });
	canvas_expect_exact_changes(0, 300);
	show((struct pattern){ .kind = PATTERN_RAINBOW }, (struct shape){ 9, 1, 1 });
	canvas_expect_exact_changes(0, 300);
}
