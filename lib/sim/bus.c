// SPDX-License-Identifier: MIT
/* The simulated GPIO lines, SPI controller and PWM channel. */
#include "lib/bus/wave.h"
#include "lib/sim/board.h"
#include "lib/sim/vcd.h"

static uint32_t sense(struct sim *sim)
{
	return sim->model->ops->sense ? sim->model->ops->sense(sim->model, sim->ns) : 0;
}

/* The model is told a PWM pattern once; a trace needs each of its edges. */
static uint32_t record_pwm_edges(struct sim *sim)
{
	uint32_t period_ns = sim->pwm.period_ns, high_ns = sim->pwm.high_ns;

	if (!period_ns)
		return sim->levels & sim->pwm.bit;
	for (;;) {
		uint32_t phase_ns = (sim->pwm.recorded_ns - sim->pwm.start_ns) % period_ns;
		uint32_t level = phase_ns < high_ns ? sim->pwm.bit : 0;
		uint64_t next_ns = sim->pwm.recorded_ns - phase_ns + (level ? high_ns : period_ns);

		vcd_change(sim->vcd, sim->pwm.recorded_ns,
			   (sim->vcd->levels & ~sim->pwm.bit) | level);
		if (next_ns > sim->ns)
			return level;
		sim->pwm.recorded_ns = next_ns;
	}
}

void sim_record_levels(struct sim *sim)
{
	if (sim->vcd) {
		uint32_t levels = record_pwm_edges(sim) | (sim->levels & ~sim->pwm.bit);

		vcd_change(sim->vcd, sim->ns, levels | sim->i2c_levels | sense(sim));
	}
}

static void drive(struct sim *sim, uint32_t which, uint32_t levels)
{
	sim->levels = (sim->levels & ~which) | (levels & which);
	sim->model->ops->drive(sim->model, sim->ns, sim->levels);
	sim_record_levels(sim);
}

static uint64_t sim_now(struct bus *bus)
{
	return sim_of(bus)->ns;
}

static void sim_wait(struct bus *bus, uint32_t ns)
{
	sim_of(bus)->ns += ns;
}

static int sim_set(struct bus *bus, uint32_t levels)
{
	struct sim *sim = sim_of(bus);

	drive(sim, sim->outputs, levels);
	/* Quicker than any real bus, so that a missing wait shows, yet the order stays visible. */
	sim->ns++;
	return 0;
}

static int sim_get(struct bus *bus, uint32_t *levels)
{
	*levels = sense(sim_of(bus));
	return 0;
}

static int sim_play(struct bus *bus, const struct wave *wave)
{
	struct sim *sim = sim_of(bus);
	uint64_t start_ns = sim->ns;

	if (sim->model->ops->play && !sim->vcd && wave->writes) {
		sim->model->ops->play(sim->model, start_ns, wave);
		sim->levels = wave_levels(wave, wave->writes - 1);
	} else {
		for (size_t n = 0; n < wave->writes; n++) {
			sim->ns = start_ns + wave_time_ns(wave, n);
			drive(sim, sim->outputs, wave_levels(wave, n));
		}
	}
	sim->ns = start_ns + wave_time_ns(wave, wave->writes);
	return 0;
}

static int sim_spi(struct bus *bus, const uint8_t *out, uint8_t *in, size_t length)
{
	struct sim *sim = sim_of(bus);
	uint32_t mosi = wiring_bits_of_kind(&sim->wiring, PIN_SPI_MOSI);
	uint32_t miso = wiring_bits_of_kind(&sim->wiring, PIN_SPI_MISO);
	uint32_t clock = wiring_bits_of_kind(&sim->wiring, PIN_SPI_CLOCK);
	uint64_t half_ns = DIV_ROUND_UP(NS_PER_S / 2, sim->wiring.clock_hz);

	for (size_t i = 0; i < length; i++) {
		uint8_t received = 0;

		for (unsigned int bit = 0x80; bit; bit >>= 1) {
			drive(sim, mosi | clock, out[i] & bit ? mosi : 0);
			sim->ns += half_ns;
			if (sense(sim) & miso)
				received |= bit;
			drive(sim, clock, clock);
			sim->ns += half_ns;
		}
		if (in)
			in[i] = received;
	}
	drive(sim, clock, 0);
	sim->ns += half_ns;
	return 0;
}

static int sim_pwm(struct bus *bus, uint32_t period_ns, uint32_t high_ns)
{
	struct sim *sim = sim_of(bus);

	if (!period_ns || high_ns > period_ns)
		return -EINVAL;
	sim_record_levels(sim);
	sim->pwm.period_ns = period_ns;
	sim->pwm.high_ns = high_ns;
	sim->pwm.start_ns = sim->pwm.recorded_ns = sim->ns;
	sim->model->ops->pwm(sim->model, sim->ns, period_ns, high_ns);
	sim_record_levels(sim);
	return 0;
}

/* The chips outlive the connection to them. */
static void sim_close(struct bus *bus)
{
}

const struct bus_ops sim_bus_ops = {
	.now = sim_now,
	.wait = sim_wait,
	.set = sim_set,
	.get = sim_get,
	.play = sim_play,
	.spi = sim_spi,
	.pwm = sim_pwm,
	.i2c_write = sim_i2c_write,
	.i2c_read = sim_i2c_read,
	.close = sim_close,
};
