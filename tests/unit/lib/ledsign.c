// SPDX-License-Identifier: MIT
#include "lib/ledsign.h"

#include <criterion/criterion.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#define assert_error(words) cr_assert(strstr(ledsign_error(), words), "%s", ledsign_error())

static struct ledsign_config *lamps(void)
{
	struct ledsign_config *config = ledsign_config_new("MAX6965", "i2c");

	cr_assert_not_null(config);
	cr_assert_eq(ledsign_config_set_text(config, "bus.device", "/dev/i2c-999"), 0);
	cr_assert_eq(ledsign_config_set_number(config, "bus.addresses", 0x20), 0);
	cr_assert_eq(ledsign_config_set_number(config, "bus.addresses", 0x64), 0);
	return config;
}

Test(ledsign, a_picture_reaches_the_models)
{
	struct ledsign_config *config = lamps();
	struct ledsign_chain *chain = ledsign_chain_simulate(config);
	uint16_t levels[18] = { [0] = UINT16_MAX, [17] = 16384 };
	float light[18];

	ledsign_config_free(config);
	cr_assert_not_null(chain);
	cr_assert_eq(ledsign_chain_leds(chain), 18);
	cr_assert_eq(ledsign_chain_show(chain, levels, 1), 0);
	cr_assert_eq(ledsign_chain_show(chain, levels, NAN), -EINVAL);
	cr_assert_eq(ledsign_chain_run(chain, 100), 0);
	cr_assert_eq(ledsign_chain_light(chain, light), 0);
	cr_assert_float_eq(light[0], 1, 1e-6);
	cr_assert_float_eq(light[1], 0, 1e-6);
	cr_assert_float_eq(light[17], 0.25, 1e-6);
	cr_assert_null(ledsign_chain_trouble(chain));
	cr_assert_eq(ledsign_chain_close(chain), 0);
}

Test(ledsign, a_missing_device_is_named)
{
	struct ledsign_config *config = lamps();

	cr_assert_null(ledsign_chain_open(config));
	assert_error("/dev/i2c-999");
	ledsign_config_free(config);
}

Test(ledsign, unknown_names_get_the_nearest)
{
	struct ledsign_config *config = lamps();

	cr_assert_null(ledsign_config_new("my9286", "gpio"));
	cr_assert_eq(errno, EINVAL);
	assert_error("my9268");
	cr_assert_null(ledsign_config_new("max6964", "spi"));
	assert_error("i2c");
	cr_assert_eq(ledsign_config_set_number(config, "bus.adresses", 0x24), -EINVAL);
	assert_error("\"addresses\"");
	cr_assert_eq(ledsign_config_set_number(config, "wires.din", 1), -EINVAL);
	assert_error("bus and electrical");
	ledsign_config_free(config);
}

Test(ledsign, bad_and_missing_values_are_refused)
{
	struct ledsign_config *config = ledsign_config_new("max6978", "gpio");

	cr_assert_eq(ledsign_config_set_number(config, "chips", 1.5), -EINVAL);
	assert_error("chips: cannot be 1.5");
	cr_assert_eq(ledsign_config_set_number(config, "chips", 0), -EINVAL);
	cr_assert_eq(ledsign_config_set_text(config, "chips", "two"), -EINVAL);
	cr_assert_eq(ledsign_config_set_number(config, "bus.device", 0), -EINVAL);
	cr_assert_eq(ledsign_config_set_text(config, "bus.din", "GPIO5"), 0);
	cr_assert_null(ledsign_chain_simulate(config));
	assert_error("chips is missing");
	ledsign_config_free(config);
}
