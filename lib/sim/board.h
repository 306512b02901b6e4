/* SPDX-License-Identifier: MIT */
/* The insides of a simulation, shared by its parts. */
#pragma once

#include "lib/exchange.h"
#include "lib/sim/model.h"
#include "lib/sim/sim.h"

struct sim {
	struct bus bus;
	struct chain_config config;
	struct wiring wiring;
	struct model_faults faults;
	struct exchange views;

	/* The player's */
	struct model *model;
	struct vcd *vcd;
	uint64_t ns;
	uint32_t outputs;    /* the bits of the PIN_OUTPUT pins */
	uint32_t levels;     /* of all pins that the host drives */
	uint32_t i2c_levels; /* SCL and SDA, which a trace puts after the pins */
	struct {
		uint32_t bit, period_ns, high_ns;
		uint64_t start_ns, recorded_ns;
	} pwm;
};

#define SIM_SCL(sim) BIT((sim)->wiring.pin_count)
#define SIM_SDA(sim) BIT((sim)->wiring.pin_count + 1)

extern const struct bus_ops sim_bus_ops;

static inline struct sim *sim_of(struct bus *bus)
{
	return container_of(bus, struct sim, bus);
}

/* Writes the present levels to the trace, if there is one. */
void sim_record_levels(struct sim *sim);

int sim_i2c_write(struct bus *bus, uint8_t address, uint8_t reg, const uint8_t *data,
		  size_t length);
int sim_i2c_read(struct bus *bus, uint8_t address, uint8_t reg, uint8_t *data, size_t length);
