/* SPDX-License-Identifier: MIT */
/* A chain as the event loop sees it: open or offline, with its picture and its controls. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/sim/sim.h"

#include <jansson.h>

struct feed;

const struct chain_config *feed_config(const struct feed *feed);

/* NULL on a real bus. The owner's side of sim.h is the caller's to use. */
struct sim *feed_sim(struct feed *feed);

/* What it shows now. It points into the feed: copy it before the loop turns. */
struct chain_picture feed_picture(const struct feed *feed);

/* Changes the controls that an object names; see the driver's table of controls. */
int feed_patch(struct feed *feed, json_t *body, struct error *error);

/* Its entry in the status, as a new object. */
json_t *feed_status(struct feed *feed);
