// SPDX-License-Identifier: MIT
/* A value that was not given is NAN: so is all that follows from it, and no comparison holds. */
#include "lib/chip/electrical.h"

#include "lib/chip/chain.h"

#include <math.h>
#include <stdio.h>

#define JUNCTION_C 150
#define MIN_AMBIENT_C (-40)
#define ROOM_C 25

/* On the constant-current parts, LED current in mA times REXT or RSET in ohms. */
#define SET_MA_OHM 18000

/* The MAX6964's output voltage in its datasheet's example; its table gives that at 20 mA. */
#define OUTPUT_LOW_V 0.25
#define OUTPUT_LOW_MA 20

#define FIELD(field) SETTING_OPTIONAL, SETTING_FIELD(struct electrical_config, field)
#define RESULT(field) SETTING_OPTIONAL, SETTING_FIELD(struct electrical_report, field)

static const char *const package_names[PACKAGE_COUNT + 1] = {
	[PACKAGE_TSSOP] = "tssop", [PACKAGE_SSOP] = "ssop", [PACKAGE_PDIP] = "pdip",
	[PACKAGE_SOP] = "sop",	   [PACKAGE_QSOP] = "qsop", [PACKAGE_QFN] = "qfn",
};

const struct setting electrical_settings[] = {
	{ "resistor_ohm", "Resistor (ohm)",
	  "REXT or RSET; on a MAX6964 or MAX6965, the resistor in series with each LED.",
	  SETTING_NUMBER, FIELD(resistor_ohm), .min = 1, .max = 1e6 },
	{ "supply_v", "Chip supply (V)", "The chips' own supply voltage.", SETTING_NUMBER,
	  FIELD(supply_v), .min = 1, .max = 60 },
	{ "led_supply_v", "LED supply (V)", "The voltage at the LEDs' anodes.", SETTING_NUMBER,
	  FIELD(led_supply_v), .min = 1, .max = 60 },
	{ "led_forward_v", "LED forward voltage (V)",
	  "The drop across the LEDs of one output; with several colours, the lowest.",
	  SETTING_NUMBER, FIELD(led_forward_v), .min = 0, .max = 60 },
	{ "package", "Package", "The chips' package, which decides how well they shed heat.",
	  SETTING_CHOICE, FIELD(package), .choices = package_names },
	{ "ambient_c", "Ambient temperature (C)", "The hottest that the air at the chips gets.",
	  SETTING_NUMBER, FIELD(ambient_c), .min = -100, .max = 200 },
	{ 0 },
};

const struct setting electrical_report_fields[] = {
	{ "led_current_ma", "LED current (mA)", "The current of one lit LED.", SETTING_NUMBER,
	  RESULT(led_current_ma) },
	{ "ground_current_ma", "Ground current (mA)",
	  "The current in one chip's ground pin, with every output lit.", SETTING_NUMBER,
	  RESULT(ground_current_ma) },
	{ "dissipation_w", "Dissipation (W)", "The heat of one chip, with every output lit.",
	  SETTING_NUMBER, RESULT(dissipation_w) },
	{ "max_ambient_c", "Greatest ambient temperature (C)",
	  "The hottest air in which a chip may light every output.", SETTING_NUMBER,
	  RESULT(max_ambient_c) },
	{ 0 },
};

/* Degrees a watt for each package; 0 for one that the part does not come in. */
static const double my9268_c_per_w[PACKAGE_COUNT] = {
	[PACKAGE_TSSOP] = 31,
	[PACKAGE_SOP] = 53.2,
	[PACKAGE_SSOP] = 70.5,
	[PACKAGE_QFN] = 36.9,
};
static const double max6978_c_per_w[PACKAGE_COUNT] = {
	[PACKAGE_TSSOP] = 1 / 0.0213,
	[PACKAGE_SSOP] = 1 / 0.0071,
	[PACKAGE_PDIP] = 1 / 0.0105,
};
static const double max6964_c_per_w[PACKAGE_COUNT] = {
	[PACKAGE_QSOP] = 1 / 0.0095,
	[PACKAGE_QFN] = 1 / 0.0208,
};
static const double max6965_c_per_w[PACKAGE_COUNT] = {
	[PACKAGE_QSOP] = 1 / 0.0083,
	[PACKAGE_QFN] = 1 / 0.0147,
};

static const struct ratings {
	enum family family;
	unsigned int outputs;
	double min_supply_v, max_supply_v;
	double min_led_ma, max_led_ma;
	double max_low_supply_led_ma; /* below 4.5 V */
	double min_output_v;	      /* that a constant current needs; 0 for a plain switch */
	double max_ground_ma;
	double max_ambient_c;
	/* The chip's own greatest current is own_ma, plus this share of the current that is set. */
	double own_ma, own_share;
	const double *c_per_w;
} all_ratings[] = {
	/* IDD is a line through the table's 3.2 mA at 3 mA and 6.6 mA at 25 mA. */
	{ FAMILY_MY9268, .outputs = 16, .min_supply_v = 3, .max_supply_v = 5.5, .min_led_ma = 3,
	  .max_led_ma = 70, .max_low_supply_led_ma = 50, .min_output_v = 1, .max_ground_ma = 1280,
	  .max_ambient_c = 85, .own_ma = 2.736, .own_share = 0.1546, .c_per_w = my9268_c_per_w },
	{ FAMILY_MAX6978, .outputs = 8, .min_supply_v = 3, .max_supply_v = 5.5, .min_led_ma = 12,
	  .max_led_ma = 55, .max_low_supply_led_ma = 55, .min_output_v = 0.8, .max_ground_ma = 480,
	  .max_ambient_c = 125, .own_ma = 25, .c_per_w = max6978_c_per_w },
	/* Assumed: twice the currents of 8 outputs, and no better cooling. */
	{ FAMILY_MAX6978, .outputs = 16, .min_supply_v = 3, .max_supply_v = 5.5, .min_led_ma = 3.6,
	  .max_led_ma = 55, .max_low_supply_led_ma = 55, .min_output_v = 0.8, .max_ground_ma = 960,
	  .max_ambient_c = 125, .own_ma = 50, .c_per_w = max6978_c_per_w },
	{ FAMILY_MAX6964, .outputs = 17, .min_supply_v = 2, .max_supply_v = 3.6, .max_led_ma = 50,
	  .max_low_supply_led_ma = 50, .max_ground_ma = 350, .max_ambient_c = 125, .own_ma = 0.12,
	  .c_per_w = max6964_c_per_w },
	{ FAMILY_MAX6964, .outputs = 9, .min_supply_v = 2, .max_supply_v = 3.6, .max_led_ma = 50,
	  .max_low_supply_led_ma = 50, .max_ground_ma = 190, .max_ambient_c = 125, .own_ma = 0.12,
	  .c_per_w = max6965_c_per_w },
};

/* A part whose number of outputs has no row takes the last of its family. */
static const struct ratings *ratings_of(const struct part *part)
{
	const struct ratings *found = all_ratings;

	for (size_t i = 0; i < ARRAY_SIZE(all_ratings); i++) {
		if (all_ratings[i].family != part->family)
			continue;
		found = &all_ratings[i];
		if (found->outputs == part->outputs)
			break;
	}
	return found;
}

static bool is_switch(const struct chain_config *config)
{
	return ratings_of(config->part)->min_output_v == 0;
}

static double headroom_v(const struct chain_config *config)
{
	return config->electrical.led_supply_v - config->electrical.led_forward_v;
}

int electrical_check(const struct chain_config *config, struct error *error)
{
	const struct electrical_config *given = &config->electrical;
	const struct ratings *ratings = ratings_of(config->part);
	char names[64] = "";
	size_t length = 0;

	if (headroom_v(config) <= (is_switch(config) ? OUTPUT_LOW_V : 0))
		return fail_at(
			error, -EINVAL, "electrical.led_forward_v",
			"LEDs that drop %g V cannot light from %g V; correct this or led_supply_v",
			given->led_forward_v, given->led_supply_v);
	if (given->package == SETTING_UNSET || ratings->c_per_w[given->package] > 0)
		return 0;
	for (size_t i = 0; i < PACKAGE_COUNT; i++) {
		if (ratings->c_per_w[i] > 0)
			length += snprintf(names + length, sizeof(names) - length, "%s%s",
					   length ? ", " : "", package_names[i]);
	}
	return fail_at(error, -EINVAL, "electrical.package",
		       "the %s has no rating for %s; use one of %s", config->part->name,
		       package_names[given->package], names);
}

double electrical_led_ma(const struct chain_config *config, const union chain_controls *controls)
{
	double ohm = config->electrical.resistor_ohm;

	if (is_switch(config))
		return (headroom_v(config) - OUTPUT_LOW_V) * 1000 / ohm;
	if (config->part->family == FAMILY_MY9268)
		return SET_MA_OHM / ohm * (controls->my9268.gain + 1) / 256;
	return SET_MA_OHM / ohm;
}

static void calculate(const struct chain_config *config, struct electrical_report *report)
{
	const struct electrical_config *given = &config->electrical;
	const struct ratings *ratings = ratings_of(config->part);
	double supply_v = isnan(given->supply_v) ? ratings->max_supply_v : given->supply_v;
	double own_ma = ratings->own_ma + ratings->own_share * SET_MA_OHM / given->resistor_ohm;
	double output_v = headroom_v(config), outputs_ma, ambient_c = NAN;
	union chain_controls controls;

	chain_default_controls(config, &controls);
	report->led_current_ma = electrical_led_ma(config, &controls);
	if (is_switch(config))
		output_v = OUTPUT_LOW_V * fmax(1, report->led_current_ma / OUTPUT_LOW_MA);
	outputs_ma = report->led_current_ma * config->part->outputs;
	report->ground_current_ma = outputs_ma + own_ma;
	report->dissipation_w = (supply_v * own_ma + output_v * outputs_ma) / 1000;
	if (given->package != SETTING_UNSET)
		ambient_c = JUNCTION_C - report->dissipation_w * ratings->c_per_w[given->package];
	report->max_ambient_c =
		ambient_c > ratings->max_ambient_c ? ratings->max_ambient_c : ambient_c;
}

static void assess_currents(const struct chain_config *config,
			    const struct electrical_report *report, struct warnings *warnings)
{
	const struct ratings *ratings = ratings_of(config->part);
	const char *name = config->part->name, *place = "electrical.resistor_ohm";
	double led_ma = report->led_current_ma, ma_ohm = led_ma * config->electrical.resistor_ohm;
	double max_ma = config->electrical.supply_v < 4.5 ? ratings->max_low_supply_led_ma :
							    ratings->max_led_ma;

	if (led_ma > max_ma)
		warn_at(warnings, place,
			"an LED current of %.1f mA exceeds the %s's rating of %g mA; use at least %.0f ohm",
			led_ma, name, max_ma, ceil(ma_ohm / max_ma));
	if (led_ma < ratings->min_led_ma)
		warn_at(warnings, place,
			"an LED current of %.1f mA is below the %s's least of %g mA; use at most %.0f ohm",
			led_ma, name, ratings->min_led_ma, floor(ma_ohm / ratings->min_led_ma));
	if (report->ground_current_ma > ratings->max_ground_ma)
		warn_at(warnings, place,
			"with every output lit, a ground current of %.0f mA exceeds the %s's rating of %g mA; use a larger resistor",
			report->ground_current_ma, name, ratings->max_ground_ma);
}

static void assess_voltages(const struct chain_config *config, struct warnings *warnings)
{
	const struct electrical_config *given = &config->electrical;
	const struct ratings *ratings = ratings_of(config->part);
	const struct part *part = config->part;

	if (given->supply_v < ratings->min_supply_v || given->supply_v > ratings->max_supply_v)
		warn_at(warnings, "electrical.supply_v",
			"%g V is outside the %s's rating; supply it with %g to %g V",
			given->supply_v, part->name, ratings->min_supply_v, ratings->max_supply_v);
	if (given->led_supply_v > part->max_output_v)
		warn_at(warnings, "electrical.led_supply_v",
			"%g V exceeds the %s's output rating of %g V; lower the LED supply",
			given->led_supply_v, part->name, part->max_output_v);
	/* To the millivolt, since 3 - 2.2 is not quite 0.8. */
	if (headroom_v(config) + 0.0005 < ratings->min_output_v)
		warn_at(warnings, "electrical.led_supply_v",
			"the outputs are left %.2f V, and the %s's current is specified from %g V; raise the LED supply",
			headroom_v(config), part->name, ratings->min_output_v);
}

static void assess_heat(const struct chain_config *config, const struct electrical_report *report,
			struct warnings *warnings)
{
	const struct ratings *ratings = ratings_of(config->part);
	double ambient_c = config->electrical.ambient_c;

	if (isnan(ambient_c))
		ambient_c = ROOM_C;
	if (ambient_c < MIN_AMBIENT_C || ambient_c > ratings->max_ambient_c)
		warn_at(warnings, "electrical.ambient_c",
			"%g C is outside the %s's rating; keep the air between %d and %g C",
			ambient_c, config->part->name, MIN_AMBIENT_C, ratings->max_ambient_c);
	else if (ambient_c > report->max_ambient_c)
		warn_at(warnings, "electrical.ambient_c",
			"with every output lit, a dissipation of %.3f W exceeds the %s's rating above an ambient of %.1f C, and the air is at %g C; lower the LED supply or the current",
			report->dissipation_w, config->part->name, report->max_ambient_c,
			ambient_c);
}

void electrical_assess(const struct chain_config *config, struct electrical_report *report,
		       struct warnings *warnings)
{
	calculate(config, report);
	assess_currents(config, report, warnings);
	assess_voltages(config, warnings);
	assess_heat(config, report, warnings);
}
