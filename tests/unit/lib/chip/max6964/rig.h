/* SPDX-License-Identifier: MIT */
/* A MAX6964 or MAX6965 chain on its simulated bus, watched after every byte. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/sim/board.h"

#define MAX6964_RIG_BLINK_PIN BIT(0)
#define MAX6964_RIG_RST_PIN BIT(1)

struct max6964_rig {
	struct bus bus; /* passes all on to the simulation's, or fails as told */
	struct chain_config config;
	struct chain *chain;
	struct sim *sim;
	size_t leds;

	uint16_t levels[MAX6964_MAX_LEDS];
	double brightness;
	union chain_controls controls;
	float light[MAX6964_MAX_LEDS];

	/* After `spared` more transfers, `failures` of them give `error`. */
	unsigned int spared, failures;
	int error;
	bool failures_arrive; /* a write that fails reaches the chip all the same */

	/* Since the last max6964_rig_show() */
	unsigned int writes, bytes_written;
	float least[MAX6964_MAX_LEDS], most[MAX6964_MAX_LEDS];
	/* The bytes on the wire for which an LED was brighter than its limit. */
	float limit[MAX6964_MAX_LEDS];
	unsigned int bytes_too_bright[MAX6964_MAX_LEDS];
};

/* A test has one rig. This frees the last, and gives a configuration to adjust before the start. */
struct max6964_rig *max6964_rig_new(const char *part, unsigned int chips);
void max6964_rig_free(void);
void max6964_rig_wire_lines(struct max6964_rig *rig);
void max6964_rig_start(struct max6964_rig *rig);

/* Submits the levels, brightness and controls, and steps until they have settled. */
void max6964_rig_show(struct max6964_rig *rig);
/* Steps for this long, or until a step fails. */
int max6964_rig_run(struct max6964_rig *rig, unsigned int ms);

void max6964_rig_set(struct max6964_rig *rig, size_t led, unsigned int sixteenths);
void max6964_rig_fill(struct max6964_rig *rig, unsigned int sixteenths);
/* A third of the LEDs off, a sixth fully on, and the rest anything. */
void max6964_rig_randomize(struct max6964_rig *rig, uint64_t *seed);

/* The light that the manual promises for an LED's level at the rig's brightness. */
float max6964_rig_promise(const struct max6964_rig *rig, size_t led);
void max6964_rig_expect_light(struct max6964_rig *rig, size_t led, float light);
void max6964_rig_expect_picture(struct max6964_rig *rig);
const struct chain_report *max6964_rig_report(struct max6964_rig *rig);
