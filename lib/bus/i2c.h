/* SPDX-License-Identifier: MIT */
/* The chips on an I2C or SMBus adapter, through i2c-dev. The rules are bus.h's. */
#pragma once

#include "lib/bus/wiring.h"

struct i2c {
	bool has_blocks; /* the adapter can move several registers in one transfer */
	unsigned int count;
	/* A descriptor each, so that no transfer depends on an address set by an earlier call. */
	struct i2c_chip {
		unsigned int address;
		int fd;
	} chips[ARRAY_SIZE(((struct wiring *)0)->addresses)];
};

/* Takes a zeroed structure, which needs i2c_close() even after a failure. */
int i2c_open(struct i2c *i2c, const struct wiring *wiring, struct error *error);
void i2c_close(struct i2c *i2c);

int i2c_write(const struct i2c *i2c, uint8_t address, uint8_t reg, const uint8_t *data,
	      size_t length);
int i2c_read(const struct i2c *i2c, uint8_t address, uint8_t reg, uint8_t *data, size_t length);
