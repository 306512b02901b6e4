// SPDX-License-Identifier: MIT
#include "lib/pixel/power.h"

#include "lib/chip/driver.h"

#define HALVINGS 30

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
		     const struct chain_picture *picture)
{
	double led_ma = electrical_led_ma(config, picture->controls) / config->scan;

	if (config->part->driver->lit_leds)
		load->coarse[load->coarse_count++] =
			(struct coarse_load){ config, *picture, led_ma };
	else if (chain_can_dim(config))
		load->dimmable_ma += lit_leds(config, picture->levels) * led_ma;
	else
		load->fixed_ma += lit_leds(config, picture->levels) * led_ma;
}

double power_current_ma(const struct power_load *load, double brightness)
{
	double ma = load->dimmable_ma * brightness + load->fixed_ma * (brightness > 0);

	for (unsigned int i = 0; i < load->coarse_count; i++) {
		struct coarse_load chain = load->coarse[i];

		chain.picture.brightness = brightness;
		ma += chain.config->part->driver->lit_leds(chain.config, &chain.picture) *
		      chain.led_ma;
	}
	return ma;
}

double power_limit(const struct power_load *load, double brightness, double budget_ma)
{
	double within = 0, beyond = brightness;

	if (!(power_current_ma(load, brightness) > budget_ma))
		return brightness;
	/* The current rises with the brightness, but partly in steps. */
	for (int i = 0; i < HALVINGS; i++) {
		double middle = (within + beyond) / 2;

		if (power_current_ma(load, middle) > budget_ma)
			beyond = middle;
		else
			within = middle;
	}
	return within;
}
