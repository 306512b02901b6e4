// SPDX-License-Identifier: MIT
#include "tests/unit/lib/chip/my9268/rig.h"

#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <math.h>

void panel_rig_start(struct panel_rig *rig)
{
	struct error error;

	cr_assert_eq(chain_config_check(&rig->config, &error), 0, "%s", error.text);
	rig->chain = chain_new(&rig->config);
	rig->sim = sim_new(&rig->config);
	rig->leds = chain_config_leds(&rig->config);
	rig->levels = calloc(rig->leds, sizeof(*rig->levels));
	cr_assert(rig->chain && rig->sim && rig->levels);
	rig->bus = sim_bus(rig->sim);
	rig->brightness = 1;
	rig->seed = rig->leds;
	chain_default_controls(&rig->config, &rig->controls);
	chain_attach(rig->chain, rig->bus);
}

void panel_rig_stop(struct panel_rig *rig)
{
	free(rig->levels);
	sim_free(rig->sim);
	chain_free(rig->chain);
}

void panel_rig_submit(struct panel_rig *rig)
{
	random_fill(&rig->seed, rig->levels, rig->leds * sizeof(*rig->levels));
	rig->levels[random_below(&rig->seed, rig->leds)] = 0;
	rig->levels[random_below(&rig->seed, rig->leds)] = UINT16_MAX;
	chain_submit(rig->chain,
		     &(struct chain_picture){ rig->levels, rig->brightness, &rig->controls });
}

void panel_rig_step(struct panel_rig *rig)
{
	uint64_t due_ns;

	if (chain_step(rig->chain, &due_ns))
		cr_assert_fail("a step failed");
}

void panel_rig_settle(struct panel_rig *rig)
{
	do
		panel_rig_step(rig);
	while (!chain_is_settled(rig->chain));
}

void panel_rig_expect(struct panel_rig *rig, double share)
{
	double gain = (rig->chain->report.my9268.gain + 1) / 256.0;
	const struct sim_view *view;

	sim_publish(rig->sim);
	view = sim_view(rig->sim);
	cr_assert_eq(view->violations, 0, "%s", view->last_violation);
	for (size_t led = 0; led < rig->leds; led++) {
		double wanted = rig->levels[led] * share, got = view->light[led] * 65535.0;

		/* Dimming rounds twice: the scale, then the level. */
		if (fabs(got - wanted) > (share == gain ? 0.05 : 1.01) * gain)
			cr_assert_fail("LED %zu has %.2f, not %.2f", led, got, wanted);
	}
}
