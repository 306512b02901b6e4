/* SPDX-License-Identifier: MIT */
/* What can be set on a chain of the MAX6978 family, and what it reports. */
#pragma once

#include "lib/bus/wiring.h"

#define MAX6978_MAX_SCAN 16

struct max6978_config {
	unsigned int fault_bits; /* SETTING_UNSET for the part's own */
	unsigned int pixel_test_interval_s;

	struct line din, clk, dout; /* on a GPIO bus */
	bool miso;		    /* on SPI: whether DOUT is wired */
	char gpio_device[DEVICE_NAME_SIZE];
	struct line le, oe;
	unsigned int clk_hz;

	struct line rows[MAX6978_MAX_SCAN];
	unsigned int row_lines;
	struct line row_enable;
	bool rows_active_low, row_enable_active_low;
	unsigned int black_ns;
	unsigned int refresh_hz;

	char pwm_device[DEVICE_NAME_SIZE];
	unsigned int pwm_channel;
	unsigned int pwm_hz;
};

struct max6978_report {
	unsigned int detected_chips; /* SETTING_UNSET unless DOUT has shown it */
};
