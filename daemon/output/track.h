/* SPDX-License-Identifier: MIT */
/* One chain on a player's thread: when it is due, and how a simulation keeps to the real clock. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/sim/sim.h"

#include <stdatomic.h>

struct track {
	/* Set by the owner before player_add() */
	struct chain *chain;
	struct bus *bus;
	struct sim *sim; /* NULL on a real bus */

	atomic_bool poked;    /* by the owner: step it, due or not */
	atomic_bool stopping; /* by the owner: darken it and let go */
	bool moving;	      /* set before that: let go without darkening */
	atomic_bool playing;  /* the player may still touch it */
	int error;	      /* once it is not playing: why the bus was lost, or 0 */

	/* The player's */
	bool attached;
	uint64_t due_ns;     /* bus time */
	uint64_t epoch_ns;   /* the monotonic clock at bus time 0 */
	uint64_t publish_ns; /* when the simulation's view is next wanted, or NEVER */
	uint64_t step_ns;    /* what a step usually takes, if it scans on a real bus; else 0 */
};

/*
 * These are for the player, and take the monotonic clock.
 *
 * track_play() steps the chain if it is due, and lowers *wake_ns to when it next will be. It
 * returns a negative errno if the bus is lost.
 */
int track_play(struct track *track, uint64_t now_ns, uint64_t *wake_ns);

/* As chain_make_way(). */
void track_make_way(struct track *track, uint64_t span_ns);

/* The next track_play() starts the chain afresh. Safe in a signal handler. */
int track_darken(struct track *track, uint64_t now_ns);
