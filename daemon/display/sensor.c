// SPDX-License-Identifier: MIT
#include "daemon/display/sensor.h"

#include "daemon/display/dimmer.h"
#include "daemon/log.h"
#include "lib/sysfs.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define IIO_DEVICES "/sys/bus/iio/devices"

struct sensor {
	uv_loop_t *loop;
	struct light_sensor_config config;
	uint64_t due_ns;
	bool reading, closed;
	double lux;
	struct error failure; /* its text is empty if there is none */

	/* The pool's, while reading */
	uv_work_t work;
	struct light_sensor_config asked;
	int result;
	double new_lux;
	struct error error;
};

static double read_number(const char *folder, const char *channel, const char *suffix,
			  double fallback)
{
	char text[64], *end;
	double value;

	sysfs_read(text, sizeof(text), "%s/%s%s", folder, channel, suffix);
	value = strtod(text, &end);
	return end == text ? fallback : value;
}

/* A driver gives lux, or a raw value with an offset and a scale that channels may share. */
static double read_channel(const char *folder, const char *channel)
{
	double lux = read_number(folder, channel, "_input", NAN);
	double offset = read_number(folder, "in_illuminance", "_offset", 0);
	double scale = read_number(folder, "in_illuminance", "_scale", 1);

	if (!isnan(lux))
		return lux;
	return (read_number(folder, channel, "_raw", NAN) +
		read_number(folder, channel, "_offset", offset)) *
	       read_number(folder, channel, "_scale", scale);
}

static bool find_device(const char *root, const char *device, char folder[PATH_MAX])
{
	DIR *devices = opendir(root);
	const struct dirent *entry;
	bool found = false;

	while (devices && !found && (entry = readdir(devices))) {
		char name[NAME_MAX];

		if (entry->d_name[0] == '.')
			continue;
		snprintf(folder, PATH_MAX, "%s/%s", root, entry->d_name);
		sysfs_read(name, sizeof(name), "%s/name", folder);
		found = strcmp(entry->d_name, device) == 0 || strcmp(name, device) == 0;
	}
	if (devices)
		closedir(devices);
	return found;
}

int sensor_read_lux(const char *root, const char *device, double *lux, struct error *error)
{
	char folder[PATH_MAX];

	if (!find_device(root, device, folder))
		return fail(
			error, -ENODEV,
			"there is no light sensor \"%s\" in %s; check the name, and that its driver is loaded",
			device, root);
	*lux = read_channel(folder, "in_illuminance");
	if (isnan(*lux))
		*lux = read_channel(folder, "in_illuminance0");
	if (!isfinite(*lux))
		return fail(error, -EIO, "the sensor \"%s\" gives no illuminance; check its wiring",
			    device);
	return 0;
}

struct sensor *sensor_new(uv_loop_t *loop, const struct light_sensor_config *config)
{
	struct sensor *sensor = malloc(sizeof(*sensor));

	if (sensor)
		*sensor = (struct sensor){ .loop = loop, .config = *config, .lux = NAN };
	return sensor;
}

void sensor_configure(struct sensor *sensor, const struct light_sensor_config *config)
{
	sensor->config = *config;
}

void sensor_close(struct sensor *sensor)
{
	if (sensor && sensor->reading)
		sensor->closed = true;
	else
		free(sensor);
}

static void read_in_pool(uv_work_t *work)
{
	struct sensor *sensor = container_of(work, struct sensor, work);

	sensor->result = sensor_read_lux(IIO_DEVICES, sensor->asked.device, &sensor->new_lux,
					 &sensor->error);
}

static void on_read(uv_work_t *work, int status)
{
	struct sensor *sensor = container_of(work, struct sensor, work);

	sensor->reading = false;
	if (sensor->closed) {
		free(sensor);
	} else if (sensor->result) {
		if (!sensor_failure(sensor))
			log_warning("%s", sensor->error.text);
		sensor->failure = sensor->error;
	} else {
		if (sensor_failure(sensor))
			log_info("the light sensor \"%s\" is back", sensor->config.device);
		sensor->failure.text[0] = '\0';
		sensor->lux = ambient_settle(&sensor->config, sensor->lux, sensor->new_lux);
	}
}

void sensor_poll(struct sensor *sensor, uint64_t now_ns)
{
	if (sensor->reading || now_ns < sensor->due_ns)
		return;
	sensor->due_ns = now_ns + NS_PER_S;
	sensor->reading = true;
	sensor->asked = sensor->config;
	uv_queue_work(sensor->loop, &sensor->work, read_in_pool, on_read);
}

double sensor_lux(const struct sensor *sensor)
{
	return sensor->lux;
}

const char *sensor_failure(const struct sensor *sensor)
{
	return sensor->failure.text[0] ? sensor->failure.text : NULL;
}
