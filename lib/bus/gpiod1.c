// SPDX-License-Identifier: MIT
#include "lib/bus/libgpiod.h"

#include <gpiod.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

struct gpio_chip {
	struct gpiod_chip *handle;
	struct gpiod_line_bulk outputs, inputs;
};

int gpio_chip_open(const char *path, struct gpio_chip **chip, struct gpio_chip_info *info)
{
	char target[PATH_MAX];
	struct gpiod_chip *handle;

	/* This version looks the file's own name up in sysfs, so it must not be a link's. */
	handle = realpath(path, target) ? gpiod_chip_open(target) : NULL;
	if (!handle)
		return -errno;
	*chip = calloc(1, sizeof(**chip));
	if (!*chip) {
		gpiod_chip_close(handle);
		return -ENOMEM;
	}
	(*chip)->handle = handle;
	snprintf(info->label, sizeof(info->label), "%s", gpiod_chip_label(handle));
	info->lines = gpiod_chip_num_lines(handle);
	return 0;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	if (!chip)
		return;
	gpiod_chip_close(chip->handle);
	free(chip);
}

int gpio_chip_line_info(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info)
{
	struct gpiod_line *line = gpiod_chip_get_line(chip->handle, offset);
	const char *name, *consumer;

	if (!line)
		return -errno;
	name = gpiod_line_name(line);
	consumer = gpiod_line_consumer(line);
	snprintf(info->name, sizeof(info->name), "%s", name ? name : "");
	snprintf(info->consumer, sizeof(info->consumer), "%s", consumer ? consumer : "");
	info->used = gpiod_line_is_used(line);
	return 0;
}

static void unpack(uint32_t values, unsigned int count, int *array)
{
	for (unsigned int i = 0; i < count; i++)
		array[i] = values >> i & 1;
}

static int claim(struct gpio_chip *chip, const struct gpio_group *group, int type, uint32_t values,
		 struct gpiod_line_bulk *bulk)
{
	struct gpiod_line_request_config config = { .consumer = GPIO_CONSUMER,
						    .request_type = type };
	struct gpio_group copy = *group; /* the library's parameter is not const */
	int array[WIRING_MAX_PINS];

	unpack(values, group->count, array);
	if (gpiod_chip_get_lines(chip->handle, copy.offsets, copy.count, bulk) < 0 ||
	    gpiod_line_request_bulk(bulk, &config, array) < 0)
		return -errno;
	return 0;
}

int gpio_chip_claim_outputs(struct gpio_chip *chip, const struct gpio_group *group, uint32_t values)
{
	return claim(chip, group, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, values, &chip->outputs);
}

int gpio_chip_claim_inputs(struct gpio_chip *chip, const struct gpio_group *group)
{
	return claim(chip, group, GPIOD_LINE_REQUEST_DIRECTION_INPUT, 0, &chip->inputs);
}

int gpio_chip_set(struct gpio_chip *chip, uint32_t values)
{
	int array[WIRING_MAX_PINS];

	unpack(values, chip->outputs.num_lines, array);
	return gpiod_line_set_value_bulk(&chip->outputs, array) < 0 ? -errno : 0;
}

int gpio_chip_get(struct gpio_chip *chip, uint32_t *values)
{
	int array[WIRING_MAX_PINS];

	*values = 0;
	if (gpiod_line_get_value_bulk(&chip->inputs, array) < 0)
		return -errno;
	for (unsigned int i = 0; i < chip->inputs.num_lines; i++)
		*values |= array[i] ? BIT(i) : 0;
	return 0;
}
