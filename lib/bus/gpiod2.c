// SPDX-License-Identifier: MIT
#include "lib/bus/libgpiod.h"

#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

struct request {
	struct gpiod_line_request *handle;
	unsigned int count;
};

struct gpio_chip {
	struct gpiod_chip *handle;
	struct request outputs, inputs;
};

int gpio_chip_open(const char *path, struct gpio_chip **chip, struct gpio_chip_info *info)
{
	struct gpio_chip *opened = calloc(1, sizeof(*opened));
	struct gpiod_chip_info *found;

	if (!opened)
		return -ENOMEM;
	opened->handle = gpiod_chip_open(path);
	found = opened->handle ? gpiod_chip_get_info(opened->handle) : NULL;
	if (!found) {
		int err = -errno;

		gpio_chip_close(opened);
		return err;
	}
	snprintf(info->label, sizeof(info->label), "%s", gpiod_chip_info_get_label(found));
	info->lines = gpiod_chip_info_get_num_lines(found);
	gpiod_chip_info_free(found);
	*chip = opened;
	return 0;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	if (!chip)
		return;
	gpiod_line_request_release(chip->outputs.handle);
	gpiod_line_request_release(chip->inputs.handle);
	gpiod_chip_close(chip->handle);
	free(chip);
}

int gpio_chip_line_info(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info)
{
	struct gpiod_line_info *line = gpiod_chip_get_line_info(chip->handle, offset);
	const char *name, *consumer;

	if (!line)
		return -errno;
	name = gpiod_line_info_get_name(line);
	consumer = gpiod_line_info_get_consumer(line);
	snprintf(info->name, sizeof(info->name), "%s", name ? name : "");
	snprintf(info->consumer, sizeof(info->consumer), "%s", consumer ? consumer : "");
	info->used = gpiod_line_info_is_used(line);
	gpiod_line_info_free(line);
	return 0;
}

static void unpack(uint32_t values, unsigned int count, enum gpiod_line_value *array)
{
	for (unsigned int i = 0; i < count; i++)
		array[i] = values & BIT(i) ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

static int claim(struct gpio_chip *chip, const struct gpio_group *group,
		 enum gpiod_line_direction direction, uint32_t values, struct request *request)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *lines = gpiod_line_config_new();
	struct gpiod_request_config *config = gpiod_request_config_new();
	enum gpiod_line_value array[WIRING_MAX_PINS];
	int err;

	unpack(values, group->count, array);
	if (settings && lines && config &&
	    gpiod_line_settings_set_direction(settings, direction) == 0 &&
	    gpiod_line_config_add_line_settings(lines, group->offsets, group->count, settings) ==
		    0 &&
	    gpiod_line_config_set_output_values(lines, array, group->count) == 0) {
		gpiod_request_config_set_consumer(config, GPIO_CONSUMER);
		request->handle = gpiod_chip_request_lines(chip->handle, config, lines);
		request->count = group->count;
	}
	err = request->handle ? 0 : -errno;

	gpiod_request_config_free(config);
	gpiod_line_config_free(lines);
	gpiod_line_settings_free(settings);
	return err;
}

int gpio_chip_claim_outputs(struct gpio_chip *chip, const struct gpio_group *group, uint32_t values)
{
	return claim(chip, group, GPIOD_LINE_DIRECTION_OUTPUT, values, &chip->outputs);
}

int gpio_chip_claim_inputs(struct gpio_chip *chip, const struct gpio_group *group)
{
	return claim(chip, group, GPIOD_LINE_DIRECTION_INPUT, 0, &chip->inputs);
}

int gpio_chip_set(struct gpio_chip *chip, uint32_t values)
{
	enum gpiod_line_value array[WIRING_MAX_PINS];

	unpack(values, chip->outputs.count, array);
	return gpiod_line_request_set_values(chip->outputs.handle, array) < 0 ? -errno : 0;
}

int gpio_chip_get(struct gpio_chip *chip, uint32_t *values)
{
	enum gpiod_line_value array[WIRING_MAX_PINS];

	*values = 0;
	if (gpiod_line_request_get_values(chip->inputs.handle, array) < 0)
		return -errno;
	for (unsigned int i = 0; i < chip->inputs.count; i++)
		*values |= array[i] == GPIOD_LINE_VALUE_ACTIVE ? BIT(i) : 0;
	return 0;
}
