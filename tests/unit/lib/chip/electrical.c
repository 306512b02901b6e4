// SPDX-License-Identifier: MIT
#include "lib/chip/config.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static struct chain_config config;
static struct electrical_config *const given = &config.electrical;
static struct electrical_report report;
static struct warnings warnings;

static void start(const char *part, double ohm, double led_supply_v, double led_forward_v)
{
	chain_config_init(&config, part_find(part), BUS_GPIO);
	given->resistor_ohm = ohm;
	given->led_supply_v = led_supply_v;
	given->led_forward_v = led_forward_v;
}

/* Expects one warning with these words, or none if they are NULL. */
static void assess(const char *words)
{
	struct error error;

	warnings.count = 0;
	cr_assert_eq(electrical_check(&config, &error), 0, "%s", error.text);
	electrical_assess(&config, &report, &warnings);
	cr_assert_eq(warnings.count, words != NULL, "%s: %s", words ? words : "none expected",
		     warnings.items[0].text);
	cr_assert(!words || strstr(warnings.items[0].text, words), "%s", warnings.items[0].text);
}

Test(electrical, nothing_follows_from_nothing)
{
	for (const struct part *part = parts; part->name; part++) {
		start(part->name, NAN, NAN, NAN);
		given->package = part->family == FAMILY_MAX6964 ? PACKAGE_QFN : PACKAGE_TSSOP;
		assess(NULL);
		cr_assert(isnan(report.led_current_ma) && isnan(report.ground_current_ma));
		cr_assert(isnan(report.dissipation_w) && isnan(report.max_ambient_c));
	}
}

Test(electrical, my9268_gives_25_ma_at_720_ohm_and_3_ma_at_6_kohm)
{
	union chain_controls controls = { .my9268.gain = 127 };

	start("my9268", 720, 5, 3);
	given->supply_v = 5;
	given->package = PACKAGE_SSOP;
	assess(NULL);
	cr_assert_float_eq(report.led_current_ma, 25, 1e-9);
	cr_assert_float_eq(report.dissipation_w, 5 * 0.0066 + 16 * 2 * 0.025, 1e-4);
	cr_assert_eq(report.max_ambient_c, 85);
	cr_assert_float_eq(electrical_led_ma(&config, &controls), 12.5, 1e-9);

	start("my9268", 6000, NAN, NAN);
	assess(NULL);
	cr_assert_float_eq(report.led_current_ma, 3, 1e-9);
}

Test(electrical, max6978_gives_50_ma_at_360_ohm)
{
	start("max6978", 360, NAN, NAN);
	assess(NULL);
	cr_assert_float_eq(report.led_current_ma, 50, 1e-9);
	cr_assert_float_eq(report.ground_current_ma, 425, 1e-9);
	cr_assert(isnan(report.dissipation_w));
}

Test(electrical, max6978_at_883_mw_may_stand_in_108_5_degrees)
{
	start("max6978", 18000.0 / 47, 5, 3);
	given->supply_v = 5.25;
	given->package = PACKAGE_TSSOP;
	given->ambient_c = 108;
	assess(NULL);
	cr_assert_float_eq(report.dissipation_w, 0.883, 0.0005);
	cr_assert_float_eq(report.max_ambient_c, 108.5, 0.05);
	given->ambient_c = 109;
	assess("108.5 C");
}

Test(electrical, max6964_and_max6965_give_14_ma_at_182_ohm)
{
	for (unsigned int i = 0; i < 2; i++) {
		start(i ? "max6965" : "max6964", 182, 5, 2.2);
		assess(NULL);
		cr_assert_float_eq(report.led_current_ma, 14, 0.02);
		cr_assert_float_eq(report.ground_current_ma, i ? 126.2 : 238.3, 0.1);
	}
}

Test(electrical, each_rating_has_its_warning)
{
	/* The datasheet's least RSET contradicts its own formula. */
	start("max6978", 320, NAN, NAN);
	assess("at least 328 ohm");
	start("max6978", 1600, NAN, NAN);
	assess("at most 1500 ohm");
	start("max6964", 100, 5, 2.2);
	assess("350 mA");
	start("max6965", 100, 5, 2.2);
	assess("190 mA");
	start("max6978", 720, 12, 10);
	assess("5.5 V");
	start("max6980", 720, 12, 10);
	assess(NULL);
	start("max6978", 720, 3, 2.2);
	assess(NULL);
	given->led_forward_v = 2.5;
	assess("0.50 V");
	start("max6964", NAN, NAN, NAN);
	given->supply_v = 5;
	assess("2 to 3.6 V");
	start("my9268", 300, NAN, NAN);
	assess(NULL);
	given->supply_v = 3.3;
	assess("50 mA");
	start("my9268", NAN, NAN, NAN);
	given->ambient_c = 90;
	assess("85 C");
	start("max6978", 360, 5, 2);
	given->package = PACKAGE_SSOP;
	assess("air is at 25 C");
}

Test(electrical, what_cannot_be_meant_is_refused)
{
	struct error error;

	start("max6964", 182, 5, 2.2);
	given->package = PACKAGE_PDIP;
	cr_assert_eq(electrical_check(&config, &error), -EINVAL);
	cr_assert(strstr(error.text, "qsop, qfn"));
	start("max6978", 360, 3, 3.2);
	cr_assert_eq(electrical_check(&config, &error), -EINVAL);
	cr_assert_str_eq(error.place, "electrical.led_forward_v");
}
