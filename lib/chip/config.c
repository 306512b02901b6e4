// SPDX-License-Identifier: MIT
#include "lib/chip/config.h"

#include "lib/chip/driver.h"

#include <string.h>

const char *const bus_type_names[] = {
	[BUS_GPIO] = "gpio",
	[BUS_GPIO_REGISTERS] = "gpio-registers",
	[BUS_SPI] = "spi",
	[BUS_I2C] = "i2c",
	NULL,
};

void chain_config_init(struct chain_config *config, const struct part *part, enum bus_type type)
{
	memset(config, 0, sizeof(*config));
	config->part = part;
	config->bus_type = type;
	config->scan = 1;
	config->lanes = 1;
	setting_defaults(part->driver->settings, config);
	setting_defaults(part->driver->bus_settings, config);
	setting_defaults(electrical_settings, &config->electrical);
}

int chain_config_check(struct chain_config *config, struct error *error)
{
	int ret = config->part->driver->check(config, error);

	return ret ? ret : electrical_check(config, error);
}

void chain_config_wiring(const struct chain_config *config, struct wiring *wiring)
{
	bool has_controller = config->bus_type == BUS_SPI || config->bus_type == BUS_I2C;

	memset(wiring, 0, sizeof(*wiring));
	wiring->type = config->bus_type;
	memcpy(has_controller ? wiring->device : wiring->gpio_device, config->device,
	       sizeof(config->device));
	config->part->driver->wire(config, wiring);
}
