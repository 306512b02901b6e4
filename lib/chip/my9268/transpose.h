/* SPDX-License-Identifier: MIT */
/* The second half of encoding: from each lane's levels to a word for each DCK. Any thread. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define TRANSPOSE_FULL_SCALE 65536

/* One scan of all lanes. */
struct transposition {
	const uint16_t *levels; /* of lane 0 */
	size_t leds;		/* of each lane; a multiple of 16 */
	size_t lane_stride;	/* in levels */
	unsigned int lanes;	/* 1 to 16 */
	uint32_t scale;		/* each level is multiplied by scale / 65536, to the nearest */
};

/* Writes 16 words for each LED: the last LED first, its top bit first, and lane n in bit n. */
void transpose_lanes(const struct transposition *job, uint16_t *words);

/* The same, bit by bit: the reference. */
void transpose_lanes_scalar(const struct transposition *job, uint16_t *words);
