/* SPDX-License-Identifier: MIT */
/* The bus devices that this machine has. Claims nothing, but may block: not on the event loop. */
#pragma once

#include <stdbool.h>

enum device_kind {
	DEVICE_GPIO,
	DEVICE_SPI,
	DEVICE_I2C,
	DEVICE_PWM,
};

/* The strings come from the kernel, may be empty, and are valid during the call. */
struct device_visitor {
	void (*device)(void *context, enum device_kind kind, const char *path, const char *label);
	/* After a GPIO chip, each of its lines. consumer is NULL for a free one. */
	void (*line)(void *context, unsigned int offset, const char *name, const char *consumer);
	void *context;
};

void discover_devices(const struct device_visitor *visitor);
