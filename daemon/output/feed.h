/* SPDX-License-Identifier: MIT */
/* A chain as the event loop sees it: open or offline, with its picture and its controls. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/sim/sim.h"

#include <jansson.h>

struct feed;
struct output;

/* Copies its arguments, and touches no device. NULL if out of memory. */
struct feed *feed_new(struct output *output, const char *id, const struct chain_config *config);
/* Stops it first. */
void feed_free(struct feed *feed);

/* Opens the bus and plays, unless it has started. On failure it is offline, and keeps trying. */
int feed_start(struct feed *feed, struct error *error);
/* Turns the chain off and releases its bus. The first only sets that going, and does not wait. */
void feed_begin_stop(struct feed *feed);
void feed_stop(struct feed *feed);
/* Notices a lost bus, retries, and logs changes of state. Call it several times a second. */
void feed_poll(struct feed *feed);

/* Why it is offline, or NULL. */
const char *feed_outage(const struct feed *feed);

const char *feed_id(const struct feed *feed);
const struct chain_config *feed_config(const struct feed *feed);

/* NULL on a real bus. The owner's side of sim.h is the caller's to use. */
struct sim *feed_sim(struct feed *feed);

/* Each LED's level. Change them, then call feed_show(). */
uint16_t *feed_levels(struct feed *feed);
void feed_show(struct feed *feed, double brightness);

/* As in chain.h; an offline chain cannot be tested. */
const struct chain_report *feed_report(struct feed *feed);
int feed_request_pixel_test(struct feed *feed, unsigned int *ticket, struct error *error);

/* What it shows now. It points into the feed: copy it before the loop turns. */
struct chain_picture feed_picture(const struct feed *feed);

/* Changes the controls that an object names; see the driver's table of controls. */
int feed_patch(struct feed *feed, json_t *body, struct error *error);

/* Leaves the feed_show() that must follow a change of controls to show(); NULL takes it back. */
void feed_delegate_controls(struct feed *feed, void (*show)(void *context), void *context);

/* Its entry in the status, as a new object. */
json_t *feed_status(struct feed *feed);
