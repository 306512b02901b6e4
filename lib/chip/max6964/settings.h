/* SPDX-License-Identifier: MIT */
/* What can be set on a MAX6964 or MAX6965 chain, and what it reports. */
#pragma once

#include "lib/bus/wiring.h"

#define MAX6964_MAX_CHIPS 4
#define MAX6964_MAX_OUTPUTS 17
#define MAX6964_MAX_LEDS (MAX6964_MAX_CHIPS * MAX6964_MAX_OUTPUTS)
#define MAX6964_MAX_RAM 2 /* bytes a chip */

struct chain_config;
union chain_controls;

/* LED numbers of the chain, in any order. */
struct max6964_leds {
	unsigned int count;
	unsigned int numbers[MAX6964_MAX_LEDS];
};

/* User RAM, chip after chip. */
struct max6964_ram {
	unsigned int count;
	unsigned int bytes[MAX6964_MAX_CHIPS * MAX6964_MAX_RAM];
};

struct max6964_config {
	unsigned int address_count;
	unsigned int addresses[MAX6964_MAX_CHIPS];
	unsigned int clock_hz;
	char gpio_device[DEVICE_NAME_SIZE];
	struct line blink, rst;
	bool global_intensity;
	struct max6964_leds logic_outputs;
};

enum max6964_blink_clock {
	MAX6964_BLINK_FLAG,
	MAX6964_BLINK_LINE,
	MAX6964_BLINK_EXTERNAL,
};

struct max6964_controls {
	struct max6964_leds logic_on;
	struct max6964_leds blink_leds[2]; /* those lit only in phase 0, and only in phase 1 */
	unsigned int blink_period_ms;
	unsigned int blink_phase;
	enum max6964_blink_clock blink_clock;
	struct max6964_ram user_ram;
	unsigned int reset_count;
	bool shutdown;
};

struct max6964_report {
	unsigned int chip_count;
	bool blink_inputs[MAX6964_MAX_CHIPS];
	struct max6964_ram user_ram;
	uint64_t chip_resets;
};

extern const struct setting max6964_settings[];
extern const struct setting max6964_bus_settings[];
extern const struct setting max6964_control_settings[];
extern const struct setting max6964_report_fields[];

int max6964_check(struct chain_config *config, struct error *error);
int max6964_check_controls(const struct chain_config *config, const union chain_controls *controls,
			   struct error *error);

bool max6964_leds_have(const struct max6964_leds *leds, size_t led);
