// SPDX-License-Identifier: MIT
#include "lib/chip/max6978/board.h"

#include <stdio.h>

/* A CLK period is at least 52 ns, and 40 ns only from 4.5 V. */
#define ANY_SUPPLY_CLK_HZ 19000000
#define FAST_SUPPLY_V 4.5

/* A load holds up the other chains of its thread. */
#define MAX_LOAD_S 0.05

/* Three writes and a read through the GPIO character device, on a Raspberry Pi 4. */
#define CHARACTER_DEVICE_BIT_S 5e-6

static unsigned int address_lines(unsigned int scan)
{
	unsigned int lines = 0;

	while (BIT(lines) < scan)
		lines++;
	return lines;
}

static int check_rows(const struct chain_config *config, struct error *error)
{
	const struct max6978_config *board = &config->max6978;

	if (config->scan == 1) {
		if (board->row_lines || board->row_enable.wired)
			return fail_at(
				error, -EINVAL, "scan",
				"the bus has row lines, but scan is 1; set scan to the number of rows");
		return 0;
	}
	if (!max6978_has_line_per_row(config) && board->row_lines != address_lines(config->scan))
		return fail_at(
			error, -EINVAL, "bus.rows",
			"%u lines cannot select %u rows; give %u for one line a row, or %u for a binary address",
			board->row_lines, config->scan, config->scan, address_lines(config->scan));
	if (!max6978_has_gate(config))
		return fail_at(
			error, -EINVAL, "bus.rows",
			"nothing can blank the LEDs while the row address changes; wire oe or row_enable");
	return 0;
}

static int check_clock(const struct chain_config *config, struct error *error)
{
	unsigned int bits = config->chips * config->part->outputs;
	unsigned int clk_hz = config->max6978.clk_hz;

	if (clk_hz > ANY_SUPPLY_CLK_HZ && !(config->electrical.supply_v >= FAST_SUPPLY_V))
		return fail_at(
			error, -EINVAL, "bus.clk_hz",
			"%u Hz needs a supply of at least %g V; use at most %u, or state electrical.supply_v",
			clk_hz, FAST_SUPPLY_V, ANY_SUPPLY_CLK_HZ);
	if (bits > clk_hz * MAX_LOAD_S)
		return fail_at(error, -EINVAL, "bus.clk_hz",
			       "%u Hz is too slow to keep %u chips refreshed; use at least %.0f",
			       clk_hz, config->chips, bits / MAX_LOAD_S);
	return 0;
}

static int check_fault_bits(const struct chain_config *config, struct error *error)
{
	unsigned int bits = config->max6978.fault_bits;

	if (bits == SETTING_UNSET)
		return 0;
	if (!config->part->detects_open_leds)
		return fail_at(error, -EINVAL, "fault_bits",
			       "the %s cannot detect open LEDs; remove this key",
			       config->part->name);
	if (__builtin_popcount(bits) != 2 || bits >> config->part->outputs)
		return fail_at(error, -EINVAL, "fault_bits",
			       "0x%x does not fit; set exactly two of the lowest %u bits", bits,
			       config->part->outputs);
	return 0;
}

int max6978_check(struct chain_config *config, struct error *error)
{
	int ret;

	if (config->max6978.oe.wired && max6978_has_kernel_pwm(config))
		return fail_at(
			error, -EINVAL, "bus.pwm_device",
			"OE cannot come from both a line and a PWM device; remove oe or pwm_device");
	if (config->max6978.pixel_test_interval_s && max6978_check_pixel_test(config, error)) {
		error_within(error, "pixel_test_interval_s");
		return -EINVAL;
	}
	ret = check_rows(config, error);
	if (!ret)
		ret = check_clock(config, error);
	return ret ? ret : check_fault_bits(config, error);
}

bool max6978_can_dim(const struct chain_config *config)
{
	return max6978_has_gate(config) || max6978_has_kernel_pwm(config);
}

int max6978_check_pixel_test(const struct chain_config *config, struct error *error)
{
	if (!config->part->detects_open_leds)
		return fail(error, -ENOTSUP, "the %s cannot detect open LEDs", config->part->name);
	if (!max6978_has_dout(config))
		return fail(
			error, -ENOTSUP,
			"the open-LED test reads the last chip's dout, which is not wired; connect it and set %s",
			config->bus_type == BUS_SPI ? "bus.miso" : "bus.dout");
	return 0;
}

static void wire_serial(const struct chain_config *config, struct wiring *wiring)
{
	const struct max6978_config *board = &config->max6978;

	if (config->bus_type == BUS_SPI) {
		snprintf(wiring->gpio_device, sizeof(wiring->gpio_device), "%s",
			 board->gpio_device);
		wiring_add(wiring, "din", "bus.device", PIN_SPI_MOSI, NULL, false);
		wiring_add(wiring, "clk", "bus.device", PIN_SPI_CLOCK, NULL, false);
	} else {
		wiring_add(wiring, "din", "bus.din", PIN_OUTPUT, &board->din, false);
		wiring_add(wiring, "clk", "bus.clk", PIN_OUTPUT, &board->clk, false);
	}
	wiring_add(wiring, "le", "bus.le", PIN_OUTPUT, &board->le, false);
	wiring->clock_hz = board->clk_hz;
}

void max6978_wire(const struct chain_config *config, struct wiring *wiring)
{
	const struct max6978_config *board = &config->max6978;

	wire_serial(config, wiring);
	if (board->oe.wired)
		wiring_add(wiring, "oe", "bus.oe", PIN_OUTPUT, &board->oe, true);
	if (max6978_has_kernel_pwm(config)) {
		wiring_add(wiring, "oe", "bus.pwm_device", PIN_PWM, NULL, true);
		snprintf(wiring->pwm_device, sizeof(wiring->pwm_device), "%s", board->pwm_device);
		wiring->pwm_channel = board->pwm_channel;
	}
	if (board->dout.wired)
		wiring_add(wiring, "dout", "bus.dout", PIN_INPUT, &board->dout, false);
	if (board->miso)
		wiring_add(wiring, "dout", "bus.miso", PIN_SPI_MISO, NULL, false);
	for (unsigned int i = 0; i < board->row_lines; i++) {
		char name[16], key[24];

		snprintf(name, sizeof(name), "row%u", i);
		snprintf(key, sizeof(key), "bus.rows[%u]", i);
		wiring_add(wiring, name, key, PIN_OUTPUT, &board->rows[i], board->rows_active_low);
	}
	if (board->row_enable.wired)
		wiring_add(wiring, "row_enable", "bus.row_enable", PIN_OUTPUT, &board->row_enable,
			   board->row_enable_active_low);
}

void max6978_forecast(const struct chain_config *config, struct chain_forecast *forecast,
		      struct warnings *warnings)
{
	const struct max6978_config *board = &config->max6978;
	double bit_s = 1.0 / board->clk_hz;
	double load_s, slot_s = 1.0 / board->refresh_hz / config->scan;

	if (config->bus_type == BUS_GPIO)
		bit_s += CHARACTER_DEVICE_BIT_S;
	load_s = bit_s * config->chips * config->part->outputs;

	if (!max6978_can_dim(config))
		warn_at(warnings, "bus.oe",
			"without OE, any brightness above 0 is full brightness; wire oe to dim this chain");
	if (config->scan == 1) {
		forecast->frame_hz = 1 / load_s;
		forecast->refresh_hz = (double)NS_PER_S / MAX6978_REFRESH_NS;
		return;
	}
	forecast->refresh_hz = 1 / (MAX(slot_s, load_s) + board->black_ns / 1e9) / config->scan;
	forecast->frame_hz = forecast->refresh_hz;
	if (load_s > slot_s)
		warn_at(warnings, "bus.refresh_hz",
			"a row takes about %.0f us to load, which allows only %.0f passes a second; raise clk_hz, or use an spi or gpio-registers bus",
			load_s * 1e6, forecast->refresh_hz);
}
