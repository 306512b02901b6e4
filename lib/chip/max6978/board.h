/* SPDX-License-Identifier: MIT */
/* What follows from a chain's settings. driver.h explains the functions that it names. */
#pragma once

#include "lib/chip/driver.h"

/* A chain at rest is loaded again this often, a tenth of the chips' typical watchdog time. */
#define MAX6978_REFRESH_NS (100 * NS_PER_MS)

extern const struct setting max6978_settings[];
extern const struct setting max6978_bus_settings[];
extern const struct setting max6978_report_fields[];

int max6978_check(struct chain_config *config, struct error *error);
bool max6978_can_dim(const struct chain_config *config);
int max6978_check_pixel_test(const struct chain_config *config, struct error *error);
void max6978_wire(const struct chain_config *config, struct wiring *wiring);
void max6978_forecast(const struct chain_config *config, struct chain_forecast *forecast,
		      struct warnings *warnings);

/* The bytes of one load. In memory, LED n of a row is bit n % 8 of byte n / 8. */
static inline size_t max6978_row_size(const struct chain_config *config)
{
	return (size_t)config->chips * config->part->outputs / 8;
}

static inline bool max6978_has_dout(const struct chain_config *config)
{
	return config->max6978.dout.wired || config->max6978.miso;
}

static inline bool max6978_has_kernel_pwm(const struct chain_config *config)
{
	return config->max6978.pwm_device[0];
}

static inline bool max6978_has_line_per_row(const struct chain_config *config)
{
	return config->max6978.row_lines == config->scan;
}

/* Whether some GPIO line turns all the light off. */
static inline bool max6978_has_gate(const struct chain_config *config)
{
	return config->max6978.oe.wired || config->max6978.row_enable.wired ||
	       max6978_has_line_per_row(config);
}
