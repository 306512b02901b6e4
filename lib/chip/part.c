// SPDX-License-Identifier: MIT
#include "lib/chip/part.h"

#include "lib/chip/driver.h"

#include <strings.h>

#define SHIFT_REGISTER(name, outputs, volts, detects_open_leds, has_watchdog)                   \
	{                                                                                       \
		name, FAMILY_MAX6978, &max6978_driver, outputs, volts, true, detects_open_leds, \
			has_watchdog                                                            \
	}

const struct part parts[] = {
	{ "my9268", FAMILY_MY9268, &my9268_driver, .outputs = 16, .max_output_v = 17 },

	SHIFT_REGISTER("max6968", 8, 5.5, false, false),
	SHIFT_REGISTER("max6977", 8, 5.5, true, false),
	SHIFT_REGISTER("max6978", 8, 5.5, true, true),
	SHIFT_REGISTER("max6970", 8, 36, false, false),
	SHIFT_REGISTER("max6981", 8, 36, true, false),
	SHIFT_REGISTER("max6980", 8, 36, true, true),
	SHIFT_REGISTER("max6969", 16, 5.5, false, false),
	SHIFT_REGISTER("max6984", 16, 5.5, true, false),
	SHIFT_REGISTER("max6979", 16, 5.5, true, true),
	SHIFT_REGISTER("max6971", 16, 36, false, false),
	SHIFT_REGISTER("max6982", 16, 36, true, false),
	SHIFT_REGISTER("max6983", 16, 36, true, true),

	{ "max6964", FAMILY_MAX6964, &max6964_driver, .outputs = 17, .max_output_v = 7 },
	{ "max6965", FAMILY_MAX6964, &max6964_driver, .outputs = 9, .max_output_v = 7 },
	{ 0 },
};

const struct part *part_find(const char *name)
{
	for (const struct part *part = parts; part->name; part++) {
		if (strcasecmp(part->name, name) == 0)
			return part;
	}
	return NULL;
}
