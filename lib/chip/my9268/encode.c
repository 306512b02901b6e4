// SPDX-License-Identifier: MIT
/* From a picture to the gain and the bits of a MY9268 load. */
#include "lib/chip/my9268/my9268.h"
#include "lib/chip/my9268/transpose.h"

#include <math.h>

#define GAIN_STEPS 256
#define REXT_MILLIVOLTS 18000.0 /* the current at full gain is this over REXT */
#define LEAST_MA 3.0

/* Keeps rounding errors from costing a whole step of gain. */
#define SLACK 1e-9

size_t my9268_frame_size(const struct chain_config *config)
{
	return sizeof(struct my9268_frame) +
	       (size_t)config->scan * config->chips * MY9268_CHIP_BITS * sizeof(uint16_t);
}

/* The fewest steps of gain at which the outputs still regulate. */
static double least_steps(const struct chain_config *config)
{
	double ohm = config->electrical.resistor_ohm;

	return ohm > 0 ? ceil(GAIN_STEPS * LEAST_MA * ohm / REXT_MILLIVOLTS - SLACK) : 1;
}

void my9268_encode(const struct chain *chain, const struct chain_picture *picture, void *buffer)
{
	const struct chain_config *config = &chain->config;
	struct my9268_frame *frame = buffer;
	size_t leds = config->chips * config->part->outputs;
	/* Gain dims without losing grey levels, so they make up only what it cannot. */
	double most = picture->controls->my9268.gain + 1;
	double wanted = most * picture->brightness;
	double steps = fmin(fmax(ceil(wanted - SLACK), least_steps(config)), most);
	struct transposition job = {
		.leds = leds,
		.lane_stride = config->scan * leds,
		.lanes = config->lanes,
		.scale = lround(TRANSPOSE_FULL_SCALE * wanted / steps),
	};

	frame->gain = (unsigned int)steps - 1;
	for (size_t row = 0; row < config->scan; row++) {
		job.levels = &picture->levels[row * leds];
		transpose_lanes(&job, &frame->words[row * leds * MY9268_WORD_BITS]);
	}
}
