// SPDX-License-Identifier: MIT
#include "daemon/display/dimmer.h"

#include <math.h>
#include <string.h>

#define MINUTES_PER_DAY (24 * 60)

void fade_to(struct fade *fade, double brightness, uint64_t now_ns, uint64_t length_ns)
{
	if (brightness != fade->to)
		*fade = (struct fade){ fade_level(fade, now_ns), brightness, now_ns, length_ns };
}

double fade_level(const struct fade *fade, uint64_t now_ns)
{
	double progress, root;

	if (!fade_is_running(fade, now_ns))
		return fade->to;
	/* Even steps of the square root look nearly even to the eye. */
	progress = (double)(now_ns - fade->start_ns) / (double)fade->length_ns;
	root = sqrt(fade->from) + (sqrt(fade->to) - sqrt(fade->from)) * progress;
	return MIN(root * root, 1);
}

int schedule_minute(const char *text)
{
	struct tm time = { 0 };
	const char *end = strptime(text, "%H:%M", &time);

	return end && !*end ? time.tm_hour * 60 + time.tm_min : -1;
}

double schedule_brightness(const struct schedule_entry *entries, unsigned int count, time_t wall)
{
	int least_age = MINUTES_PER_DAY;
	double brightness = 1;
	struct tm local;

	/* localtime_r() need not notice that the machine's zone was changed. */
	if (count)
		tzset();
	if (!count || !localtime_r(&wall, &local))
		return brightness;
	for (unsigned int i = 0; i < count; i++) {
		int age = local.tm_hour * 60 + local.tm_min - schedule_minute(entries[i].at);

		age = (age + MINUTES_PER_DAY) % MINUTES_PER_DAY;
		if (age < least_age) {
			least_age = age;
			brightness = entries[i].brightness;
		}
	}
	return brightness;
}

double ambient_settle(const struct light_sensor_config *config, double settled_lux, double lux)
{
	double band = 1 + config->hysteresis;

	return lux <= settled_lux * band && lux >= settled_lux / band ? settled_lux : lux;
}

double ambient_brightness(const struct light_sensor_config *config, double lux)
{
	double place;

	if (isnan(lux))
		return 1;
	/* Daylight spans five decades, so each decade gets an equal part of the range. */
	lux = CLAMP(lux, config->dark_lux, config->bright_lux);
	place = log(lux / config->dark_lux) / log(config->bright_lux / config->dark_lux);
	return config->min_brightness + (1 - config->min_brightness) * place;
}
