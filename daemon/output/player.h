/* SPDX-License-Identifier: MIT */
/*
 * A thread that steps chains. It does not allocate, log or take a lock. When the event loop's
 * heartbeat stops, it turns its chains off until the beat returns.
 *
 * The functions are for the event loop, unless they say otherwise.
 */
#pragma once

#include "daemon/output/track.h"

#include <pthread.h>

#define PLAYER_MAX_TRACKS 16
#define PLAYER_HEARTBEAT_TIMEOUT_NS (2 * NS_PER_S)

struct player;

/* Starts the thread. NULL, with errno, on failure. */
struct player *player_new(const char *name);
/* It must have no tracks left. */
void player_free(struct player *player);

pthread_t player_thread(const struct player *player);

/* The percentage of a CPU to keep below; see rest.h. */
void player_set_share(struct player *player, unsigned int share);

/* Plays the track until it is removed or its bus is lost. */
void player_add(struct player *player, struct track *track);
/* Has the track stepped at once, for a new frame or request. */
void player_poke(struct player *player, struct track *track);
/* Has the chain darkened and let go of; player_remove() also waits for that. */
void player_dismiss(struct player *player, struct track *track);
void player_remove(struct player *player, struct track *track);
/*
 * The same for a scanning chain, whose darkness may take longer to load than another chain's
 * watchdog allows. So a thread of its own loads it.
 */
void player_remove_aside(struct player *player, struct track *track);

/* Rises several times a second for as long as the thread runs. */
unsigned int player_turns(const struct player *player);

/* Tells every player that the event loop is alive. Returns whether they had given up on it. */
bool players_heartbeat(void);

/* For a fatal signal's handler, on any thread: turns every chain off for good. */
void players_abort(void);
