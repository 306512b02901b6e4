/* SPDX-License-Identifier: MIT */
/* A Linux IIO light sensor, read once a second off the event loop. */
#pragma once

#include "daemon/display/settings.h"

#include <uv.h>

/* Finds the device under root, which stands for /sys/bus/iio/devices, and reads it. Blocks. */
int sensor_read_lux(const char *root, const char *device, double *lux, struct error *error);

/* The rest is for the event loop. */
struct sensor;

/* Copies the configuration. NULL if out of memory. */
struct sensor *sensor_new(uv_loop_t *loop, const struct light_sensor_config *config);
/* Keeps the last reading, so that a reload causes no flash. */
void sensor_configure(struct sensor *sensor, const struct light_sensor_config *config);
/* Frees it, once a read in progress has ended. */
void sensor_close(struct sensor *sensor);

/* Starts a read if one is due. */
void sensor_poll(struct sensor *sensor, uint64_t now_ns);

/* The reading after hysteresis: NAN before the first, and the last good one during a failure. */
double sensor_lux(const struct sensor *sensor);
/* Why the last read failed, or NULL. */
const char *sensor_failure(const struct sensor *sensor);
