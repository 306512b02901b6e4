/* SPDX-License-Identifier: MIT */
/*
 * A simulated bus with a chip model at its far end. It has a clock of its own, which starts at 0
 * and moves only by the traffic and by sim_advance(). The sides are those of chain.h.
 */
#pragma once

#include "lib/bus/bus.h"
#include "lib/chip/config.h"

#include <stdio.h>

struct sim;
struct vcd;

struct sim_view {
	uint64_t violations;
	const char *last_violation; /* a constant string, or NULL */
	uint64_t watchdog_trips;
	float light[]; /* each LED, from 0 to 1 of its greatest */
};

/* The owner's side */

/* Takes a checked configuration, and copies it. NULL if out of memory. */
struct sim *sim_new(const struct chain_config *config);
void sim_free(struct sim *sim);

/* Belongs to the simulation; closing it does nothing. */
struct bus *sim_bus(struct sim *sim);

/* Begins vcd on the stream, and writes all traffic to it: not for the output thread. */
void sim_record(struct sim *sim, struct vcd *vcd, FILE *stream);

/* Chips count lane after lane. */
void sim_set_open_led(struct sim *sim, size_t led, bool open);
void sim_set_unplugged(struct sim *sim, size_t chip, bool unplugged);
bool sim_is_open_led(const struct sim *sim, size_t led);
bool sim_is_unplugged(const struct sim *sim, size_t chip);

/* What sim_publish() last saw. Valid until the next call. */
const struct sim_view *sim_view(struct sim *sim);

/* The player's side */

/* Lets the bus lie idle until this time, if it is not there yet. */
void sim_advance(struct sim *sim, uint64_t ns);

/* Looks at the model, for sim_view(). */
void sim_publish(struct sim *sim);
