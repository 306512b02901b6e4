// SPDX-License-Identifier: MIT
#include "lib/content/pattern.h"

#include "lib/pixel/transform.h"

#include <stdio.h>
#include <stdlib.h>

#define GRID_PITCH 8
#define DIGIT_WIDTH 3
#define DIGIT_HEIGHT 5

const char *const pattern_names[] = { PATTERN_NAMES_WITHOUT_MAP, "walk", "modules", NULL };

const struct setting pattern_settings[] = {
	{ .key = "pattern",
	  .title = "Pattern",
	  .help = "The test pattern to show.",
	  .type = SETTING_CHOICE,
	  .flags = SETTING_REQUIRED,
	  SETTING_FIELD(struct pattern, kind),
	  .choices = pattern_names },
	{ .key = "color",
	  .title = "Colour",
	  .help = "The colour of solid, ramp, grid and rows, as \"#rrggbb\" or a name; by default every LED is lit.",
	  .type = SETTING_TEXT,
	  SETTING_FIELD(struct pattern, color) },
	{ .key = "step_ms",
	  .title = "Step (ms)",
	  .help = "How long each step of a moving pattern lasts.",
	  .type = SETTING_UINT,
	  .flags = SETTING_OPTIONAL,
	  SETTING_FIELD(struct pattern, step_ms),
	  .min = 10,
	  .max = 3600000 },
	{ 0 },
};

struct pattern_content {
	struct content content;
	const struct map *map;
	enum pattern_kind kind;
	struct ink ink;
	uint64_t step_ns;
};

static void paint_solid(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	ink_flood(frame, pattern->ink);
}

/* Each colour alone, then all together. On mono, that leaves on and off. */
static void paint_colors(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	unsigned int colors = frame->shape.colors, turn = step % (colors + 1);
	struct ink ink = { 0 };

	for (unsigned int i = 0; i < colors; i++)
		if (i == turn || (turn == colors && colors > 1))
			ink.channels[i] = UINT8_MAX;
	ink_flood(frame, ink);
}

static void paint_ramp(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	struct shape shape = frame->shape;
	bool across = shape.width >= shape.height;
	unsigned int last = MAX(shape.width, shape.height) - 1;

	for (unsigned int at = 0; at <= last; at++) {
		struct ink ink = pattern->ink;

		for (unsigned int i = 0; last && i < shape.colors; i++)
			ink.channels[i] = (ink.channels[i] * at + last / 2) / last;
		if (across)
			ink_fill(frame, at, 0, 1, shape.height, ink);
		else
			ink_fill(frame, 0, at, shape.width, 1, ink);
	}
}

static void paint_grid(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	struct shape shape = frame->shape;

	/* On a single row or column, a line along it would hide the others. */
	for (unsigned int x = 0; shape.width > 1 && x < shape.width; x += GRID_PITCH)
		ink_fill(frame, x, 0, 1, shape.height, pattern->ink);
	for (unsigned int y = 0; shape.height > 1 && y < shape.height; y += GRID_PITCH)
		ink_fill(frame, 0, y, shape.width, 1, pattern->ink);
}

static void paint_rows(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	ink_fill(frame, 0, step % frame->shape.height, frame->shape.width, 1, pattern->ink);
}

/* A smooth swell from 0 up to 255 and back, over 1024 steps of phase. */
static unsigned int swell(unsigned int phase)
{
	unsigned int rise = abs((int)((phase + 512) % 1024) - 512);

	return MIN(rise * rise * (1536 - 2 * rise) >> 19, UINT8_MAX);
}

/* Bands of colour that drift along the display and sway across it. */
static void paint_rainbow(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	struct shape shape = frame->shape;
	unsigned int span = MAX(MAX(shape.width, shape.height), 8);
	unsigned int time = step % 1024;
	uint8_t *pixel = frame->data;

	for (unsigned int y = 0; y < shape.height; y++) {
		unsigned int down = y * 1024 / span;
		unsigned int sway = down / 2 + swell(down * 3 / 2 + time * 5) * 2 / 3 - time * 8;

		for (unsigned int x = 0; x < shape.width; x++, pixel += shape.colors) {
			unsigned int phase = x * 1024 / span + sway;

			if (shape.colors == 1) {
				pixel[0] = swell(2 * phase);
				continue;
			}
			/* Pushed towards full, or the mixed hues would be dull after gamma. */
			for (unsigned int i = 0; i < 3; i++) {
				unsigned int level = swell(phase + i * 683);

				pixel[i] = CLAMP(level * 3 / 2, 64, 64 + UINT8_MAX) - 64;
			}
		}
	}
}

/* An unused LED takes its turn too, in the dark, so that the step is the LED's number. */
static void paint_walk(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	const struct map *map = pattern->map;
	const struct map_chain *chain = map->chains;
	size_t led = step % map_leds(map);

	for (; led >= chain->leds; chain++)
		led -= chain->leds;
	if (chain->sources[led] != map_unused(map))
		((uint8_t *)frame->data)[MAP_CHANNEL(chain->sources[led])] = UINT8_MAX;
}

/* Paints a square, but for what would spill onto the next module. */
static void fill_within(struct frame *frame, const struct map_module *module, struct point at,
			int size, struct ink ink)
{
	if (at.x >= 0 && at.y >= 0 && at.x + size <= (int)module->width &&
	    at.y + size <= (int)module->height)
		ink_fill(frame, module->x + at.x, module->y + at.y, size, size, ink);
}

static void paint_number(struct frame *frame, const struct map_module *module, unsigned int number,
			 struct ink ink)
{
	/* An octal digit is a row, from the top. Bringing up a sign should not need fonts. */
	static const uint16_t digits[] = { 075557, 026227, 071747, 071717, 055711,
					   074717, 074757, 071111, 075757, 075717 };
	char text[12];
	int columns = snprintf(text, sizeof(text), "%u", number) * (DIGIT_WIDTH + 1) - 1;
	int size = MAX(MIN(module->width / (columns + 4), module->height / (DIGIT_HEIGHT + 2)), 1);
	int left = ((int)module->width - columns * size + 1) / 2;
	int top = ((int)module->height - DIGIT_HEIGHT * size + 1) / 2;

	for (int x = 0; x < columns; x++) {
		unsigned int shape = digits[text[x / (DIGIT_WIDTH + 1)] - '0'];
		int column = x % (DIGIT_WIDTH + 1);

		for (int y = 0; column < DIGIT_WIDTH && y < DIGIT_HEIGHT; y++)
			if (shape & 040000 >> (y * DIGIT_WIDTH + column))
				fill_within(frame, module,
					    (struct point){ left + x * size, top + y * size }, size,
					    ink);
	}
}

/* The number is upright in the picture. The mark is in the module's own top left corner. */
static void paint_module(struct frame *frame, const struct map_module *module, unsigned int number)
{
	static const struct point mark[] = { { 0, 0 }, { 1, 0 }, { 2, 0 }, { 0, 1 } };
	static const struct ink white = { { 255, 255, 255 } }, red = { { 255 } },
				edge = { { 0, 0, 96 } };
	unsigned int colors = frame->shape.colors;
	struct transform transform = transform_of_module(module);
	struct point size = module_own_size(module);

	ink_fill(frame, module->x, module->y, module->width, module->height, ink_for(edge, colors));
	ink_fill(frame, module->x + 1, module->y + 1, (int)module->width - 2,
		 (int)module->height - 2, (struct ink){ 0 });
	paint_number(frame, module, number, ink_for(white, colors));
	for (size_t i = 0; i < ARRAY_SIZE(mark); i++) {
		struct point at = transform_point(&transform, mark[i]);

		if (mark[i].x < size.x && mark[i].y < size.y)
			ink_fill(frame, at.x, at.y, 1, 1, red);
	}
}

static void paint_modules(const struct pattern_content *pattern, uint64_t step, struct frame *frame)
{
	const struct map *map = pattern->map;
	struct map_module whole = { .width = map->shape.width, .height = map->shape.height };

	for (unsigned int i = 0; i < map->module_count; i++)
		paint_module(frame, &map->modules[i], i);
	if (!map->module_count)
		paint_module(frame, &whole, 0);
}

static const struct {
	void (*paint)(const struct pattern_content *pattern, uint64_t step, struct frame *frame);
	unsigned int step_ms; /* 0 if it stands still */
} kinds[] = {
	[PATTERN_SOLID] = { paint_solid, 0 }, [PATTERN_COLORS] = { paint_colors, 1000 },
	[PATTERN_RAMP] = { paint_ramp, 0 },   [PATTERN_GRID] = { paint_grid, 0 },
	[PATTERN_ROWS] = { paint_rows, 500 }, [PATTERN_RAINBOW] = { paint_rainbow, 40 },
	[PATTERN_WALK] = { paint_walk, 250 }, [PATTERN_MODULES] = { paint_modules, 0 },
};

static uint64_t draw(struct content *content, const struct moment *moment, struct frame *frame)
{
	const struct pattern_content *pattern =
		container_of(content, struct pattern_content, content);
	uint64_t step_ns = pattern->step_ns;

	frame_clear(frame);
	kinds[pattern->kind].paint(pattern, step_ns ? moment->elapsed_ns / step_ns : 0, frame);
	return step_ns ? step_ns - moment->elapsed_ns % step_ns : NEVER;
}

static void destroy(struct content *content)
{
	free(container_of(content, struct pattern_content, content));
}

int pattern_content(const struct pattern *pattern, const struct map *map, struct content **content,
		    struct error *error)
{
	unsigned int step_ms = kinds[pattern->kind].step_ms;
	struct ink ink = { { 255, 255, 255, 255 } };
	struct pattern_content *made;

	if (pattern->color[0]) {
		int err = ink_parse(pattern->color, "color", &ink, error);

		if (err)
			return err;
		ink = ink_for(ink, map->shape.colors);
	}
	if (step_ms && pattern->step_ms != SETTING_UNSET)
		step_ms = pattern->step_ms;

	made = malloc(sizeof(*made));
	if (!made)
		return fail_no_memory(error);
	*made = (struct pattern_content){
		.content = { .draw = draw, .destroy = destroy },
		.map = map,
		.kind = pattern->kind,
		.ink = ink,
		.step_ns = step_ms * NS_PER_MS,
	};
	*content = &made->content;
	return 0;
}
