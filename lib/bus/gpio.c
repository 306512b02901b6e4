// SPDX-License-Identifier: MIT
#include "lib/bus/gpio.h"

#include "lib/bus/device.h"

#include <string.h>
#include <sys/stat.h>

static int open_by_path(struct gpio *gpio, const char *path, struct error *error)
{
	int err = device_check(DEVICE_GPIO, path, error);

	if (err)
		return err;
	err = gpio_chip_open(path, &gpio->chip, &gpio->info);
	if (err)
		device_explain(DEVICE_GPIO, path, err, error);
	return err;
}

/* A chip that may not be opened could be the one, so that is the better reason for finding none. */
static int find_label(const glob_t *paths, const char *label, const char **path,
		      struct error *error)
{
	struct stat found = { 0 }, status;
	int err = -ENOENT;

	*path = NULL;
	device_explain(DEVICE_GPIO, label, err, error);
	for (size_t i = 0; i < paths->gl_pathc; i++) {
		const char *candidate = paths->gl_pathv[i];
		struct gpio probe = { 0 };
		struct error refusal;
		int code = open_by_path(&probe, candidate, &refusal);

		gpio_close(&probe);
		if (code == -EACCES || code == -EPERM) {
			err = code;
			*error = refusal;
		}
		if (code || stat(candidate, &status) < 0 ||
		    (strcmp(probe.info.label, label) != 0 &&
		     strcmp(basename(candidate), label) != 0))
			continue;
		/* Some systems keep a link under a chip's former number. */
		if (*path && status.st_rdev != found.st_rdev)
			return fail(error, -ENOTUNIQ,
				    "%s and %s both have the label %s; name the chip by its path",
				    *path, candidate, label);
		*path = candidate;
		found = status;
	}
	return *path ? 0 : err;
}

static int open_chip(struct gpio *gpio, const char *name, struct error *error)
{
	const char *path;
	glob_t paths;
	int err;

	if (name[0] == '/')
		return open_by_path(gpio, name, error);
	device_list(DEVICE_GPIO, &paths);
	err = find_label(&paths, name, &path, error);
	if (!err)
		err = open_by_path(gpio, path, error);
	globfree(&paths);
	return err;
}

static int find_line(const struct gpio *gpio, const struct pin *pin, unsigned int *offset,
		     struct error *error)
{
	const char *name = pin->line.name;
	bool found = false;

	*offset = pin->line.offset;
	if (!name[0] && *offset >= gpio->info.lines)
		return fail_at(error, -EINVAL, pin->key,
			       "the GPIO chip %s has no line %u; its lines are 0 to %u",
			       gpio->info.label, *offset, gpio->info.lines - 1);
	if (!name[0])
		return 0;

	for (unsigned int i = 0; i < gpio->info.lines; i++) {
		struct gpio_line_info line;

		if (gpio_chip_line_info(gpio->chip, i, &line) || strcmp(line.name, name) != 0)
			continue;
		if (found)
			return fail_at(
				error, -ENOTUNIQ, pin->key,
				"lines %u and %u of %s are both named %s; give the offset instead",
				*offset, i, gpio->info.label, name);
		*offset = i;
		found = true;
	}
	if (!found)
		return fail_at(error, -ENOENT, pin->key,
			       "the GPIO chip %s has no line named %s; gpioinfo lists the names",
			       gpio->info.label, name);
	return 0;
}

static int check_free(const struct gpio *gpio, const struct pin *pin, unsigned int offset,
		      struct error *error)
{
	const char *cure =
		"stop that program, disable that driver in the device tree, or use another line";
	struct gpio_line_info line;

	/* Any other trouble shows when the line is claimed. */
	if (gpio_chip_line_info(gpio->chip, offset, &line) || !line.used)
		return 0;
	if (strcmp(line.consumer, GPIO_CONSUMER) == 0)
		cure = "stop the other ledsignd, or give each chain lines of its own";
	return fail_at(error, -EBUSY, pin->key, "line %u of %s is busy, held by %s; %s", offset,
		       gpio->info.label, line.consumer[0] ? line.consumer : "the kernel", cure);
}

/* All lines are checked before any is claimed, so that a wrong wiring moves no pin. */
static int find_lines(struct gpio *gpio, const struct wiring *wiring, struct error *error)
{
	uint32_t lines = gpio->outputs | gpio->inputs;

	for (unsigned int i = 0; i < wiring->pin_count; i++) {
		const struct pin *pin = &wiring->pins[i];
		int err;

		if (!(lines & BIT(i)))
			continue;
		err = find_line(gpio, pin, &gpio->offsets[i], error);
		if (!err)
			err = check_free(gpio, pin, gpio->offsets[i], error);
		if (err)
			return err;
		for (unsigned int other = 0; other < i; other++) {
			if (lines & BIT(other) && gpio->offsets[other] == gpio->offsets[i])
				return fail_at(
					error, -EINVAL, pin->key,
					"%s and %s are both line %u of %s; give each a line of its own",
					wiring->pins[other].key, pin->key, gpio->offsets[i],
					gpio->info.label);
		}
	}
	return 0;
}

static struct gpio_group group_of(const struct gpio *gpio, uint32_t pins)
{
	struct gpio_group group = { 0 };

	for (; pins; pins &= pins - 1)
		group.offsets[group.count++] = gpio->offsets[__builtin_ctz(pins)];
	return group;
}

/* From a bit for each pin to a bit for each line of the group. */
static uint32_t values_of(uint32_t levels, uint32_t pins)
{
	uint32_t values = 0;

	for (unsigned int i = 0; pins; pins &= pins - 1, i++)
		values |= levels & pins & -pins ? BIT(i) : 0;
	return values;
}

static uint32_t levels_of(uint32_t values, uint32_t pins)
{
	uint32_t levels = 0;

	for (; pins; pins &= pins - 1, values >>= 1)
		levels |= values & 1 ? pins & -pins : 0;
	return levels;
}

static int claim_lines(struct gpio *gpio, uint32_t idle_levels)
{
	struct gpio_group outputs = group_of(gpio, gpio->outputs);
	struct gpio_group inputs = group_of(gpio, gpio->inputs);
	int err = inputs.count ? gpio_chip_claim_inputs(gpio->chip, &inputs) : 0;

	if (err || !outputs.count)
		return err;
	return gpio_chip_claim_outputs(gpio->chip, &outputs, values_of(idle_levels, gpio->outputs));
}

int gpio_open(struct gpio *gpio, const struct wiring *wiring, struct error *error)
{
	int err;

	gpio->outputs = wiring_bits_of_kind(wiring, PIN_OUTPUT);
	gpio->inputs = wiring_bits_of_kind(wiring, PIN_INPUT);
	if (!gpio->outputs && !gpio->inputs)
		return 0;

	err = open_chip(gpio, wiring->gpio_device, error);
	if (err) {
		error_within(error, wiring->device[0] ? "bus.gpio_device" : "bus.device");
		return err;
	}
	err = find_lines(gpio, wiring, error);
	if (err)
		return err;
	err = claim_lines(gpio, wiring_idle_levels(wiring));
	if (err)
		return fail_at(
			error, err, "bus",
			"the kernel refused the lines of %s: %s; check that the device tree gives none of them another function",
			gpio->info.label, strerror(-err));
	return 0;
}

void gpio_close(struct gpio *gpio)
{
	gpio_chip_close(gpio->chip);
}

int gpio_set(const struct gpio *gpio, uint32_t levels)
{
	return gpio->outputs ? gpio_chip_set(gpio->chip, values_of(levels, gpio->outputs)) : 0;
}

int gpio_get(const struct gpio *gpio, uint32_t *levels)
{
	uint32_t values = 0;
	int err = gpio->inputs ? gpio_chip_get(gpio->chip, &values) : 0;

	*levels = levels_of(values, gpio->inputs);
	return err;
}
