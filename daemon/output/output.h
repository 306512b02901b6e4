/* SPDX-License-Identifier: MIT */
/* The output thread, with its rights and its pulse. Event loop only. */
#pragma once

#include "daemon/output/player.h"
#include "daemon/output/realtime.h"

#include <jansson.h>

struct output {
	struct player *player;
	bool simulate;
	struct realtime realtime;
	unsigned int last_turns;
	uint64_t advanced_ns;
};

/* Starts the thread, and has a fatal signal turn every chain off. */
int output_start(struct output *output, bool simulate, struct error *error);
void output_stop(struct output *output);

void output_configure(struct output *output, const struct output_config *config);

/* The event loop's heartbeat: call it several times a second. */
void output_poll(struct output *output);
bool output_is_advancing(const struct output *output);

/* Its entry in the status, as a new object. */
json_t *output_status(const struct output *output);
