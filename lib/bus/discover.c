// SPDX-License-Identifier: MIT
#include "lib/bus/discover.h"

#include "lib/bus/device.h"
#include "lib/bus/libgpiod.h"
#include "lib/bus/pwm.h"
#include "lib/sysfs.h"

#include <string.h>

/* A chip that may not be opened is still listed, so that choosing it brings the cure. */
static void visit_gpio(const struct device_visitor *visitor, const char *path)
{
	struct gpio_chip_info info = { 0 };
	struct gpio_chip *chip = NULL;

	gpio_chip_open(path, &chip, &info);
	visitor->device(visitor->context, DEVICE_GPIO, path, info.label);
	for (unsigned int offset = 0; offset < info.lines; offset++) {
		struct gpio_line_info line;

		if (gpio_chip_line_info(chip, offset, &line) == 0)
			visitor->line(visitor->context, offset, line.name,
				      line.used ? line.consumer : NULL);
	}
	gpio_chip_close(chip);
}

static void visit(const struct device_visitor *visitor, enum device_kind kind, const char *path)
{
	char label[DEVICE_NAME_SIZE] = "";

	switch (kind) {
	case DEVICE_GPIO:
		visit_gpio(visitor, path);
		return;
	case DEVICE_SPI:
		/* The name of its controller. */
		sysfs_link_name(label, sizeof(label), "/sys/class/spidev/%s/device/../device",
				basename(path));
		break;
	case DEVICE_I2C:
		sysfs_read(label, sizeof(label), "/sys/class/i2c-dev/%s/name", basename(path));
		break;
	case DEVICE_PWM:
		pwm_chip_label(path, label, sizeof(label));
		break;
	}
	visitor->device(visitor->context, kind, path, label);
}

void discover_devices(const struct device_visitor *visitor)
{
	for (enum device_kind kind = DEVICE_GPIO; kind <= DEVICE_PWM; kind++) {
		glob_t paths;

		device_list(kind, &paths);
		for (size_t i = 0; i < paths.gl_pathc; i++)
			visit(visitor, kind, paths.gl_pathv[i]);
		globfree(&paths);
	}
}
