/* SPDX-License-Identifier: MIT */
/* What a chip family gives the chain core, and what it gets. chain.h explains the two sides. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/exchange.h"

/* What a configuration should achieve, worked out without a device. */
struct chain_forecast {
	double frame_hz;
	double refresh_hz;
};

struct driver {
	unsigned int buses; /* BIT(enum bus_type) of each bus that it works on */
	/* It steps without pause, and each step returns with nothing lit. */
	bool scans;
	/* A step may block for long, so it needs a thread of its own. */
	bool blocks;

	const struct setting *settings;	     /* keys of the chain */
	const struct setting *bus_settings;  /* keys of its "bus", besides type and device */
	const struct setting *controls;	     /* may be NULL */
	const struct setting *report_fields; /* may be NULL */

	/* Any thread but the player's */

	/* Fills in chips, scan and lanes, and checks what the tables cannot. */
	int (*check)(struct chain_config *config, struct error *error);
	/* Adds the pins and devices; the type and the main device are already there. */
	void (*wire)(const struct chain_config *config, struct wiring *wiring);
	void (*forecast)(const struct chain_config *config, struct chain_forecast *forecast,
			 struct warnings *warnings);
	/* Optional: takes the first controls from the configuration. */
	void (*default_controls)(const struct chain_config *config, union chain_controls *controls);
	/* Optional: checks what the table of controls cannot. */
	int (*check_controls)(const struct chain_config *config,
			      const union chain_controls *controls, struct error *error);
	/* Optional: whether a frame leaves this LED alone, as it does a relay. */
	bool (*is_reserved)(const struct chain_config *config, size_t led);
	/* Optional, for a part that dims only with some wirings. */
	bool (*can_dim)(const struct chain_config *config);
	/* Optional, for a part with coarse levels: its light, as a number of fully lit LEDs. */
	double (*lit_leds)(const struct chain_config *config, const struct chain_picture *picture);
	/* Optional: fails with the reason if this wiring cannot run the open-LED test. */
	int (*check_pixel_test)(const struct chain_config *config, struct error *error);

	/* The owner's side */

	/* The bytes of an encoded frame, and of the player's state, which starts zeroed. */
	size_t (*frame_size)(const struct chain_config *config);
	size_t (*state_size)(const struct chain_config *config);
	/* Reads only the chain's config and wiring, and writes the whole frame. */
	void (*encode)(const struct chain *chain, const struct chain_picture *picture, void *frame);

	/* The player's side; see the functions of the same names in chain.h */

	void (*attach)(struct chain *chain);
	int (*step)(struct chain *chain, uint64_t *due_ns);
	void (*make_way)(struct chain *chain, uint64_t span_ns); /* optional */
	int (*darken)(struct chain *chain);
	bool (*is_settled)(const struct chain *chain);
};

struct chain {
	struct chain_config config;
	struct wiring wiring;

	struct exchange frames;
	struct exchange reports;
	atomic_uint pixel_test_requests;

	/* The player's */
	struct bus *bus;
	void *state;
	struct chain_report report; /* the driver keeps it up, but for the rates */
	uint64_t reported_ns;
	uint64_t refreshed_ns;
	struct {
		uint64_t start_ns, frames, refreshes, gck_cycles;
	} window;
};

/* Whether chain_take_frame() would bring a new one. */
static inline bool chain_has_new_frame(const struct chain *chain)
{
	return exchange_is_fresh(&chain->frames);
}

/* The newest frame, at first a dark one. It stays untouched until the next take. */
static inline const void *chain_take_frame(struct chain *chain)
{
	return exchange_take(&chain->frames);
}

/* Counts a pass over all rows or chips that ended at this bus time, and its gap to the last. */
void chain_count_refresh(struct chain *chain, uint64_t now_ns);

extern const struct driver my9268_driver;
extern const struct driver max6978_driver;
extern const struct driver max6964_driver;
