/* SPDX-License-Identifier: MIT */
/*
 * A model of one board of chips, written from the datasheet. It shares no code or constants with
 * the drivers. The configuration tells it what is soldered where, and how the board behaves where
 * the datasheet is silent; after that it sees only pin levels or I2C bytes, and the time.
 *
 * Times are bus times in nanoseconds, and never fall. Only create() and destroy() may allocate.
 */
#pragma once

#include "lib/chip/config.h"

#include <stdatomic.h>

struct wave;

/* Any thread may change these at any time. */
struct model_faults {
	atomic_bool *open_leds; /* for each LED */
	atomic_bool *unplugged; /* for each chip, lane after lane */
	atomic_uint changes;	/* rises after each change of the two above */
};

struct model {
	const struct model_ops *ops;
	uint64_t violations;
	const char *last_violation; /* a constant string, or NULL */
	uint64_t watchdog_trips;
};

struct model_ops {
	/* Chips fresh from reset, with the pins idle. The arguments outlive the model. */
	struct model *(*create)(const struct chain_config *config, const struct wiring *wiring,
				const struct model_faults *faults);
	void (*destroy)(struct model *model);

	/* The host's pins now have these levels. */
	void (*drive)(struct model *model, uint64_t ns, uint32_t levels);
	/* Optional: the same as drive() for each write of the wave, but quicker. */
	void (*play)(struct model *model, uint64_t ns, const struct wave *wave);
	/* Optional: the levels of the pins that the chips drive. */
	uint32_t (*sense)(struct model *model, uint64_t ns);
	/* Optional: the PIN_PWM pin follows this pattern from now on. */
	void (*pwm)(struct model *model, uint64_t ns, uint32_t period_ns, uint32_t high_ns);

	/* Optional: I2C, byte by byte. start() and write() return whether a chip acknowledged. */
	bool (*i2c_start)(struct model *model, uint64_t ns, uint8_t address_byte);
	bool (*i2c_write)(struct model *model, uint64_t ns, uint8_t byte);
	uint8_t (*i2c_read)(struct model *model, uint64_t ns);
	void (*i2c_stop)(struct model *model, uint64_t ns);

	/* What an eye sees at this time: each LED's light, from 0 to 1 of its greatest. */
	void (*observe)(struct model *model, uint64_t ns, float *light);
};

static inline void model_violation(struct model *model, const char *what)
{
	model->violations++;
	model->last_violation = what;
}

extern const struct model_ops my9268_model;
extern const struct model_ops max6978_model;
extern const struct model_ops max6964_model;
