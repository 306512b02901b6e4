/* SPDX-License-Identifier: MIT */
/*
 * The wires to some chips. This is all that a driver sees, so the code that runs in simulation is
 * the code that runs on a sign.
 *
 * One thread uses a bus at a time. The operations neither allocate nor lock, and those that
 * return int give 0 or a negative errno. Levels are electrical: a set bit is a high pin.
 */
#pragma once

#include "lib/bus/wiring.h"

struct bus;
struct wave;

struct bus_ops {
	/* Bus time in nanoseconds: the monotonic clock, or a simulation's own. */
	uint64_t (*now)(struct bus *bus);
	/* Holds every pin for at least this long. For pulse widths: it may spin. */
	void (*wait)(struct bus *bus, uint32_t ns);

	/* Drives all PIN_OUTPUT pins. Pins changed by one call may move in any order. */
	int (*set)(struct bus *bus, uint32_t levels);
	/* Reads the PIN_INPUT pins; other bits are 0. */
	int (*get)(struct bus *bus, uint32_t *levels);
	/* Optional: streams a waveform faster than set() and wait() could; see wave.h. */
	int (*play)(struct bus *bus, const struct wave *wave);

	/* Mode 0, top bit first, of any length. in may be NULL. */
	int (*spi)(struct bus *bus, const uint8_t *out, uint8_t *in, size_t length);
	/* Holds the PIN_PWM pin high for high_ns of every period_ns. */
	int (*pwm)(struct bus *bus, uint32_t period_ns, uint32_t high_ns);

	/* At most 8 bytes from register reg on. A missing acknowledge is always -ENXIO. */
	int (*i2c_write)(struct bus *bus, uint8_t address, uint8_t reg, const uint8_t *data,
			 size_t length);
	int (*i2c_read)(struct bus *bus, uint8_t address, uint8_t reg, uint8_t *data,
			size_t length);

	/* Releases the devices and frees the bus. Not on the output thread. */
	void (*close)(struct bus *bus);
};

struct bus {
	const struct bus_ops *ops;
};

/*
 * Claims the real devices, with every output at its idle level. May block briefly. An error
 * names the device, the cause and the likely cure.
 */
int bus_open(const struct wiring *wiring, struct bus **bus, struct error *error);

static inline void bus_close(struct bus *bus)
{
	if (bus)
		bus->ops->close(bus);
}
