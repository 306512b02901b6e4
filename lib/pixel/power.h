/* SPDX-License-Identifier: MIT */
/* The mean current of a picture's LEDs, and the brightness that a budget allows. Any thread. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/pixel/map.h"

/* Starts zeroed. It points into the pictures that were added. */
struct power_load {
	double dimmable_ma; /* at full brightness */
	double fixed_ma;    /* of chains that can only be lit or dark */
	/* Chains whose light does not follow the brightness evenly. */
	unsigned int coarse_count;
	struct coarse_load {
		const struct chain_config *config;
		struct chain_picture picture;
		double led_ma;
	} coarse[MAP_MAX_CHAINS];
};

/* The picture's brightness is not used. */
void power_add_chain(struct power_load *load, const struct chain_config *config,
		     const struct chain_picture *picture);

/* NAN if a chain's LED current is unknown. */
double power_current_ma(const struct power_load *load, double brightness);

/* The greatest brightness, up to the one wanted, that keeps within the budget. */
double power_limit(const struct power_load *load, double brightness, double budget_ma);
