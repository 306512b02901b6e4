// SPDX-License-Identifier: MIT
/*
 * The port, compiled against models of the two register blocks and of a CPU's speed. The blocks
 * follow the BCM2835 and RP1 peripheral manuals, and their pins drive the chip models.
 */
#include "tests/unit/lib/chip/my9268/rig.h"

#include <criterion/criterion.h>

#define REGISTERS_IO_H
static void io_write(volatile uint32_t *block, size_t offset, uint32_t value);
static uint32_t io_read(const volatile uint32_t *block, size_t offset);
static void io_spin(uint32_t spins);
static uint64_t io_now(void);

#define port_init modelled_port_init
#define port_calibrate modelled_port_calibrate
#include "lib/bus/registers-port.c" /* NOLINT(bugprone-suspicious-include) */

#define OTHER_PINS 0x00000011 /* high, and not ours */

static struct soc {
	enum port_kind kind;
	uint64_t ps, spin_ps, write_ps;
	uint32_t out;
	uint64_t writes, gck_edges, moves, strays;
	uint64_t gck_rose_ps, shortest_gck_ps;

	struct sim *sim;
	const struct wiring *wiring;
	unsigned int offsets[WIRING_MAX_PINS];
	uint32_t ours, gck;
	struct port port;
	struct bus_ops ops;
} soc;

static void drive_pins(uint32_t out)
{
	uint32_t changed = out ^ soc.out, levels = 0;
	struct bus *bus = sim_bus(soc.sim);

	soc.out = out;
	soc.moves += changed != 0;
	soc.gck_edges += (changed & soc.gck) != 0;
	if (changed & out & soc.gck) {
		soc.shortest_gck_ps = MIN(soc.shortest_gck_ps, soc.ps - soc.gck_rose_ps);
		soc.gck_rose_ps = soc.ps;
	}
	for (unsigned int pin = 0; pin < soc.wiring->pin_count; pin++)
		levels |= (out >> soc.offsets[pin] & 1) << pin;
	sim_advance(soc.sim, soc.ps / 1000);
	bus->ops->set(bus, levels);
}

static void io_write(volatile uint32_t *block, size_t offset, uint32_t value)
{
	bool rp1 = soc.kind == PORT_RP1;

	soc.writes++;
	soc.strays += (value & ~soc.ours) != 0;
	if (offset == (rp1 ? 0x12000 : 0x1c))
		drive_pins(soc.out | value);
	else if (offset == (rp1 ? 0x13000 : 0x28))
		drive_pins(soc.out & ~value);
	else if (rp1 && offset == 0x11000)
		drive_pins(soc.out ^ value);
	else
		soc.strays++;
	soc.ps += soc.write_ps;
}

static uint32_t io_read(const volatile uint32_t *block, size_t offset)
{
	struct bus *bus = sim_bus(soc.sim);
	uint32_t high = soc.out, levels = 0;

	soc.strays += offset != (soc.kind == PORT_RP1 ? 0x10008 : 0x34);
	sim_advance(soc.sim, soc.ps / 1000);
	if (soc.port.inputs)
		bus->ops->get(bus, &levels);
	for (unsigned int pin = 0; pin < soc.wiring->pin_count; pin++)
		high |= (levels >> pin & 1) << soc.offsets[pin];
	return high;
}

static void io_spin(uint32_t spins)
{
	soc.ps += spins * soc.spin_ps;
}

static uint64_t io_now(void)
{
	return soc.ps / 1000;
}

/* Puts the rig's chain on a port, on scattered lines, with a CPU of 2 GHz. */
static void plug_in(struct panel_rig *rig, enum port_kind kind, uint64_t write_ps)
{
	const struct wiring *wiring = &rig->chain->wiring;

	soc = (struct soc){ kind, .spin_ps = 500, .write_ps = write_ps, .out = OTHER_PINS };
	soc.sim = rig->sim;
	soc.wiring = wiring;
	soc.shortest_gck_ps = NEVER;
	for (unsigned int pin = 0; pin < wiring->pin_count; pin++) {
		uint32_t line = BIT(soc.offsets[pin] = 5 + pin * 7 % 23);

		if (wiring->pins[pin].kind == PIN_OUTPUT)
			soc.ours |= line;
		if (wiring->pins[pin].idle_high)
			soc.out |= line;
		if (BIT(pin) == wiring_bit(wiring, "gck"))
			soc.gck = line;
	}
	port_init(&soc.port, &soc.ops, kind, NULL, wiring, soc.offsets);
	rig->bus = &soc.port.bus;
	chain_attach(rig->chain, rig->bus);
}

static void start(struct panel_rig *rig, enum port_kind kind, uint64_t write_ps)
{
	my9268_configure(&rig->config, 16, 80, 2);
	rig->config.my9268.row_enable.wired = true;
	rig->config.my9268.row_enable_active_low = true;
	panel_rig_start(rig);
	plug_in(rig, kind, write_ps);
	panel_rig_submit(rig);
}

static void finish(struct panel_rig *rig)
{
	panel_rig_settle(rig);
	panel_rig_expect(rig, 1);
	cr_assert_eq(chain_darken(rig->chain), 0);
	panel_rig_expect(rig, 0);
	cr_assert_eq(soc.strays, 0);
	cr_assert_eq(soc.out & ~soc.ours, OTHER_PINS);
	cr_assert_geq(soc.shortest_gck_ps, 62500);
	panel_rig_stop(rig);
}

Test(registers_port, frames_come_back_at_one_write_an_edge_on_rp1_and_two_on_bcm)
{
	for (enum port_kind kind = PORT_BCM; kind <= PORT_RP1; kind++) {
		struct panel_rig rig;

		start(&rig, kind, 8000);
		port_calibrate(&soc.port, 16000000, 1);
		cr_assert_eq(soc.moves, 0);
		while (rig.chain->report.frames == 0)
			panel_rig_step(&rig);
		soc.writes = soc.gck_edges = 0;
		panel_rig_settle(&rig);
		/* The rest is the few writes that switch rows. */
		cr_assert_float_eq((double)soc.writes / soc.gck_edges, kind == PORT_RP1 ? 1 : 2,
				   0.02);
		cr_assert_leq(soc.shortest_gck_ps, 63500, "more padding than is needed");
		finish(&rig);
	}
}

Test(registers_port, a_port_slower_than_the_clock_is_not_padded)
{
	for (enum port_kind kind = PORT_BCM; kind <= PORT_RP1; kind++) {
		struct panel_rig rig;

		start(&rig, kind, 40000);
		port_calibrate(&soc.port, 16000000, 1);
		cr_assert_eq(soc.port.step_spins, 0);
		finish(&rig);
	}
}

Test(registers_port, times_hold_when_the_cpu_speeds_up_as_far_as_it_can)
{
	struct panel_rig rig;

	start(&rig, PORT_BCM, 10000);
	soc.spin_ps = 1250;
	port_calibrate(&soc.port, 16000000, 2.5);
	soc.spin_ps = 500;
	soc.write_ps = 4000;
	finish(&rig);
}

Test(registers_port, padding_grows_when_the_cpu_speeds_up_unannounced)
{
	struct panel_rig rig;

	start(&rig, PORT_RP1, 4000);
	port_calibrate(&soc.port, 16000000, 1);
	panel_rig_settle(&rig);
	panel_rig_submit(&rig);
	soc.spin_ps = 250;
	for (unsigned int step = 0; step < 10; step++)
		panel_rig_step(&rig);
	soc.shortest_gck_ps = NEVER;
	panel_rig_settle(&rig);
	cr_assert_geq(soc.shortest_gck_ps, 61000);
	cr_assert_leq(soc.shortest_gck_ps, 66000);
	panel_rig_stop(&rig);
}

Test(registers_port, going_idle_does_not_trust_the_record)
{
	struct panel_rig rig;
	uint32_t idle;

	start(&rig, PORT_RP1, 8000);
	idle = soc.out;
	soc.out ^= soc.ours;
	rig.bus->ops->set(rig.bus, wiring_idle_levels(soc.wiring));
	cr_assert_eq(soc.out, idle);
	panel_rig_stop(&rig);
}

Test(registers_port, a_max6978_chain_shows_its_picture_and_reads_dout)
{
	for (enum port_kind kind = PORT_BCM; kind <= PORT_RP1; kind++) {
		struct panel_rig rig;

		chain_config_init(&rig.config, part_find("max6978"), BUS_GPIO_REGISTERS);
		rig.config.chips = 3;
		rig.config.max6978.oe.wired = rig.config.max6978.dout.wired = true;
		panel_rig_start(&rig);
		plug_in(&rig, kind, 1000);
		port_calibrate(&soc.port, soc.wiring->clock_hz, 1);
		for (size_t led = 0; led < rig.leds; led++)
			rig.levels[led] = led % 5 ? 0 : UINT16_MAX;
		chain_submit(rig.chain, &(struct chain_picture){ rig.levels, 1, &rig.controls });
		for (uint64_t due_ns = 0; due_ns < NS_PER_S;) {
			soc.ps = MAX(soc.ps, due_ns * 1000);
			cr_assert_eq(chain_step(rig.chain, &due_ns), 0);
		}
		sim_publish(rig.sim);
		cr_assert_eq(sim_view(rig.sim)->violations, 0);
		for (size_t led = 0; led < rig.leds; led++)
			cr_assert_float_eq(sim_view(rig.sim)->light[led], led % 5 == 0, 0.01);
		cr_assert_null(rig.chain->report.trouble);
		cr_assert_eq(rig.chain->report.max6978.detected_chips, 3);
		cr_assert_eq(soc.strays, 0);
		panel_rig_stop(&rig);
	}
}
