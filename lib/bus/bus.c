// SPDX-License-Identifier: MIT
/* A bus made of the kernel's devices. */
#include "lib/bus/bus.h"

#include "lib/bus/gpio.h"
#include "lib/bus/i2c.h"
#include "lib/bus/pwm.h"
#include "lib/bus/registers.h"
#include "lib/bus/spi.h"

#include <stdlib.h>

struct devices {
	struct bus bus;
	struct gpio gpio;
	struct pwm pwm;
	struct spi spi;
	struct i2c i2c;
};

static struct devices *devices_of(struct bus *bus)
{
	return container_of(bus, struct devices, bus);
}

static uint64_t devices_now(struct bus *bus)
{
	return monotonic_ns();
}

static void devices_wait(struct bus *bus, uint32_t ns)
{
	uint64_t end_ns = monotonic_ns() + ns;

	while (monotonic_ns() < end_ns)
		continue;
}

static int devices_set(struct bus *bus, uint32_t levels)
{
	return gpio_set(&devices_of(bus)->gpio, levels);
}

static int devices_get(struct bus *bus, uint32_t *levels)
{
	return gpio_get(&devices_of(bus)->gpio, levels);
}

static int devices_spi(struct bus *bus, const uint8_t *out, uint8_t *in, size_t length)
{
	return spi_transfer(&devices_of(bus)->spi, out, in, length);
}

static int devices_pwm(struct bus *bus, uint32_t period_ns, uint32_t high_ns)
{
	return pwm_set(&devices_of(bus)->pwm, period_ns, high_ns);
}

static int devices_i2c_write(struct bus *bus, uint8_t address, uint8_t reg, const uint8_t *data,
			     size_t length)
{
	return i2c_write(&devices_of(bus)->i2c, address, reg, data, length);
}

static int devices_i2c_read(struct bus *bus, uint8_t address, uint8_t reg, uint8_t *data,
			    size_t length)
{
	return i2c_read(&devices_of(bus)->i2c, address, reg, data, length);
}

static void devices_close(struct bus *bus)
{
	struct devices *devices = devices_of(bus);

	i2c_close(&devices->i2c);
	spi_close(&devices->spi);
	pwm_close(&devices->pwm);
	gpio_close(&devices->gpio);
	free(devices);
}

static const struct bus_ops devices_ops = {
	.now = devices_now,
	.wait = devices_wait,
	.set = devices_set,
	.get = devices_get,
	.spi = devices_spi,
	.pwm = devices_pwm,
	.i2c_write = devices_i2c_write,
	.i2c_read = devices_i2c_read,
	.close = devices_close,
};

/* The lines come first: if another process has them, the other devices are its too. */
static int claim_devices(struct devices *devices, const struct wiring *wiring, struct error *error)
{
	int err = gpio_open(&devices->gpio, wiring, error);

	if (!err)
		err = pwm_open(&devices->pwm, wiring, error);
	if (!err && wiring->type == BUS_SPI)
		err = spi_open(&devices->spi, wiring, error);
	if (!err && wiring->type == BUS_I2C)
		err = i2c_open(&devices->i2c, wiring, error);
	return err;
}

int bus_open(const struct wiring *wiring, struct bus **bus, struct error *error)
{
	struct devices *devices = calloc(1, sizeof(*devices));
	struct bus *opened;
	int err;

	if (!devices)
		return fail_no_memory(error);
	devices->bus.ops = &devices_ops;
	opened = &devices->bus;

	err = claim_devices(devices, wiring, error);
	if (!err && wiring->type == BUS_GPIO_REGISTERS)
		err = registers_open(wiring, &devices->bus, devices->gpio.info.label,
				     devices->gpio.offsets, &opened, error);
	if (err) {
		devices_close(&devices->bus);
		return err;
	}
	*bus = opened;
	return 0;
}
