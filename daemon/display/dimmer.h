/* SPDX-License-Identifier: MIT */
/* The arithmetic of brightness: fades, the schedule and ambient light. No I/O; any thread. */
#pragma once

#include "daemon/display/settings.h"

struct fade {
	double from, to;
	uint64_t start_ns, length_ns;
};

/* Heads for a brightness from wherever the fade is now, unless it is heading there already. */
void fade_to(struct fade *fade, double brightness, uint64_t now_ns, uint64_t length_ns);
double fade_level(const struct fade *fade, uint64_t now_ns);

static inline bool fade_is_running(const struct fade *fade, uint64_t now_ns)
{
	return now_ns - fade->start_ns < fade->length_ns;
}

/* The minute of the day that "HH:MM" names, or -1. */
int schedule_minute(const char *text);

/*
 * The brightness of the entry that is in force, or 1 with none. It follows from the wall clock
 * alone, so that no step of the clock can make it miss an entry.
 */
double schedule_brightness(const struct schedule_entry *entries, unsigned int count, time_t wall);

/* The reading to act on, given the last such (NAN at first) and a new one. */
double ambient_settle(const struct light_sensor_config *config, double settled_lux, double lux);

/* 1 while there is no reading. */
double ambient_brightness(const struct light_sensor_config *config, double lux);
