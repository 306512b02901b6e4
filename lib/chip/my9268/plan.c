// SPDX-License-Identifier: MIT
/* The timing of a MY9268 frame, and the rates that follow from it. */
#include "lib/bus/wave.h"
#include "lib/chip/my9268/my9268.h"

#define GREY_CYCLES 32768 /* of one row in one frame: both edges are grey steps */
#define LAT_PULSE_NS 50

/* About a microsecond for each call, as published for the Raspberry Pi 4 and 5. */
#define CHARACTER_DEVICE_HZ 500000

/* Each latch falls in a black cycle, so the command and each scan take whole slots. */
static unsigned int slots_to_load(const struct my9268_plan *plan, unsigned int scan)
{
	return DIV_ROUND_UP(plan->command_bits, plan->slot_bits) +
	       scan * DIV_ROUND_UP(plan->scan_bits, plan->slot_bits);
}

void my9268_plan(const struct chain_config *config, unsigned int gck_hz, struct my9268_plan *plan)
{
	const struct my9268_config *own = &config->my9268;
	uint32_t step_ps = wave_step_ps(gck_hz), step_ns = DIV_ROUND_UP(step_ps, 1000);
	/* The black cycle is a step and three gaps, and GCK is low for two of the gaps. */
	uint32_t rest_ns = own->black_ns - MIN(own->black_ns, step_ps / 1000);

	*plan = (struct my9268_plan){
		.step_ps = step_ps,
		.gap_ns = MAX(DIV_ROUND_UP(rest_ns, 3), DIV_ROUND_UP(step_ns, 2)),
		.hold_ns = MAX(step_ns, LAT_PULSE_NS),
		.lit_cycles = GREY_CYCLES / own->segments,
		.slots = own->segments * config->scan,
		.command_bits = config->chips * own->command_words * MY9268_WORD_BITS,
		.scan_bits = config->chips * MY9268_CHIP_BITS,
	};
	plan->slot_ns = (2 * plan->lit_cycles + 1) * (step_ps / 1000.0) + 3 * plan->gap_ns;
	plan->slot_bits = plan->lit_cycles;
	plan->load_slot = plan->slots;
	if (own->load_in_dark)
		return;

	/* A long chain lengthens every black cycle a little. One long pause would flicker. */
	while (slots_to_load(plan, config->scan) >= plan->slots)
		plan->slot_bits++;
	/* The later a load begins, the newer its frame is when it shows. */
	plan->load_slot = plan->slots - 1 - slots_to_load(plan, config->scan);
}

static unsigned int bits_in_dark(const struct my9268_plan *plan, unsigned int bits)
{
	unsigned int last = bits % plan->slot_bits;

	if (plan->load_slot == plan->slots)
		return bits;
	return bits - bits / plan->slot_bits * plan->lit_cycles - MIN(last, plan->lit_cycles);
}

void my9268_forecast(const struct chain_config *config, struct chain_forecast *forecast,
		     struct warnings *warnings)
{
	const struct my9268_config *own = &config->my9268;
	bool slow_bus = config->bus_type == BUS_GPIO;
	struct my9268_plan plan;
	double shown_ns, dark_ns, lost_percent;

	my9268_plan(config, slow_bus ? MIN(own->gck_hz, CHARACTER_DEVICE_HZ) : own->gck_hz, &plan);
	shown_ns = plan.slots * plan.slot_ns;
	dark_ns = (bits_in_dark(&plan, plan.command_bits) +
		   config->scan * bits_in_dark(&plan, plan.scan_bits)) *
		  (plan.step_ps / 500.0);
	lost_percent = 100 * dark_ns / (shown_ns + dark_ns);
	forecast->frame_hz = NS_PER_S / (shown_ns + dark_ns);
	forecast->refresh_hz = forecast->frame_hz * own->segments;

	if (slow_bus)
		warn_at(warnings, "bus.type",
			"the GPIO character device gives about %.1f frames a second: a steady picture, but no video; on a Raspberry Pi, use \"gpio-registers\"",
			forecast->frame_hz);
	if (own->load_in_dark)
		warn_at(warnings, "load_in_dark",
			"loading in the dark makes the chain %.1f %% slower and dimmer, and may flicker; turn it off if the chips allow",
			lost_percent);
	else if (dark_ns > 0)
		warn_at(warnings, "chips",
			"%u chips are too many to load within a frame, so the chain is %.1f %% slower and dimmer: %.1f frames a second instead of %.1f; spread them over more lanes",
			config->chips, lost_percent, forecast->frame_hz, NS_PER_S / shown_ns);
}
