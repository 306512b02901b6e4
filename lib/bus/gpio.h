/* SPDX-License-Identifier: MIT */
/* The GPIO lines of a wiring, through the kernel's character device. The rules are bus.h's. */
#pragma once

#include "lib/bus/libgpiod.h"

struct gpio {
	struct gpio_chip *chip; /* NULL if the wiring has no lines */
	struct gpio_chip_info info;
	uint32_t outputs, inputs;	       /* bits of pins */
	unsigned int offsets[WIRING_MAX_PINS]; /* by pin number */
};

/* Takes a zeroed structure, which needs gpio_close() even after a failure. */
int gpio_open(struct gpio *gpio, const struct wiring *wiring, struct error *error);
void gpio_close(struct gpio *gpio);

int gpio_set(const struct gpio *gpio, uint32_t levels);
int gpio_get(const struct gpio *gpio, uint32_t *levels);
