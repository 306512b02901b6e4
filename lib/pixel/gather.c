// SPDX-License-Identifier: MIT
#include "lib/pixel/gather.h"

#include "lib/vector.h"

#include <string.h>

void gather_levels_scalar(const struct frame *frame, const struct map_chain *chain,
			  const struct color_table *table, uint16_t *levels)
{
	const uint32_t *sources = chain->sources;
	const uint16_t *words = frame->data;
	const uint8_t *bytes = frame->data;
	bool is_deep = frame->depth == 16;

	for (size_t led = 0; led < chain->leds; led++) {
		uint32_t channel = MAP_CHANNEL(sources[led]), color = MAP_COLOR(sources[led]);

		levels[led] = is_deep ? color_light16(table, color, words[channel]) :
					table->light[color * 256 + bytes[channel]];
	}
}

#ifdef VECTOR_NAME

/*
 * Each look-up loads one element of a vector. NEON has no gather instruction, and AVX2's is
 * several times slower than this.
 */

typedef uint32_t quartet __attribute__((vector_size(16)));
typedef uint16_t narrow_quartet __attribute__((vector_size(8)));

VECTOR_INLINE void gather_shallow(const uint8_t *bytes, const uint32_t *sources,
				  const struct color_table *table, uint16_t *levels)
{
	octet light = { 0 };

#pragma GCC unroll 8
	for (size_t n = 0; n < 8; n++) {
		size_t source = sources[n];

		light[n] = table->light[MAP_COLOR(source) * 256 + bytes[MAP_CHANNEL(source)]];
	}
	memcpy(levels, &light, sizeof(light));
}

VECTOR_INLINE void gather_deep(const uint16_t *words, const uint32_t *sources,
			       const struct color_table *table, uint16_t *levels)
{
	quartet value = { 0 }, low = { 0 }, high = { 0 }, light;
	narrow_quartet narrow;

#pragma GCC unroll 4
	for (size_t n = 0; n < 4; n++) {
		uint16_t word = words[MAP_CHANNEL(sources[n])];
		const uint32_t *knot = &table->knots[MAP_COLOR(sources[n])][word / KNOT_SPACING];

		value[n] = word;
		low[n] = knot[0];
		high[n] = knot[1];
	}
	light = low + (high - low) * (value % KNOT_SPACING) / KNOT_SPACING;
	light = (light + KNOT_SCALE / 2) / KNOT_SCALE;
	narrow = __builtin_convertvector(light | (quartet)(light > UINT16_MAX), narrow_quartet);
	memcpy(levels, &narrow, sizeof(narrow));
}

/* Returns how many LEDs it did. */
VECTOR_FUNCTION size_t gather_vectors(struct frame frame, struct map_chain chain,
				      const struct color_table *table, uint16_t *levels)
{
	size_t whole = chain.leds - chain.leds % 8;

	if (frame.depth == 16) {
		for (size_t led = 0; led < whole; led += 4)
			gather_deep(frame.data, &chain.sources[led], table, &levels[led]);
	} else {
		for (size_t led = 0; led < whole; led += 8)
			gather_shallow(frame.data, &chain.sources[led], table, &levels[led]);
	}
	return whole;
}

#endif

void gather_levels(const struct frame *frame, const struct map_chain *chain,
		   const struct color_table *table, uint16_t *levels)
{
	size_t done = 0;

#ifdef VECTOR_NAME
	if (vector_is_usable())
		done = gather_vectors(*frame, *chain, table, levels);
#endif
	gather_levels_scalar(frame,
			     &(struct map_chain){ chain->leds - done, &chain->sources[done] },
			     table, &levels[done]);
}
