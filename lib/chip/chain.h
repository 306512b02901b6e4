/* SPDX-License-Identifier: MIT */
/*
 * Chips of one part on one bus: numbered LEDs that know nothing of pixels.
 *
 * A chain has two sides, which may be two threads. The owner encodes frames and reads reports.
 * The player steps the chain on its bus, and never allocates, locks or formats text.
 */
#pragma once

#include "lib/bus/bus.h"
#include "lib/chip/config.h"

#define CHAIN_MAX_TESTED_LEDS 65536

enum chip_health {
	CHIP_OK,
	CHIP_OPEN_LED,
	CHIP_MISSING,
	CHIP_UNKNOWN, /* the part or the wiring cannot tell */
};

struct chain_report {
	/* Why the chain is degraded, and the likely cure, as a constant string; or NULL. */
	const char *trouble;

	uint64_t frames;    /* new pictures that reached the chips */
	uint64_t refreshes; /* passes over all rows or chips, changed or not */
	uint64_t gck_cycles;
	uint64_t bus_errors;
	uint64_t late_slots;
	uint64_t longest_stall_ns;
	uint64_t max_refresh_gap_ns;

	/* Measured over about a second of bus time. */
	double frame_hz, refresh_hz, gck_hz;

	uint8_t chips[CHAIN_MAX_CHIPS]; /* enum chip_health */

	struct pixel_test {
		unsigned int answered;	  /* the newest request that has had its test */
		unsigned int runs;	  /* finished tests, asked for or not */
		unsigned int step, steps; /* both 0 unless a test is running */
		const char *failure;	  /* why the last test gave no result, or NULL */
		uint8_t open[CHAIN_MAX_TESTED_LEDS / 8]; /* LED n is bit n % 8 of byte n / 8 */
	} pixel_test;

	/* The offsets in a driver's `report_fields` are within this structure. */
	union {
		struct my9268_report my9268;
		struct max6978_report max6978;
		struct max6964_report max6964;
	};
};

/* All that a frame is encoded from. */
struct chain_picture {
	const uint16_t *levels; /* linear light, 0 to 65535, for each LED */
	double brightness;	/* 0 to 1; scales the light linearly, as best the part can */
	const union chain_controls *controls;
};

struct chain;

/* The owner's side */

/* Takes a checked configuration, and copies it. Touches no device. NULL if out of memory. */
struct chain *chain_new(const struct chain_config *config);
/* The player must have stopped. Does not close the bus. */
void chain_free(struct chain *chain);

const struct chain_config *chain_config(const struct chain *chain);

/* The controls as the configuration has them. */
void chain_default_controls(const struct chain_config *config, union chain_controls *controls);

/* False if any brightness above 0 is full brightness. */
bool chain_can_dim(const struct chain_config *config);

/* Encodes a frame and hands it over, in place of any that is still waiting. */
void chain_submit(struct chain *chain, const struct chain_picture *picture);

/* Fails with the reason if the part or its wiring cannot run the open-LED test. */
int chain_check_pixel_test(const struct chain_config *config, struct error *error);

/* Asks for the open-LED test. It is done once pixel_test.answered has reached *ticket. */
int chain_request_pixel_test(struct chain *chain, unsigned int *ticket, struct error *error);

/* The newest report, at most some 20 ms behind the player. Valid until the next call. */
const struct chain_report *chain_report(struct chain *chain);

/* The player's side */

/* Starts on a newly opened bus, whose chips may be in any state. Does no I/O. */
void chain_attach(struct chain *chain, struct bus *bus);

/*
 * Does the next short piece of work, and sets *due_ns to the bus time of the one after. Calling
 * early is harmless, and is how a new frame gets noticed. A negative errno means that the bus is
 * lost: open it again, and attach it.
 */
int chain_step(struct chain *chain, uint64_t *due_ns);

/*
 * Tells the chain that it will get no step for about this long. If that would leave a timed light
 * on for much too long, it waits for the light's end and turns it off.
 */
void chain_make_way(struct chain *chain, uint64_t span_ns);

/* Words for the errno of a step or of darkening. Not on the output thread. */
void chain_explain_failure(const struct chain_config *config, int code, struct error *error);

/* Turns every output off, whatever state the chips are in. The next step starts afresh. */
int chain_darken(struct chain *chain);

/* Whether the newest frame has been shown whole, and nothing but repetition is left to do. */
bool chain_is_settled(const struct chain *chain);
