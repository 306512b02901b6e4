/* SPDX-License-Identifier: MIT */
/*
 * Loads a chain, and draws conclusions from what DOUT gives back: the load before, with each
 * chip's fault bits in it. Keeps the report's trouble, length and chips. The player's side.
 */
#pragma once

#include "lib/chip/max6978/port.h"

#define MAX6978_MAX_ROW_SIZE (CHAIN_MAX_CHIPS * sizeof(uint16_t))
#define MAX6978_MARKER_SIZE 4
/* How far past its configured end a chain can be measured, in chips. */
#define MAX6978_EXTRA_CHIPS 32
#define MAX6978_MAX_STREAM_SIZE \
	(MAX6978_MARKER_SIZE + MAX6978_EXTRA_CHIPS * sizeof(uint16_t) + MAX6978_MAX_ROW_SIZE)

enum max6978_content {
	MAX6978_UNKNOWN,
	MAX6978_SHIFTED, /* the last load as it was sent */
	MAX6978_LATCHED, /* with fault bits that mean nothing */
	MAX6978_TESTED,	 /* with fault bits taken while the LEDs could conduct */
};

struct max6978_link {
	enum max6978_content content; /* of the shift registers */
	unsigned int row;
	uint8_t sent[MAX6978_MAX_ROW_SIZE];
	uint8_t markers; /* sent so far */
	bool has_tested;

	/* LEDs that were lit when their chip reported a fault, and not seen whole since. */
	uint8_t suspects[CHAIN_MAX_TESTED_LEDS / 8];

	uint8_t out[MAX6978_MAX_STREAM_SIZE], in[MAX6978_MAX_STREAM_SIZE];
};

/* Forgets what the chips hold, but not which LEDs are in doubt. */
void max6978_link_reset(struct max6978_link *link, struct chain_report *report);

/*
 * Shifts in one row's LEDs, or zeros if leds is NULL. With `probe`, a marker goes ahead of them
 * and out through DOUT: only that tells a stuck line from a plain picture, and gives the length.
 */
void max6978_link_load(struct max6978_link *link, struct max6978_port *port,
		       struct chain_report *report, const uint8_t *leds, unsigned int row,
		       bool probe);

/* Latches the last load. */
void max6978_link_latch(struct max6978_link *link, struct max6978_port *port);
