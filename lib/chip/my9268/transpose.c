// SPDX-License-Identifier: MIT
#include "lib/chip/my9268/transpose.h"

#include "lib/vector.h"

#include <string.h>

void transpose_lanes_scalar(const struct transposition *job, uint16_t *words)
{
	for (size_t led = job->leds; led-- > 0; words += 16) {
		memset(words, 0, 16 * sizeof(*words));
		for (unsigned int lane = 0; lane < job->lanes; lane++) {
			uint32_t level = job->levels[lane * job->lane_stride + led];
			uint32_t grey = (level * job->scale + 0x8000) >> 16;

			for (unsigned int bit = 0; bit < 16; bit++)
				words[bit] |= (grey >> (15 - bit) & 1) << lane;
		}
	}
}

#ifdef VECTOR_NAME

#define LEDS (sizeof(vector) / sizeof(uint16_t)) /* at a time */

VECTOR_INLINE vector load_lane(const struct transposition *job, unsigned int lane, size_t led)
{
	vector levels;

	if (lane >= job->lanes)
		return (vector){ 0 };
	memcpy(&levels, &job->levels[lane * job->lane_stride + led], sizeof(levels));
	return job->scale == TRANSPOSE_FULL_SCALE ? levels : vector_scale(levels, job->scale);
}

/* In every square of twice this size, exchanges the two quarters off the diagonal. */
VECTOR_INLINE void swap_quarters(vector rows[16], unsigned int size, uint16_t low_columns)
{
#pragma GCC unroll 16
	for (unsigned int i = 0; i < 16; i++) {
		if (!(i & size)) {
			vector differ = ((rows[i] >> size) ^ rows[i + size]) & low_columns;

			rows[i + size] ^= differ;
			rows[i] ^= differ << size;
		}
	}
}

/* Three perfect shuffles transpose 8 x 8 elements, in each octet. */
VECTOR_INLINE void shuffle(vector rows[8])
{
	vector mixed[8];

#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++)
		vector_zip(rows[i], rows[i + 4], &mixed[2 * i]);
#pragma GCC unroll 8
	for (size_t i = 0; i < 8; i++)
		rows[i] = mixed[i];
}

/* Stores eight bit planes, the highest first, among the words of the LEDs, the last first. */
VECTOR_INLINE void store_planes(const vector planes[8], uint16_t *words)
{
	vector rows[8];

#pragma GCC unroll 8
	for (size_t i = 0; i < 8; i++)
		rows[i] = planes[7 - i];
	shuffle(rows);
	shuffle(rows);
	shuffle(rows);
#pragma GCC unroll 8
	for (size_t i = 0; i < 8; i++)
		vector_store_octets(&words[16 * (LEDS - 1 - i)], -16 * 8, rows[i]);
}

/* Each element of the 16 vectors is a 16 x 16 bit matrix, and all of them turn over at once. */
VECTOR_FUNCTION void transpose_vectors(struct transposition job, uint16_t *words)
{
	for (size_t left = job.leds; left > 0; left -= LEDS, words += 16 * LEDS) {
		vector rows[16];

#pragma GCC unroll 16
		for (unsigned int lane = 0; lane < 16; lane++)
			rows[lane] = load_lane(&job, lane, left - LEDS);
		swap_quarters(rows, 8, 0x00ff);
		swap_quarters(rows, 4, 0x0f0f);
		swap_quarters(rows, 2, 0x3333);
		swap_quarters(rows, 1, 0x5555);
		store_planes(&rows[8], &words[0]);
		store_planes(&rows[0], &words[8]);
	}
}

#endif

void transpose_lanes(const struct transposition *job, uint16_t *words)
{
#ifdef VECTOR_NAME
	if (vector_is_usable()) {
		transpose_vectors(*job, words);
		return;
	}
#endif
	transpose_lanes_scalar(job, words);
}
