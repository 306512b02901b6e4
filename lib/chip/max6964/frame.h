/* SPDX-License-Identifier: MIT */
/* From a picture and its controls to what each chip should hold. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/chip/max6964/chip.h"

struct max6964_frame {
	uint8_t master;
	uint8_t levels[MAX6964_MAX_LEDS]; /* sixteenths; a logic output has 0 or 16 */
	struct max6964_controls controls;
};

/* The owner's side: the driver's encode() and lit_leds(). */
double max6964_lit_leds(const struct chain_config *config, const struct chain_picture *picture);
void max6964_encode(const struct chain *chain, const struct chain_picture *picture, void *buffer);

/* The player's side */

/* The length of a blink phase, or NEVER if the host has none to time. */
uint64_t max6964_phase_ns(const struct max6964_controls *controls);
bool max6964_phase_at(const struct max6964_controls *controls, uint64_t ns);

/* The image for one chip at this time, given its BLINK pin as last reported. */
void max6964_compose(const struct chain *chain, const struct max6964_frame *frame,
		     unsigned int index, uint64_t ns, struct max6964_image *image);
