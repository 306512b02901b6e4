/* SPDX-License-Identifier: MIT */
/* Currents and heat, by the datasheets' formulas. Any thread but the output thread. */
#pragma once

#include "lib/setting.h"

struct chain_config;
union chain_controls;

enum package {
	PACKAGE_TSSOP,
	PACKAGE_SSOP,
	PACKAGE_PDIP,
	PACKAGE_SOP,
	PACKAGE_QSOP,
	PACKAGE_QFN,
	PACKAGE_COUNT,
};

/* A chain's "electrical" group. Every value is optional. */
struct electrical_config {
	bool given;
	/* REXT or RSET; on a MAX6964/65, the resistor in series with each LED. */
	double resistor_ohm;
	double supply_v;
	double led_supply_v;
	double led_forward_v;
	unsigned int package; /* enum package */
	double ambient_c;
};

extern const struct setting electrical_settings[];

/* For one chip with every output lit. What cannot be worked out is NAN. */
struct electrical_report {
	double led_current_ma;
	double ground_current_ma;
	double dissipation_w;
	double max_ambient_c;
};

extern const struct setting electrical_report_fields[];

/* Fails on values that cannot be meant, such as a package that the part does not come in. */
int electrical_check(const struct chain_config *config, struct error *error);

/* Adds a warning for each rating that is exceeded. */
void electrical_assess(const struct chain_config *config, struct electrical_report *report,
		       struct warnings *warnings);

/* The current of one lit LED at full brightness, or NAN. */
double electrical_led_ma(const struct chain_config *config, const union chain_controls *controls);
