// SPDX-License-Identifier: MIT
/*
 * The vector code equals the scalar references, bit for bit. A plain program, so that it runs
 * under qemu-user too. Prints the instructions in use.
 */
#include "lib/chip/my9268/transpose.h"
#include "lib/pixel/gather.h"
#include "lib/util.h"
#include "lib/vector.h"
#include "tests/unit/support/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ROUNDS 400
#define MOST_LEDS 96
#define ALL_VALUES 65536

static bool transposition_agrees(uint64_t seed)
{
	static const uint32_t scales[] = { 0, 1, 32768, 65535, TRANSPOSE_FULL_SCALE };
	static uint16_t levels[16 * 2 * MOST_LEDS], words[2][16 * MOST_LEDS];
	struct transposition job = { .lanes = 1 + seed % 16 };
	size_t scale = seed / 16 % (2 * ARRAY_SIZE(scales));

	job.scale = scale < ARRAY_SIZE(scales) ? scales[scale] : random_below(&seed, 65536);
	job.leds = 16 + 16 * random_below(&seed, MOST_LEDS / 16);
	job.lane_stride = job.leds + random_below(&seed, MOST_LEDS);
	job.levels = &levels[random_below(&seed, 8)];
	random_fill(&seed, levels, sizeof(levels));
	memset(words, 0xa5, sizeof(words));
	transpose_lanes(&job, words[0]);
	transpose_lanes_scalar(&job, words[1]);
	return memcmp(words[0], words[1], sizeof(words[0])) == 0;
}

/* Every value of the depth, in random order and colours, and the unused LEDs' channel. */
static bool gathering_agrees(uint64_t seed)
{
	static uint16_t levels[2][ALL_VALUES + 16];
	static uint32_t sources[ALL_VALUES + 16];
	static struct color_table table;
	struct color_correction correction = {
		.curve = seed % 3 ? COLOR_GAMMA : COLOR_CIE1931,
		.gamma = seed % 3 == 1 ? 1 : 2.8,
		.balance = { 1, 0.7, 0.003, 0 },
	};
	struct frame *frame = frame_new((struct shape){ 256, 256, 1 }, seed % 2 ? 16 : 8);
	struct map_chain chain = { ALL_VALUES + 1 + seed % 15, sources };

	if (!frame)
		return false;
	color_table_init(&table, &correction);
	for (size_t i = 0; i < ALL_VALUES; i++) {
		if (frame->depth == 16)
			((uint16_t *)frame->data)[i] = i;
		else
			((uint8_t *)frame->data)[i] = i;
	}
	for (size_t led = 0; led < chain.leds; led++)
		sources[led] =
			MAP_SOURCE((uint64_t)led * 40503 % (ALL_VALUES + 1),
				   seed < 6 ? 0 : random_below(&(uint64_t){ seed + led }, 4));
	memset(levels, 0xa5, sizeof(levels));
	gather_levels(frame, &chain, &table, levels[0]);
	gather_levels_scalar(frame, &chain, &table, levels[1]);
	free(frame);
	return memcmp(levels[0], levels[1], sizeof(levels[0])) == 0;
}

static bool check(const char *name, bool (*agrees)(uint64_t seed), unsigned int rounds)
{
	for (unsigned int seed = 0; seed < rounds; seed++) {
		if (!agrees(seed)) {
			fprintf(stderr, "%s differs from its reference with seed %u\n", name, seed);
			return false;
		}
	}
	return true;
}

int main(void)
{
	const char *method = "scalar";

#ifdef VECTOR_NAME
	if (vector_is_usable())
		method = VECTOR_NAME;
#endif
	if (!check("transpose_lanes", transposition_agrees, ROUNDS) ||
	    !check("gather_levels", gathering_agrees, 18))
		return EXIT_FAILURE;
	printf("the %s encoder equals the reference\n", method);
	return EXIT_SUCCESS;
}
