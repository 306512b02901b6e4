/* SPDX-License-Identifier: MIT */
/* The mean current of a picture's LEDs, and the brightness that a budget allows. Any thread. */
#pragma once

#include "lib/chip/config.h"

/* In milliamperes at full brightness. NAN once a chain's LED current is unknown. */
struct power_load {
	double dimmable_ma;
	double fixed_ma; /* of chains that can only be lit or dark */
};

bool power_can_dim(const struct chain_config *config);

void power_add_chain(struct power_load *load, const struct chain_config *config,
		     const union chain_controls *controls, const uint16_t *levels);

double power_current_ma(const struct power_load *load, double brightness);

/* The greatest brightness, up to the one wanted, that keeps within the budget. */
double power_limit(const struct power_load *load, double brightness, double budget_ma);
