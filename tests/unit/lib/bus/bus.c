// SPDX-License-Identifier: MIT
/* What needs no device. The rest is in tests/kernel. */
#include "lib/bus/bus.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

static struct wiring wiring_of(enum bus_type type, const char *device)
{
	struct wiring wiring = { .type = type, .address_count = 1, .addresses = { 0x20 } };

	snprintf(type == BUS_GPIO ? wiring.gpio_device : wiring.device, DEVICE_NAME_SIZE, "%s",
		 device);
	if (type == BUS_GPIO)
		wiring_add(&wiring, "le", "bus.le", PIN_OUTPUT, &(struct line){ .wired = true },
			   false);
	return wiring;
}

static void refused(struct wiring wiring, int code, const char *place, const char *words)
{
	struct error error;
	struct bus *bus;

	cr_assert_eq(bus_open(&wiring, &bus, &error), code);
	cr_assert_str_eq(error.place, place);
	cr_assert(strstr(error.text, words), "%s", error.text);
}

Test(bus, a_missing_device_is_named_with_its_cure)
{
	refused(wiring_of(BUS_GPIO, "/dev/gpiochip-none"), -ENOENT, "bus.device",
		"no GPIO chip /dev/gpiochip-none; gpiodetect");
	refused(wiring_of(BUS_SPI, "/dev/spidev-none"), -ENOENT, "bus.device",
		"no SPI device /dev/spidev-none; enable SPI");
	refused(wiring_of(BUS_I2C, "/dev/i2c-none"), -ENOENT, "bus.device",
		"no I2C adapter /dev/i2c-none; enable I2C");
}

Test(bus, a_file_of_another_kind_is_refused)
{
	refused(wiring_of(BUS_GPIO, "/dev/null"), -ENOTTY, "bus.device", "is no GPIO chip");
	refused(wiring_of(BUS_SPI, "/dev/null"), -ENOTTY, "bus.device", "is no SPI device");
	refused(wiring_of(BUS_I2C, "/"), -ENOTTY, "bus.device", "is no I2C adapter");
}

Test(bus, a_pwm_device_is_a_name_and_never_a_path_to_follow)
{
	struct wiring wiring = { .type = BUS_GPIO, .pwm_device = "../../../dev" };

	wiring_add(&wiring, "oe", "bus.pwm_device", PIN_PWM, NULL, true);
	refused(wiring, -ENOENT, "bus.pwm_device", "there is no PWM chip ../../../dev");
}
