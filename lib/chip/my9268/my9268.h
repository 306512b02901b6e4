/* SPDX-License-Identifier: MIT */
/* What the files of the MY9268 driver share. driver.h says which thread calls what. */
#pragma once

#include "lib/chip/driver.h"

#define MY9268_WORD_BITS 16
#define MY9268_CHIP_BITS 256 /* of one scan */
#define MY9268_MAX_LIT_CYCLES 512

/* All zeros is a dark frame. */
struct my9268_frame {
	unsigned int gain;
	/* A word for each DCK, with lane n in bit n; scan after scan. */
	_Alignas(64) uint16_t words[];
};

/* How a frame is laid out in time. */
struct my9268_plan {
	uint32_t step_ps; /* from one lit edge to the next */
	uint32_t gap_ns;  /* after each of the three writes that change rows */
	uint32_t hold_ns; /* after each write of a latch or an instruction */
	double slot_ns;	  /* lit and black together */

	unsigned int lit_cycles; /* of a slot */
	unsigned int slots;	 /* of a frame */

	unsigned int command_bits, scan_bits;
	/* Loaded with each slot. What its lit cycles cannot carry follows in the black one. */
	unsigned int slot_bits;
	/* Where the load begins. Equal to slots if it waits for the end of the frame. */
	unsigned int load_slot;
};

void my9268_plan(const struct chain_config *config, unsigned int gck_hz, struct my9268_plan *plan);
void my9268_forecast(const struct chain_config *config, struct chain_forecast *forecast,
		     struct warnings *warnings);

size_t my9268_frame_size(const struct chain_config *config);
void my9268_encode(const struct chain *chain, const struct chain_picture *picture, void *frame);

size_t my9268_state_size(const struct chain_config *config);
void my9268_attach(struct chain *chain);
int my9268_step(struct chain *chain, uint64_t *due_ns);
int my9268_darken(struct chain *chain);
bool my9268_is_settled(const struct chain *chain);
