// SPDX-License-Identifier: MIT
#include "lib/chip/max6978/port.h"

#include <math.h>

/* The outputs follow OE and LE within 330 ns, and stop conducting within 220 ns. */
#define OUTPUT_ON_NS 330
#define OUTPUT_OFF_NS 220

void max6978_port_init(struct max6978_port *port, const struct chain *chain)
{
	const struct max6978_config *board = &chain->config.max6978;
	const struct wiring *wiring = &chain->wiring;
	uint32_t outputs = wiring_bits_of_kind(wiring, PIN_OUTPUT);

	*port = (struct max6978_port){
		.config = &chain->config,
		.bus = chain->bus,
		.din = wiring_bit(wiring, "din") & outputs,
		.clk = wiring_bit(wiring, "clk") & outputs,
		.le = wiring_bit(wiring, "le"),
		.oe = wiring_bit(wiring, "oe") & outputs,
		.dout = wiring_bit(wiring, "dout"),
		.row0 = wiring_bit(wiring, "row0"),
		.row_enable = wiring_bit(wiring, "row_enable"),
		.idle = wiring_idle_levels(wiring) & outputs,
		.half_clock_ns = DIV_ROUND_UP(NS_PER_S / 2, board->clk_hz),
		.pwm_period_ns = board->pwm_device[0] ? NS_PER_S / board->pwm_hz : 0,
	};
	port->gate = port->oe;
}

static void drive(struct max6978_port *port, uint32_t active)
{
	port->active = active;
	if (!port->error)
		port->error = port->bus->ops->set(port->bus, port->idle ^ active);
}

/* Moves these lines, and holds them if any did move. */
static void move(struct max6978_port *port, uint32_t lines, uint32_t active, uint32_t hold_ns)
{
	active = (port->active & ~lines) | (active & lines);
	if (active == port->active)
		return;
	drive(port, active);
	if (hold_ns)
		port->bus->ops->wait(port->bus, hold_ns);
}

/* DOUT changes on the rising edge, so it is read just before. */
static bool shift_bit(struct max6978_port *port, bool bit)
{
	uint32_t levels = 0;

	move(port, port->din, bit ? port->din : 0, 0);
	port->bus->ops->wait(port->bus, port->half_clock_ns);
	if (port->dout && !port->error)
		port->error = port->bus->ops->get(port->bus, &levels);
	move(port, port->clk, port->clk, port->half_clock_ns);
	move(port, port->clk, 0, 0);
	return levels & port->dout;
}

void max6978_port_shift(struct max6978_port *port, const uint8_t *out, uint8_t *in, size_t length)
{
	if (port->config->bus_type == BUS_SPI) {
		if (!port->error)
			port->error =
				port->bus->ops->spi(port->bus, out, port->dout ? in : NULL, length);
		return;
	}
	for (size_t i = 0; i < length && !port->error; i++) {
		unsigned int returned = 0;

		for (unsigned int bit = 0x80; bit; bit >>= 1)
			returned |= shift_bit(port, out[i] & bit) ? bit : 0;
		if (in)
			in[i] = returned;
	}
	move(port, port->din, 0, 0);
}

void max6978_port_latch(struct max6978_port *port)
{
	/* Wiring that needs a slow clock needs as slow a pulse. */
	port->bus->ops->wait(port->bus, port->half_clock_ns);
	move(port, port->le, port->le, MAX(port->half_clock_ns, OUTPUT_ON_NS));
	move(port, port->le, 0, port->half_clock_ns);
}

void max6978_port_select(struct max6978_port *port, unsigned int row)
{
	const struct max6978_config *board = &port->config->max6978;

	if (!board->row_lines)
		return;
	move(port, port->gate, 0, OUTPUT_OFF_NS);
	port->gate = port->oe | port->row_enable;
	/* The row lines are neighbours in a word of levels. */
	if (max6978_has_line_per_row(port->config))
		port->gate |= port->row0 << row;
	else
		move(port, port->row0 * (BIT(board->row_lines) - 1), port->row0 * row, 0);
	port->bus->ops->wait(port->bus, board->black_ns);
}

void max6978_port_light(struct max6978_port *port, bool lit)
{
	move(port, port->gate, lit ? port->gate : 0, lit ? OUTPUT_ON_NS : 0);
}

static void write_pwm(struct max6978_port *port, uint32_t lit_ns)
{
	if (!port->pwm_period_ns || port->error)
		return;
	port->error =
		port->bus->ops->pwm(port->bus, port->pwm_period_ns, port->pwm_period_ns - lit_ns);
	port->pwm_lit_ns = lit_ns;
	/* A controller may finish the period that it is in. */
	port->pwm_steady_ns = max6978_port_now(port) + 2 * (uint64_t)port->pwm_period_ns;
}

void max6978_port_pwm(struct max6978_port *port, float duty)
{
	uint32_t lit_ns = ceil((double)duty * port->pwm_period_ns);

	/* Only a write shows that the device has gone, so a steady duty is repeated. */
	if (lit_ns != port->pwm_lit_ns ||
	    (port->pwm_period_ns && max6978_port_now(port) >= port->pwm_steady_ns + NS_PER_S))
		write_pwm(port, lit_ns);
}

bool max6978_port_conducts(const struct max6978_port *port)
{
	return (port->active & port->gate) == port->gate &&
	       port->pwm_lit_ns == port->pwm_period_ns &&
	       max6978_port_now(port) >= port->pwm_steady_ns;
}

int max6978_port_darken(struct max6978_port *port)
{
	static const uint8_t zeros[CHAIN_MAX_CHIPS * sizeof(uint16_t)];
	int ret;

	/* Written even if nothing seems to change: the pins may not be as they were left. */
	port->error = 0;
	drive(port, port->active & ~(port->gate | port->le | port->clk));
	max6978_port_shift(port, zeros, NULL, max6978_row_size(port->config));
	max6978_port_latch(port);
	drive(port, 0);

	ret = port->error;
	port->error = 0;
	write_pwm(port, 0);
	return ret ? ret : port->error;
}
