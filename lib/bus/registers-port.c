// SPDX-License-Identifier: MIT
/*
 * No timer on these boards can space writes 31 ns apart, so a counted loop does. Each clock edge
 * is the first write of its step, and a wave runs the same instructions with data or without.
 */
#include "lib/bus/registers-port.h"

#include "lib/bus/registers-io.h"
#include "lib/bus/wave.h"

#include <math.h>

#define BCM_SET 0x1c
#define BCM_CLEAR 0x28
#define BCM_LEVEL 0x34

#define RP1_OUT 0x10000
#define RP1_IN 0x10008
#define RP1_XOR (RP1_OUT + 0x1000)
#define RP1_SET (RP1_OUT + 0x2000)
#define RP1_CLEAR (RP1_OUT + 0x3000)

/* Long beside the microsecond clock of a Pi 0, and short enough to fit between interrupts. */
#define SAMPLE_NS (200 * NS_PER_US)
#define SAMPLES 8
#define SAMPLE_SPINS 200000

/* Of a 16-bit word. Loading its bytes is quicker than taking it apart. */
#define LOW_BYTE (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

#define ALWAYS_INLINE static inline __attribute__((always_inline))

static const struct {
	size_t set, clear, level;
} layouts[] = {
	[PORT_BCM] = { BCM_SET, BCM_CLEAR, BCM_LEVEL },
	[PORT_RP1] = { RP1_SET, RP1_CLEAR, RP1_IN },
};

static struct port *port_of(struct bus *bus)
{
	return container_of(bus, struct port, bus);
}

static uint32_t lines_of(const struct port *port, uint32_t levels)
{
	return port->lines[0][levels & 0xff] | port->lines[1][levels >> 8 & 0xff] |
	       port->lines[2][levels >> 16 & 0xff] | port->lines[3][levels >> 24];
}

static uint32_t spins_for(const struct port *port, uint64_t ns)
{
	return DIV_ROUND_UP(ns * port->spins_per_65536_ns, 65536);
}

/* Catches what calibration cannot foresee, such as firmware that ends its throttling. */
static uint64_t port_now(struct bus *bus)
{
	struct port *port = port_of(bus);
	uint64_t now_ns = io_now();
	uint64_t took_ns = now_ns - port->clock_ns + NS_PER_US; /* the coarsest clock's tick */

	if (took_ns < port->padded_ns && port->spins_per_65536_ns) {
		port->spins_per_65536_ns =
			DIV_ROUND_UP(port->spins_per_65536_ns * port->padded_ns, took_ns);
		port->step_spins = port->step_spins * port->padded_ns / took_ns + 1;
	}
	port->clock_ns = now_ns;
	port->padded_ns = 0;
	return now_ns;
}

static void port_wait(struct bus *bus, uint32_t ns)
{
	struct port *port = port_of(bus);
	uint32_t spins = spins_for(port, ns);

	port->padded_ns += ns;
	if (spins)
		io_spin(spins);
}

static int port_set(struct bus *bus, uint32_t levels)
{
	struct port *port = port_of(bus);
	uint32_t on = lines_of(port, levels) & port->outputs;
	/* Going idle trusts no record: a fatal signal may have cut a wave short. */
	uint32_t changed = on == port->idle ? port->outputs : on ^ port->on;

	if (changed & ~on)
		io_write(port->block, layouts[port->kind].clear, changed & ~on);
	if (changed & on)
		io_write(port->block, layouts[port->kind].set, changed & on);
	port->on = on;
	return 0;
}

static int port_get(struct bus *bus, uint32_t *levels)
{
	struct port *port = port_of(bus);
	uint32_t high = io_read(port->block, layouts[port->kind].level);

	*levels = 0;
	for (uint32_t left = port->inputs; left; left &= left - 1) {
		uint32_t pin = left & -left;

		if (high & lines_of(port, pin))
			*levels |= pin;
	}
	return 0;
}

/* A wave in register bits. */
struct stream {
	volatile uint32_t *block;
	uint32_t outputs, on;
	uint32_t first_half; /* the base and the clock */
	uint32_t clock, strobe;
	uint32_t spins;
};

ALWAYS_INLINE void write_first_half(struct stream *stream, enum port_kind kind, uint32_t data)
{
	uint32_t on = stream->first_half | data;

	if (kind == PORT_RP1) {
		io_write(stream->block, RP1_XOR, stream->on ^ on);
	} else {
		io_write(stream->block, BCM_SET, on);
		io_write(stream->block, BCM_CLEAR, stream->outputs ^ on);
	}
	stream->on = on;
	if (stream->spins)
		io_spin(stream->spins);
}

ALWAYS_INLINE void write_second_half(struct stream *stream, enum port_kind kind)
{
	if (kind == PORT_RP1) {
		io_write(stream->block, RP1_XOR, stream->clock | stream->strobe);
	} else {
		io_write(stream->block, BCM_CLEAR, stream->clock);
		io_write(stream->block, BCM_SET, stream->strobe);
	}
	stream->on ^= stream->clock | stream->strobe;
	if (stream->spins)
		io_spin(stream->spins);
}

ALWAYS_INLINE void stream_wave(struct port *port, const struct wave *wave, enum port_kind kind,
			       uint32_t spins)
{
	static const uint16_t no_data;
	struct stream stream = {
		.block = port->block,
		.outputs = port->outputs,
		.on = port->on,
		.first_half = lines_of(port, wave->base | wave->clock),
		.clock = lines_of(port, wave->clock),
		.strobe = lines_of(port, wave->strobe),
		.spins = spins,
	};
	const uint16_t *data = wave->data;
	size_t cycles = wave->words, stride = 1, plain_cycles = wave->writes / 2 - wave->words;

	for (;;) {
		for (size_t left = cycles; left > 0; left--, data += stride) {
			const uint8_t *bytes = (const uint8_t *)data;

			write_first_half(&stream, kind,
					 port->lines[0][bytes[LOW_BYTE]] |
						 port->lines[1][bytes[!LOW_BYTE]]);
			write_second_half(&stream, kind);
		}
		if (plain_cycles == 0)
			break;
		cycles = plain_cycles;
		plain_cycles = stride = stream.strobe = 0;
		data = &no_data;
		/* Hides the zeros from the compiler, which would make the second pass quicker. */
		__asm__("" : "+r"(data), "+r"(stride), "+r"(plain_cycles));
	}
	if (wave->writes % 2)
		write_first_half(&stream, kind, 0);
	port->on = stream.on;
}

/* Not inlined, so that calibration times the very code that plays. */
static __attribute__((noinline)) void write_wave(struct port *port, const struct wave *wave,
						 uint32_t spins)
{
	if (spins && port->kind == PORT_RP1) {
		stream_wave(port, wave, PORT_RP1, spins);
	} else if (spins) {
		stream_wave(port, wave, PORT_BCM, spins);
	} else {
		if (port->kind == PORT_RP1)
			stream_wave(port, wave, PORT_RP1, 0);
		else
			stream_wave(port, wave, PORT_BCM, 0);
		/* Unpadded writes queue up, and would swallow the next wait. A read drains them. */
		io_read(port->block, layouts[port->kind].level);
	}
}

static int port_play(struct bus *bus, const struct wave *wave)
{
	struct port *port = port_of(bus);

	port->padded_ns += (uint64_t)wave->writes * wave->step_ps / 1000;
	write_wave(port, wave,
		   wave->step_ps == port->step_ps ? port->step_spins :
						    spins_for(port, wave_time_ns(wave, 1)));
	return 0;
}

void port_init(struct port *port, struct bus_ops *ops, enum port_kind kind,
	       volatile uint32_t *block, const struct wiring *wiring, const unsigned int *offsets)
{
	uint32_t outputs = wiring_bits_of_kind(wiring, PIN_OUTPUT);

	*ops = (struct bus_ops){
		.now = port_now,
		.wait = port_wait,
		.set = port_set,
		.get = port_get,
		.play = port_play,
	};
	*port = (struct port){
		.bus.ops = ops,
		.kind = kind,
		.block = block,
		.inputs = wiring_bits_of_kind(wiring, PIN_INPUT),
	};
	for (unsigned int pin = 0; pin < wiring->pin_count; pin++) {
		for (unsigned int byte = 0; byte < 256; byte++) {
			if (byte << pin / 8 * 8 & BIT(pin) & (outputs | port->inputs))
				port->lines[pin / 8][byte] |= BIT(offsets[pin]);
		}
	}
	port->outputs = lines_of(port, outputs);
	port->on = port->idle = lines_of(port, wiring_idle_levels(wiring) & outputs);
	port->idle_levels = wiring_idle_levels(wiring) & outputs;
}

/* An interrupt only ever lengthens a sample, so the shortest is the truth. */
static uint64_t measure_spins(void)
{
	uint64_t least_ns = NEVER;

	for (unsigned int i = 0; i < SAMPLES; i++) {
		uint64_t start_ns = io_now(), took_ns;

		io_spin(SAMPLE_SPINS);
		took_ns = io_now() - start_ns;
		least_ns = MIN(least_ns, took_ns);
	}
	return MAX(least_ns, 1);
}

static bool is_slow_enough(struct port *port, uint32_t spins, double headroom)
{
	struct wave wave = {
		.base = port->idle_levels,
		.writes = DIV_ROUND_UP(SAMPLE_NS * 1000, port->step_ps),
		.step_ps = port->step_ps,
	};

	for (unsigned int i = 0; i < SAMPLES; i++) {
		uint64_t start_ns = io_now();

		write_wave(port, &wave, spins);
		/* The clock's tick, and the time to read it, must not count as padding. */
		if (io_now() - start_ns < headroom * wave_time_ns(&wave, wave.writes) + NS_PER_US)
			return false;
	}
	return true;
}

void port_calibrate(struct port *port, unsigned int clock_hz, double headroom)
{
	uint32_t too_few = 0, enough;

	port->spins_per_65536_ns = ceil(headroom * SAMPLE_SPINS * 65536 / measure_spins());
	port->step_ps = wave_step_ps(clock_hz);

	/* A write may overlap the spinning or add to it, so try the whole loop. */
	enough = spins_for(port, DIV_ROUND_UP(port->step_ps, 1000));
	if (is_slow_enough(port, 0, headroom))
		enough = 0;
	while (enough - too_few > 1) {
		uint32_t spins = too_few + (enough - too_few) / 2;

		if (is_slow_enough(port, spins, headroom))
			enough = spins;
		else
			too_few = spins;
	}
	port->step_spins = enough;
}
