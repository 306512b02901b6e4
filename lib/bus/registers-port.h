/* SPDX-License-Identifier: MIT */
/* Pins in a mapped block of GPIO registers. It writes only to their bits, and only atomically. */
#pragma once

#include "lib/bus/bus.h"

enum port_kind {
	PORT_BCM, /* Raspberry Pi 0 to 4 */
	PORT_RP1, /* Raspberry Pi 5 */
};

struct port {
	struct bus bus;
	enum port_kind kind;
	volatile uint32_t *block;

	/* From each byte of a word of levels to the registers' bits. */
	uint32_t lines[4][256];
	uint32_t inputs, idle_levels; /* as levels */
	uint32_t outputs, idle, on;   /* as register bits; `on` is what was last written */

	/* The padding. With none, the port goes as fast as it can. */
	uint64_t spins_per_65536_ns;
	uint32_t step_ps, step_spins; /* for waves at the wiring's clock rate */

	/* What the padding should have taken since the clock was last read. */
	uint64_t clock_ns, padded_ns;
};

/* The pins are at their idle levels. Sets every operation in *ops but close(). */
void port_init(struct port *port, struct bus_ops *ops, enum port_kind kind,
	       volatile uint32_t *block, const struct wiring *wiring, const unsigned int *offsets);

/*
 * Finds the least padding that keeps every time, even if the CPU becomes `headroom` times as fast
 * as it is now. No pin moves. Takes some milliseconds.
 */
void port_calibrate(struct port *port, unsigned int clock_hz, double headroom);
