/* SPDX-License-Identifier: MIT */
/*
 * The feeds and displays of a configuration. A change keeps those that it does not touch. Those
 * that it replaces wait in reserve until it is committed, so that going back loses no picture.
 * Event loop only.
 */
#pragma once

#include "daemon/config/config.h"
#include "daemon/display/display.h"
#include "daemon/output/feed.h"
#include "daemon/sign/state.h"

struct roster {
	/* The owner sets these, and zeroes the rest. */
	struct output *output;
	struct state *state;
	struct display_host host;

	/* In the configuration's order; the reserve comes after. */
	struct feed *feeds[2 * CONFIG_MAX_CHAINS];
	unsigned int feed_count, reserved_feeds;
	struct display *displays[2 * CONFIG_MAX_DISPLAYS];
	unsigned int display_count, reserved_displays;
};

/*
 * Runs a configuration, which must stay until the next has been committed. With `strict`, a chain
 * that is new or changed and cannot be opened is a failure; otherwise it is offline. After a
 * failure, apply the old configuration before the loop turns.
 */
int roster_apply(struct roster *roster, const struct config *config, bool strict,
		 struct error *error);

/* Gives up the way back, and frees the reserve. */
void roster_commit(struct roster *roster);

/* Turns every chain off, and frees everything. */
void roster_release(struct roster *roster);

/* NULL for an unknown id. */
struct feed *roster_feed(const struct roster *roster, const char *id);
struct display *roster_display(const struct roster *roster, const char *id);

/* Gives the state file every display's entry. */
void roster_save_state(struct roster *roster);
