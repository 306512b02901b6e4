// SPDX-License-Identifier: MIT
#include "lib/pixel/power.h"

bool power_can_dim(const struct chain_config *config)
{
	struct wiring wiring;

	if (!config->part->on_off)
		return true;
	chain_config_wiring(config, &wiring);
	return wiring_bit(&wiring, "oe") != 0;
}

/* The picture as a number of fully lit LEDs. */
static double lit_leds(const struct chain_config *config, const uint16_t *levels)
{
	size_t leds = chain_config_leds(config);
	unsigned int dropped_bits = config->part->on_off ? 15 : 0;
	uint64_t sum = 0;

	for (size_t i = 0; i < leds; i++)
		sum += levels[i] >> dropped_bits;
	return (double)sum / (double)(UINT16_MAX >> dropped_bits);
}

void power_add_chain(struct power_load *load, const struct chain_config *config,
		     const union chain_controls *controls, const uint16_t *levels)
{
	double ma = lit_leds(config, levels) * electrical_led_ma(config, controls) / config->scan;

	if (power_can_dim(config))
		load->dimmable_ma += ma;
	else
		load->fixed_ma += ma;
}

double power_current_ma(const struct power_load *load, double brightness)
{
	return load->dimmable_ma * brightness + load->fixed_ma * (brightness > 0);
}

double power_limit(const struct power_load *load, double brightness, double budget_ma)
{
	if (!(power_current_ma(load, brightness) > budget_ma))
		return brightness;
	/* Brightness 0 is the one way to turn down a chain that cannot dim. */
	if (load->fixed_ma >= budget_ma)
		return 0;
	return (budget_ma - load->fixed_ma) / load->dimmable_ma;
}
