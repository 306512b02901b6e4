/* SPDX-License-Identifier: MIT */
/*
 * The little of libgpiod that the buses need, alike over its two incompatible versions: gpiod1.c
 * and gpiod2.c. Functions return 0 or a negative errno. Only set and get are realtime-safe.
 */
#pragma once

#include "lib/bus/wiring.h"

#define GPIO_CONSUMER "ledsignd"

struct gpio_chip;

struct gpio_chip_info {
	char label[LINE_NAME_SIZE];
	unsigned int lines;
};

struct gpio_line_info {
	char name[LINE_NAME_SIZE];
	char consumer[LINE_NAME_SIZE]; /* may be empty even if the line is used */
	bool used;
};

/* Lines that are claimed together. Bit n of their values is offsets[n]. */
struct gpio_group {
	unsigned int count;
	unsigned int offsets[WIRING_MAX_PINS];
};

int gpio_chip_open(const char *path, struct gpio_chip **chip, struct gpio_chip_info *info);
/* Also releases its lines. Takes NULL. */
void gpio_chip_close(struct gpio_chip *chip);

int gpio_chip_line_info(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info);

/* Each at most once, with a group that is not empty. Outputs start at these values. */
int gpio_chip_claim_outputs(struct gpio_chip *chip, const struct gpio_group *group,
			    uint32_t values);
int gpio_chip_claim_inputs(struct gpio_chip *chip, const struct gpio_group *group);

int gpio_chip_set(struct gpio_chip *chip, uint32_t values);
int gpio_chip_get(struct gpio_chip *chip, uint32_t *values);
