// SPDX-License-Identifier: MIT
#include "daemon/display/dimmer.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

Test(fade, moves_steadily_and_turns_without_a_jump)
{
	struct fade fade = { .to = 1 };
	double last = 1;

	fade_to(&fade, 0, 1000, 100);
	for (uint64_t now = 1001; now <= 1050; now++) {
		cr_assert_lt(fade_level(&fade, now), last);
		last = fade_level(&fade, now);
	}
	cr_assert_float_eq(last, 0.25, 1e-9);
	fade_to(&fade, 0.7, 1050, 100);
	cr_assert_float_eq(fade_level(&fade, 1050), 0.25, 1e-9);
	fade_to(&fade, 0.7, 1100, 100);
	cr_assert_eq(fade_level(&fade, 1150), 0.7);
}

Test(schedule, reads_only_times_of_day)
{
	cr_assert_eq(schedule_minute("6:30"), 390);
	cr_assert_eq(schedule_minute("23:59"), 1439);
	cr_assert_eq(schedule_minute("24:00"), -1);
	cr_assert_eq(schedule_minute("6:30pm"), -1);
	cr_assert_eq(schedule_minute(""), -1);
}

static double at_utc(int month, int day, int hour, int minute)
{
	static const struct schedule_entry entries[] = {
		{ "22:00", 0.2 },
		{ "02:30", 0.1 },
		{ "07:00", 1 },
	};
	struct tm utc = { .tm_year = 126,
			  .tm_mon = month - 1,
			  .tm_mday = day,
			  .tm_hour = hour,
			  .tm_min = minute };

	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	return schedule_brightness(entries, ARRAY_SIZE(entries), timegm(&utc));
}

Test(schedule, follows_local_time_past_midnight_and_in_any_order)
{
	cr_assert_eq(at_utc(7, 1, 5, 0), 1);
	cr_assert_eq(at_utc(1, 1, 5, 59), 0.1);
	cr_assert_eq(at_utc(1, 1, 6, 0), 1);
	cr_assert_eq(at_utc(1, 1, 23, 30), 0.2);
}

Test(schedule, an_entry_in_the_skipped_hour_still_takes_effect)
{
	cr_assert_eq(at_utc(3, 29, 0, 59), 0.2);
	cr_assert_eq(at_utc(3, 29, 1, 0), 0.1);
}

Test(schedule, the_repeated_hour_follows_the_clock_on_the_wall)
{
	cr_assert_eq(at_utc(10, 25, 0, 30), 0.1);
	cr_assert_eq(at_utc(10, 25, 1, 0), 0.2);
	cr_assert_eq(at_utc(10, 25, 1, 30), 0.1);
}

static const struct light_sensor_config sensor = {
	.dark_lux = 10,
	.bright_lux = 1000,
	.min_brightness = 0.2,
	.hysteresis = 0.2,
};

Test(ambient, brightness_goes_by_decades)
{
	cr_assert_float_eq(ambient_brightness(&sensor, 0), 0.2, 1e-9);
	cr_assert_float_eq(ambient_brightness(&sensor, 100), 0.6, 1e-9);
	cr_assert_float_eq(ambient_brightness(&sensor, 1e5), 1, 1e-9);
	cr_assert_eq(ambient_brightness(&sensor, NAN), 1);
}

Test(ambient, small_changes_do_not_count)
{
	cr_assert_eq(ambient_settle(&sensor, NAN, 100), 100);
	cr_assert_eq(ambient_settle(&sensor, 100, 119), 100);
	cr_assert_eq(ambient_settle(&sensor, 100, 84), 100);
	cr_assert_eq(ambient_settle(&sensor, 100, 121), 121);
	cr_assert_eq(ambient_settle(&sensor, 100, 83), 83);
}
