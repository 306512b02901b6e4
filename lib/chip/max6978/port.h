/* SPDX-License-Identifier: MIT */
/*
 * The pins of a chain, with the datasheet's timing. The player's side.
 *
 * After a failure nothing moves until `error` is cleared, so half a load is never latched.
 */
#pragma once

#include "lib/chip/max6978/board.h"

struct max6978_port {
	const struct chain_config *config;
	struct bus *bus;
	int error; /* the first negative errno */

	/* Bits in a word of levels; 0 for what is not a GPIO line. */
	uint32_t din, clk, le, oe, dout, row0, row_enable;
	uint32_t idle;
	uint32_t active; /* the lines that are not at their idle level */
	uint32_t gate;	 /* the lines that light the selected row */
	uint32_t half_clock_ns;

	/* The kernel's PWM; all 0 without one. */
	uint32_t pwm_period_ns, pwm_lit_ns;
	uint64_t pwm_steady_ns; /* from when the last change is surely on the pin */
};

/* Does no I/O. */
void max6978_port_init(struct max6978_port *port, const struct chain *chain);

static inline uint64_t max6978_port_now(const struct max6978_port *port)
{
	return port->bus->ops->now(port->bus);
}

/* Sends the top bit of out[0] first. `in` takes what DOUT shows, if that is wired. */
void max6978_port_shift(struct max6978_port *port, const uint8_t *out, uint8_t *in, size_t length);
/* Only once after each whole load: a second pulse would show the fault bits. */
void max6978_port_latch(struct max6978_port *port);

/* Turns the light off, and gets another row ready to be lit. */
void max6978_port_select(struct max6978_port *port, unsigned int row);
void max6978_port_light(struct max6978_port *port, bool lit);

/* Sets the share of time, 0 to 1, for which the kernel's PWM enables the outputs. */
void max6978_port_pwm(struct max6978_port *port, float duty);

/* Whether a latch now would find current in every whole LED that it lights. */
bool max6978_port_conducts(const struct max6978_port *port);

/* Latches zeros and leaves every pin idle, as far as the bus still works. */
int max6978_port_darken(struct max6978_port *port);
