/* SPDX-License-Identifier: MIT */
/* A MY9268 chain on a simulated bus, with a random picture. */
#pragma once

#include "lib/chip/driver.h"
#include "lib/sim/sim.h"
#include "tests/unit/support/my9268.h"

struct panel_rig {
	struct chain_config config; /* filled in before the start */
	struct chain *chain;
	struct sim *sim;
	struct bus *bus;
	size_t leds;
	uint16_t *levels;
	double brightness;
	union chain_controls controls;
	uint64_t seed;
};

void panel_rig_start(struct panel_rig *rig);
void panel_rig_stop(struct panel_rig *rig);

/* Submits new random levels. */
void panel_rig_submit(struct panel_rig *rig);
void panel_rig_step(struct panel_rig *rig);
void panel_rig_settle(struct panel_rig *rig);

/* The model's light is `share` of the levels, to the grey step, with no violation. */
void panel_rig_expect(struct panel_rig *rig, double share);
