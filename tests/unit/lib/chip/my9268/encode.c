// SPDX-License-Identifier: MIT
#include "tests/unit/lib/chip/my9268/rig.h"

#include <criterion/criterion.h>
#include <math.h>

Test(my9268_encode, brightness_spends_gain_first_and_stays_linear)
{
	static const struct {
		double ohm;
		unsigned int gain;
		double brightness;
		unsigned int gain_in_use;
	} cases[] = {
		{ NAN, 255, 1, 255 },
		{ NAN, 255, 0.5, 127 },
		{ NAN, 99, 1, 99 },
		{ NAN, 99, 0.07, 6 },
		{ NAN, 255, 0.3, 76 },
		{ NAN, 255, 0.001, 0 },
		{ NAN, 255, 0, 0 },
		/* 720 ohm gives 25 mA, so 31 steps are the fewest for 3 mA. */
		{ 720, 255, 0.5, 127 },
		{ 720, 255, 0.05, 30 },
		{ 720, 255, 0, 30 },
		{ 720, 9, 0.5, 9 },
		{ 6000, 255, 0.25, 255 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct panel_rig rig;

		my9268_configure(&rig.config, 3, 2, 2);
		rig.config.electrical.resistor_ohm = cases[i].ohm;
		panel_rig_start(&rig);
		rig.controls.my9268.gain = cases[i].gain;
		rig.brightness = cases[i].brightness;
		panel_rig_submit(&rig);
		panel_rig_settle(&rig);
		cr_assert_eq(rig.chain->report.my9268.gain, cases[i].gain_in_use, "case %zu", i);
		panel_rig_expect(&rig, cases[i].brightness * (cases[i].gain + 1) / 256);
		panel_rig_stop(&rig);
	}
}
