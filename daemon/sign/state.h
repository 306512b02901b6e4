/* SPDX-License-Identifier: MIT */
/*
 * The state file: what the API has set on each display, kept across restarts and power cuts. It
 * is written off the loop, atomically, only when it has changed, and seldom enough for an SD
 * card. Event loop only.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <uv.h>

/* A few changes are written at once; a steady run of them, once in this long. */
#define STATE_BURST 10
#define STATE_INTERVAL_MS 30000

struct state;

/*
 * Reads the file in folder. A file that it cannot use is set aside, with a warning. With a NULL
 * folder nothing is read or written. NULL if out of memory.
 */
struct state *state_open(uv_loop_t *loop, const char *folder);
/* Writes what is still waiting, and frees the state as the loop runs on. */
void state_close(struct state *state);

/* A display's entry, borrowed; NULL if it has none. */
json_t *state_get(const struct state *state, const char *id);
/* Takes an object of the running displays' entries, by id. A few absent displays keep theirs. */
void state_set(struct state *state, json_t *displays);

/* Why the last write failed, or NULL. */
const char *state_trouble(const struct state *state);

/* Books a write and returns how long it must wait. *booked_ms is the limit's memory, at first 0. */
uint64_t state_write_delay_ms(uint64_t *booked_ms, uint64_t now_ms);
