/* SPDX-License-Identifier: MIT */
/* What a chain is plugged into: all that is needed to open its bus, real or simulated. */
#pragma once

#include "lib/setting.h"

#define DEVICE_NAME_SIZE 96
#define WIRING_MAX_PINS 32

enum bus_type {
	BUS_GPIO,
	BUS_GPIO_REGISTERS,
	BUS_SPI,
	BUS_I2C,
};

enum pin_kind {
	PIN_OUTPUT,   /* a GPIO line that the host drives */
	PIN_INPUT,    /* a GPIO line that the host reads */
	PIN_SPI_MOSI, /* these four belong to a controller, and have no line */
	PIN_SPI_CLOCK,
	PIN_SPI_MISO,
	PIN_PWM,
};

struct pin {
	char name[12]; /* in traces and to the chip models, such as "di0" */
	char key[24];  /* its setting, such as "bus.di[0]" */
	enum pin_kind kind;
	struct line line;
	bool idle_high; /* its level from the moment it is claimed, which must light nothing */
};

/* Pin n is bit n in every word of levels that a bus takes or gives. */
struct wiring {
	enum bus_type type;
	char device[DEVICE_NAME_SIZE];	    /* the SPI or I2C device; empty on a GPIO bus */
	char gpio_device[DEVICE_NAME_SIZE]; /* path or label of the chip that has the lines */
	unsigned int pin_count;
	struct pin pins[WIRING_MAX_PINS];

	/* The greatest clock rate: GCK, CLK or SCL. */
	unsigned int clock_hz;

	unsigned int address_count;
	unsigned int addresses[4];

	/* For a PIN_PWM: "pwmchip0", or the name of the device that it links to. */
	char pwm_device[DEVICE_NAME_SIZE];
	unsigned int pwm_channel;
};

/* Adds a pin and returns its number. line is NULL for a controller's pin. */
unsigned int wiring_add(struct wiring *wiring, const char *name, const char *key,
			enum pin_kind kind, const struct line *line, bool idle_high);

/* The pin's bit in a word of levels, or 0 if it is not wired. */
uint32_t wiring_bit(const struct wiring *wiring, const char *name);

/* The bits of all pins of one kind. */
uint32_t wiring_bits_of_kind(const struct wiring *wiring, enum pin_kind kind);

uint32_t wiring_idle_levels(const struct wiring *wiring);
