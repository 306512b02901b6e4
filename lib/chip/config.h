/* SPDX-License-Identifier: MIT */
/* A chain's settings. Plain data: copy it, and compare it with memcmp(). */
#pragma once

#include "lib/chip/electrical.h"
#include "lib/chip/max6964/settings.h"
#include "lib/chip/max6978/settings.h"
#include "lib/chip/my9268/settings.h"
#include "lib/chip/part.h"

#define CHAIN_MAX_CHIPS 256 /* in one lane */

/* The offsets in a driver's `settings` and `bus_settings` are within this structure. */
struct chain_config {
	const struct part *part;
	enum bus_type bus_type;
	char device[DEVICE_NAME_SIZE];
	/* A driver's check() works out those that its tables do not ask for. */
	unsigned int chips;
	unsigned int scan;
	unsigned int lanes;
	struct electrical_config electrical;
	union {
		struct my9268_config my9268;
		struct max6978_config max6978;
		struct max6964_config max6964;
	};
};

/* What can change while a chain runs. The offsets in a driver's `controls` are within this. */
union chain_controls {
	struct my9268_controls my9268;
	struct max6964_controls max6964;
};

/* The names of enum bus_type, ending with NULL. */
extern const char *const bus_type_names[];

/* Zeroes the configuration and gives it the part's defaults. */
void chain_config_init(struct chain_config *config, const struct part *part, enum bus_type type);

/* Completes and checks it, before any other use. Places are relative to the chain. */
int chain_config_check(struct chain_config *config, struct error *error);

void chain_config_wiring(const struct chain_config *config, struct wiring *wiring);

/* LED ((lane * scan + row) * chips + chip) * outputs + output, where chip 0 is nearest the host. */
static inline size_t chain_config_leds(const struct chain_config *config)
{
	return (size_t)config->lanes * config->scan * config->chips * config->part->outputs;
}
