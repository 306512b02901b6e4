// SPDX-License-Identifier: MIT
#include "lib/chip/max6978/board.h"

#define FIELD(field) SETTING_FIELD(struct chain_config, field)
#define ON_GPIO (BIT(BUS_GPIO) | BIT(BUS_GPIO_REGISTERS))

const struct setting max6978_settings[] = {
	{ "chips", "Chips", "How many chips are in the cascade.", SETTING_UINT, SETTING_REQUIRED,
	  FIELD(chips), .min = 1, .max = CHAIN_MAX_CHIPS },
	{ "scan", "Rows", "How many rows take turns on the same outputs; 1 for a static board.",
	  SETTING_UINT, 0, FIELD(scan), .min = 1, .max = MAX6978_MAX_SCAN, .fallback = 1 },
	{ "pixel_test_interval_s", "Pixel test interval (s)",
	  "How often the open-LED test runs by itself; 0 for only on request.", SETTING_UINT, 0,
	  FIELD(max6978.pixel_test_interval_s), .max = 7 * 24 * 3600 },
	{ "fault_bits", "Fault bits",
	  "The two bits in which a chip reports an open LED, if not 0x60 (0x6000 on 16 outputs).",
	  SETTING_UINT, SETTING_OPTIONAL | SETTING_HEX | SETTING_ADVANCED,
	  FIELD(max6978.fault_bits), .min = 3, .max = 0xC000 },
	{ 0 },
};

const struct setting max6978_bus_settings[] = {
	{ "gpio_device", "GPIO chip",
	  "The path or label of the GPIO chip with LE, OE and the rows.", SETTING_TEXT,
	  SETTING_REQUIRED, FIELD(max6978.gpio_device), .buses = BIT(BUS_SPI) },
	{ "din", "DIN", "The line to the first chip's data input.", SETTING_LINE, SETTING_REQUIRED,
	  FIELD(max6978.din), .buses = ON_GPIO },
	{ "clk", "CLK", "The line to every chip's clock input.", SETTING_LINE, SETTING_REQUIRED,
	  FIELD(max6978.clk), .buses = ON_GPIO },
	{ "le", "LE", "The line to every chip's latch enable.", SETTING_LINE, SETTING_REQUIRED,
	  FIELD(max6978.le) },
	{ "oe", "OE", "The line to every chip's output enable, for brightness.", SETTING_LINE,
	  SETTING_OPTIONAL, FIELD(max6978.oe) },
	{ "dout", "DOUT", "The line from the last chip's data output, for finding faults.",
	  SETTING_LINE, SETTING_OPTIONAL, FIELD(max6978.dout), .buses = ON_GPIO },
	{ "miso", "DOUT on MISO",
	  "Whether the last chip's data output is wired to MISO, for finding faults.", SETTING_BOOL,
	  0, FIELD(max6978.miso), .buses = BIT(BUS_SPI) },
	{ "clk_hz", "Clock rate (Hz)", "The greatest CLK rate.", SETTING_UINT, SETTING_ADVANCED,
	  FIELD(max6978.clk_hz), .min = 10000, .max = 25000000, .fallback = 1000000 },
	{ "rows", "Row lines", "One line for each row, or a binary address, lowest bit first.",
	  SETTING_LINE, 0, SETTING_ARRAY(struct chain_config, max6978.rows, max6978.row_lines) },
	{ "rows_active_low", "Rows active low", "Whether the row lines are inverted.", SETTING_BOOL,
	  SETTING_ADVANCED, FIELD(max6978.rows_active_low) },
	{ "row_enable", "Row enable", "The line that gates a row decoder.", SETTING_LINE,
	  SETTING_OPTIONAL | SETTING_ADVANCED, FIELD(max6978.row_enable) },
	{ "row_enable_active_low", "Row enable active low",
	  "Whether a low level enables the row decoder.", SETTING_BOOL, SETTING_ADVANCED,
	  FIELD(max6978.row_enable_active_low) },
	{ "black_ns", "Black time (ns)", "The least dark time between two rows.", SETTING_UINT,
	  SETTING_ADVANCED, FIELD(max6978.black_ns), .min = 100, .max = 100000, .fallback = 1000 },
	{ "refresh_hz", "Refresh rate (Hz)",
	  "Passes over all rows a second, and the rate of dimming on a GPIO line.", SETTING_UINT,
	  SETTING_ADVANCED, FIELD(max6978.refresh_hz), .min = 50, .max = 2000, .fallback = 200 },
	{ "pwm_device", "PWM device",
	  "The kernel PWM that drives OE in place of a line: \"pwmchip0\", or its device's name.",
	  SETTING_TEXT, SETTING_ADVANCED, FIELD(max6978.pwm_device) },
	{ "pwm_channel", "PWM channel", "The channel of the PWM device.", SETTING_UINT,
	  SETTING_ADVANCED, FIELD(max6978.pwm_channel), .max = 255 },
	{ "pwm_hz", "PWM rate (Hz)", "The rate of the PWM device.", SETTING_UINT, SETTING_ADVANCED,
	  FIELD(max6978.pwm_hz), .min = 100, .max = 100000, .fallback = 20000 },
	{ 0 },
};

const struct setting max6978_report_fields[] = {
	{ "detected_chips", "Chips detected", "The length of the chain, as measured through DOUT.",
	  SETTING_UINT, SETTING_OPTIONAL,
	  SETTING_FIELD(struct chain_report, max6978.detected_chips), .max = SETTING_UNSET - 1 },
	{ 0 },
};
