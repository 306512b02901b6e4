/* SPDX-License-Identifier: MIT */
/* The settings of the streaming protocols. Plain data. */
#pragma once

#include "lib/setting.h"

#include <jansson.h>

struct config;
struct display_config;

/* The top-level "sacn", "artnet" and "ddp" groups. */
struct protocol_config {
	unsigned int port;
	char listen[48]; /* an address; empty for all */
};

/* The top-level "input" group, which holds for every protocol. */
struct input_config {
	unsigned int frame_deadline_ms;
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

/* Checks what the tables cannot, with no I/O. Places are from the top of the configuration. */
int net_check_config(const struct config *config, struct warnings *warnings, struct error *error);

/*
 * What to enter in a sender, as a new object with a key for each protocol in use:
 * "sacn" and "artnet": [{"universe", "first_slot", "last_slot"}]; "ddp": {"offset", "length"}.
 */
json_t *net_describe_patch(const struct display_config *display);
