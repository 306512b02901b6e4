// SPDX-License-Identifier: MIT
/* The simulated I2C adapter: bytes for the model, and SCL and SDA for the clock and the trace. */
#include "lib/sim/board.h"

#define READ 1

/*
 * Time goes in fifths of a clock period. SCL is low for three of them, because at 400 kHz a half
 * period would be less than the least low time.
 */
static void hold(struct sim *sim, bool scl, bool sda, unsigned int fifths)
{
	sim->i2c_levels = (scl ? SIM_SCL(sim) : 0) | (sda ? SIM_SDA(sim) : 0);
	sim_record_levels(sim);
	sim->ns += fifths * DIV_ROUND_UP(NS_PER_S / 5, sim->wiring.clock_hz);
}

static void clock_bit(struct sim *sim, bool sda)
{
	hold(sim, false, sim->i2c_levels & SIM_SDA(sim), 1);
	hold(sim, false, sda, 2);
	hold(sim, true, sda, 2);
}

static void clock_byte(struct sim *sim, uint8_t byte)
{
	for (unsigned int bit = 0x80; bit; bit >>= 1)
		clock_bit(sim, byte & bit);
}

static bool acknowledge(struct sim *sim, bool acknowledged)
{
	clock_bit(sim, !acknowledged);
	return acknowledged;
}

static bool start(struct sim *sim, uint8_t address_byte)
{
	hold(sim, true, true, 1);
	hold(sim, true, false, 2);
	clock_byte(sim, address_byte);
	return acknowledge(sim, sim->model->ops->i2c_start(sim->model, sim->ns, address_byte));
}

static bool send(struct sim *sim, uint8_t byte)
{
	clock_byte(sim, byte);
	return acknowledge(sim, sim->model->ops->i2c_write(sim->model, sim->ns, byte));
}

static int stop(struct sim *sim, bool acknowledged)
{
	clock_bit(sim, false);
	sim->model->ops->i2c_stop(sim->model, sim->ns);
	hold(sim, true, true, 3);
	return acknowledged ? 0 : -ENXIO;
}

int sim_i2c_write(struct bus *bus, uint8_t address, uint8_t reg, const uint8_t *data, size_t length)
{
	struct sim *sim = sim_of(bus);
	bool acknowledged = start(sim, address << 1) && send(sim, reg);

	for (size_t i = 0; acknowledged && i < length; i++)
		acknowledged = send(sim, data[i]);
	return stop(sim, acknowledged);
}

int sim_i2c_read(struct bus *bus, uint8_t address, uint8_t reg, uint8_t *data, size_t length)
{
	struct sim *sim = sim_of(bus);

	if (!start(sim, address << 1) || !send(sim, reg))
		return stop(sim, false);
	/* SDA goes high for the repeated start. */
	clock_bit(sim, true);
	if (!start(sim, address << 1 | READ))
		return stop(sim, false);
	for (size_t i = 0; i < length; i++) {
		data[i] = sim->model->ops->i2c_read(sim->model, sim->ns);
		clock_byte(sim, data[i]);
		acknowledge(sim, i + 1 < length);
	}
	return stop(sim, true);
}
