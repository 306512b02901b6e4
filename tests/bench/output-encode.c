// SPDX-License-Identifier: MIT
#include "tests/bench/output.h"

#include "lib/chip/my9268/my9268.h"
#include "lib/chip/my9268/transpose.h"
#include "lib/pixel/gather.h"
#include "tests/unit/support/random.h"

#include <stdlib.h>

#define TENTH_CHIPS 10

/* An RGB sign with a lane for each 16 lines, and a chip for each colour of 16 x 8 pixels. */
struct sign {
	struct chain *chain;
	struct frame *frame;
	struct map_chain map;
	struct color_table table;
	union chain_controls controls;
	double brightness;
	uint16_t *levels, *words;
};

static struct sign *sign_new(unsigned int chips)
{
	struct shape shape = { DIV_ROUND_UP(chips, 6) * 16, 256, 3 };
	struct sign *sign = need(calloc(1, sizeof(*sign)));
	uint64_t seed = chips;

	sign->chain = wall_new(chips);
	sign->frame = need(frame_new(shape, 8));
	sign->map.leds = chain_config_leds(&sign->chain->config);
	sign->map.sources = need(calloc(sign->map.leds, sizeof(uint32_t)));
	sign->levels = need(calloc(sign->map.leds, sizeof(uint16_t)));
	sign->words = need(calloc(sign->map.leds, sizeof(uint16_t)));
	sign->brightness = 1;
	chain_default_controls(&sign->chain->config, &sign->controls);
	color_table_init(&sign->table, &(struct color_correction){ COLOR_GAMMA, 2.2, { 1, 1, 1 } });
	random_fill(&seed, sign->frame->data, shape_channels(shape));
	for (size_t led = 0; led < sign->map.leds; led++) {
		size_t chip = led / 16 % chips, line = led / 16 / chips;
		size_t x = chip / 6 * 16 + led % 16,
		       y = line / 8 * 16 + chip / 3 % 2 * 8 + line % 8;

		sign->map.sources[led] = MAP_SOURCE((y * shape.width + x) * 3 + chip % 3, chip % 3);
	}
	return sign;
}

static void sign_free(struct sign *sign)
{
	free(sign->words);
	free(sign->levels);
	free(sign->map.sources);
	free(sign->frame);
	chain_free(sign->chain);
	free(sign);
}

/* As the daemon does it. */
static void encode(void *argument)
{
	struct sign *sign = argument;

	gather_levels(sign->frame, &sign->map, &sign->table, sign->levels);
	chain_submit(sign->chain,
		     &(struct chain_picture){ sign->levels, sign->brightness, &sign->controls });
}

static void encode_bit_by_bit(void *argument)
{
	struct sign *sign = argument;
	size_t leds = WALL_CHIPS * 16;

	gather_levels_scalar(sign->frame, &sign->map, &sign->table, sign->levels);
	for (size_t row = 0; row < 8; row++)
		transpose_lanes_scalar(&(struct transposition){ &sign->levels[row * leds], leds,
								8 * leds, 16,
								TRANSPOSE_FULL_SCALE },
				       &sign->words[row * leds * MY9268_WORD_BITS]);
}

/* The floor: one look-up in the map and one in a table. */
static void map_bare(void *argument)
{
	struct sign *sign = argument;
	const uint8_t *data = sign->frame->data;

	for (size_t led = 0; led < sign->map.leds; led++)
		sign->levels[led] = sign->table.light[data[MAP_CHANNEL(sign->map.sources[led])]];
}

void bench_encoder(void)
{
	struct sign *full = sign_new(WALL_CHIPS), *dimmed = sign_new(WALL_CHIPS);
	struct sign *tenth = sign_new(TENTH_CHIPS);
	struct job jobs[] = {
		{ encode, full, 0 },   { encode_bit_by_bit, full, 0 }, { map_bare, full, 0 },
		{ encode, dimmed, 0 }, { encode, tenth, 0 },
	};
	double full_ns, tenth_ns;

	dimmed->brightness = 0.3;
	race(jobs, ARRAY_SIZE(jobs), 200);
	report("Encoding 256x256 RGB: speed over bit by bit", jobs[1].best_us / jobs[0].best_us,
	       AT_LEAST, 6, "%.0f us; %.0f us bit by bit", jobs[0].best_us, jobs[1].best_us);
	report("Encoding 256x256 RGB: time over map and table", jobs[0].best_us / jobs[2].best_us,
	       AT_MOST, 2, "%.0f us for the bare pass", jobs[2].best_us);
	report("The same, dimmed", jobs[3].best_us / jobs[2].best_us, AT_MOST, 2, "%.0f us",
	       jobs[3].best_us);

	full_ns = 1000 * jobs[0].best_us / full->map.leds;
	tenth_ns = 1000 * jobs[4].best_us / tenth->map.leds;
	report("Encoding a channel: full size against a tenth",
	       MAX(full_ns, tenth_ns) / MIN(full_ns, tenth_ns), AT_MOST, 1.5,
	       "%.2f ns; %.2f ns with 16 lanes of %d chips", full_ns, tenth_ns, TENTH_CHIPS);
	sign_free(tenth);
	sign_free(dimmed);
	sign_free(full);
}
