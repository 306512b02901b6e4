/* SPDX-License-Identifier: MIT */
/* The settings of the streaming protocols. Plain data. */
#pragma once

#include "lib/setting.h"
#include "proto/rules.h"

#include <jansson.h>

struct config;
struct display_config;

#define ALLOW_MAX 32
#define UNIVERSES_MAX 2048 /* of one protocol, over all displays */

/* The top-level "sacn", "artnet" and "ddp" groups. What a protocol's table lacks stays zero. */
struct protocol_config {
	unsigned int port;
	char listen[48]; /* an address; empty for all */
	unsigned int timeout_ms;
	unsigned int priority; /* where packets carry none */
	enum merge_mode merge;

	/* E1.31 alone. */
	char interface[16];
	bool per_address_priority;
	unsigned int max_sources;
	unsigned int sampling_ms;
	enum sync_mode sync;
	unsigned int sync_universe;
};

/* The top-level "input" group, which holds for every protocol. */
struct input_config {
	unsigned int frame_deadline_ms;
	unsigned int allow_count;
	char allow[ALLOW_MAX][52];
};

extern const struct setting sacn_settings[], artnet_settings[], ddp_settings[], input_settings[];

/* A display's "sacn" and "artnet" groups. */
struct dmx_patch {
	bool given;
	unsigned int universe, start, slots;
};

/* A display's "ddp" group. */
struct ddp_patch {
	bool given;
	unsigned int offset;
};

extern const struct setting sacn_patch_settings[], artnet_patch_settings[], ddp_patch_settings[];

/* Where a display lies in a protocol's universes. */
struct patch net_patch(const struct display_config *display, const struct dmx_patch *patch);

/* Checks what the tables cannot, with no I/O. Places are from the top of the configuration. */
int net_check_config(const struct config *config, struct warnings *warnings, struct error *error);

/*
 * What to enter in a sender, as a new object with a key for each protocol in use:
 * "sacn" and "artnet": [{"universe", "first_slot", "last_slot"}]; "ddp": {"offset", "length"}.
 */
json_t *net_describe_patch(const struct display_config *display);
