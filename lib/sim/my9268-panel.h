/* SPDX-License-Identifier: MIT */
/*
 * The inside of a panel of MY9268s: shift registers, memory, the grey counter and the light.
 * my9268.c watches the pins, and tells it what they did.
 */
#pragma once

#include "lib/sim/model.h"

#define PANEL_NO_ROW (-1)

/* Bits are kept as they came: an element for each DCK, with lane n in bit n. */
struct panel_bank {
	uint16_t *bits;	       /* scan after scan */
	uint8_t *gains;	       /* for each chip, lane after lane */
	unsigned int segments; /* 0 until a command has come */
};

struct panel {
	struct model *model; /* takes the violations */
	const struct chain_config *config;
	const struct model_faults *faults;

	uint16_t *shifter; /* a ring */
	size_t length, oldest;
	size_t clocks;	      /* since the last latch or instruction */
	bool instructed;      /* has had an instruction since reset */
	unsigned int latches; /* since the last instruction */
	struct panel_bank loading, showing;

	/* What was amiss at the last instruction. It is harmless unless GCK goes on to show it. */
	const char *objection;
	unsigned int slot, slot_edges; /* since the last instruction; 1 to a whole slot's */
	int row;		       /* the one that has power */
	/* Grey steps of this frame for which each row had power while each scan was out. */
	uint32_t exposure[8][8];

	/* The last whole frame */
	struct panel_bank seen;
	uint32_t seen_exposure[8][8];
};

bool panel_init(struct panel *panel, struct model *model, const struct chain_config *config,
		const struct model_faults *faults);
void panel_release(struct panel *panel);

void panel_shift(struct panel *panel, const uint16_t *bits, size_t count);
void panel_latch(struct panel *panel);
void panel_instruct(struct panel *panel);

/* An edge of GCK, either way. */
void panel_edge(struct panel *panel);
/* Whether outputs may be on: a grey step has begun and not ended. */
bool panel_is_lit(const struct panel *panel);
/* How many more edges will each begin a grey step of this slot. */
unsigned int panel_lit_edges_left(const struct panel *panel);
/* The same as panel_edge() for no more than that many. */
void panel_lit_edges(struct panel *panel, unsigned int count);

/* The last whole frame, or if GCK has stopped, whatever was left on. */
void panel_light(const struct panel *panel, bool stopped, float *light);
