// SPDX-License-Identifier: MIT
#include "lib/sim/my9268-panel.h"

#include <stdlib.h>
#include <string.h>

#define OUTPUTS 16
#define GREY_BITS 16
#define GREY_STEPS 65536
#define BLACK_EDGES 2

static size_t memory_size(const struct panel *panel)
{
	return panel->config->scan * panel->length * sizeof(uint16_t);
}

static size_t chip_count(const struct panel *panel)
{
	return panel->config->lanes * panel->config->chips;
}

static bool bank_init(const struct panel *panel, struct panel_bank *bank)
{
	bank->bits = calloc(1, memory_size(panel));
	bank->gains = calloc(1, chip_count(panel));
	return bank->bits && bank->gains;
}

static void bank_release(struct panel_bank *bank)
{
	free(bank->bits);
	free(bank->gains);
}

static void bank_copy(const struct panel *panel, struct panel_bank *to,
		      const struct panel_bank *from)
{
	memcpy(to->bits, from->bits, memory_size(panel));
	memcpy(to->gains, from->gains, chip_count(panel));
	to->segments = from->segments;
}

bool panel_init(struct panel *panel, struct model *model, const struct chain_config *config,
		const struct model_faults *faults)
{
	*panel = (struct panel){
		.model = model,
		.config = config,
		.faults = faults,
		.length = config->chips * OUTPUTS * GREY_BITS,
		.objection = "GCK ran before any frame was loaded",
	};
	panel->shifter = calloc(panel->length, sizeof(uint16_t));
	return panel->shifter && bank_init(panel, &panel->loading) &&
	       bank_init(panel, &panel->showing) && bank_init(panel, &panel->seen);
}

void panel_release(struct panel *panel)
{
	free(panel->shifter);
	bank_release(&panel->loading);
	bank_release(&panel->showing);
	bank_release(&panel->seen);
}

/* The grey counter */

static unsigned int edges_in_slot(const struct panel *panel)
{
	return panel->showing.segments == 256 ? 256 + BLACK_EDGES : 1024 + BLACK_EDGES;
}

static unsigned int edges_before_light(const struct panel *panel)
{
	return panel->config->my9268.black_cycle == MY9268_BLACK_FIRST ? BLACK_EDGES : 0;
}

static bool frame_has_begun(const struct panel *panel)
{
	return panel->slot_edges > 0;
}

static bool frame_is_over(const struct panel *panel)
{
	return panel->slot_edges == edges_in_slot(panel) &&
	       panel->slot + 1 == panel->showing.segments * panel->config->scan;
}

/* The grey step that the last edge began, counted within its slot; out of range if black. */
static unsigned int step_in_slot(const struct panel *panel)
{
	return panel->slot_edges - 1 - edges_before_light(panel);
}

static bool is_in_grey_step(const struct panel *panel)
{
	return step_in_slot(panel) < edges_in_slot(panel) - BLACK_EDGES;
}

/* No value fills all 65536 steps, and the very last is taken to be the one left over. */
bool panel_is_lit(const struct panel *panel)
{
	return is_in_grey_step(panel) && !frame_is_over(panel);
}

unsigned int panel_lit_edges_left(const struct panel *panel)
{
	return panel_is_lit(panel) ? edges_in_slot(panel) - BLACK_EDGES - 1 - step_in_slot(panel) :
				     0;
}

static void expose(struct panel *panel, unsigned int steps)
{
	if (panel->row != PANEL_NO_ROW)
		panel->exposure[panel->row][panel->slot % panel->config->scan] += steps;
}

static void notice_end_of_frame(struct panel *panel)
{
	if (frame_is_over(panel)) {
		bank_copy(panel, &panel->seen, &panel->showing);
		memcpy(panel->seen_exposure, panel->exposure, sizeof(panel->exposure));
	}
}

void panel_lit_edges(struct panel *panel, unsigned int count)
{
	panel->slot_edges += count;
	expose(panel, count);
	notice_end_of_frame(panel);
}

void panel_edge(struct panel *panel)
{
	if (panel->objection)
		model_violation(panel->model, panel->objection);
	panel->objection = NULL;
	if (frame_is_over(panel)) {
		model_violation(panel->model, "GCK ran past the end of the frame");
		return;
	}
	if (panel->slot_edges == edges_in_slot(panel)) {
		panel->slot++;
		panel->slot_edges = 0;
	}
	panel->slot_edges++;
	if (is_in_grey_step(panel)) {
		if (step_in_slot(panel) == 0 && panel->row != PANEL_NO_ROW &&
		    (unsigned int)panel->row != panel->slot % panel->config->scan)
			model_violation(panel->model, "a scan was shown on the wrong row");
		expose(panel, 1);
	}
	notice_end_of_frame(panel);
}

/* The serial interface */

void panel_shift(struct panel *panel, const uint16_t *bits, size_t count)
{
	panel->clocks += count;
	while (count > 0) {
		size_t run = MIN(count, panel->length - panel->oldest);

		memcpy(&panel->shifter[panel->oldest], bits, run * sizeof(*bits));
		panel->oldest = panel->oldest + run == panel->length ? 0 : panel->oldest + run;
		bits += run;
		count -= run;
	}
}

/* Reads 16 bits, top bit first, into a number for each of the 16 lanes. */
static void read_words(const uint16_t *bits, uint16_t words[16])
{
	static const uint16_t lane_bits[16] = { 0x1,	0x2,	0x4,	0x8,   0x10,  0x20,
						0x40,	0x80,	0x100,	0x200, 0x400, 0x800,
						0x1000, 0x2000, 0x4000, 0x8000 };
	uint16_t read[16] = { 0 };

	for (size_t bit = 0; bit < GREY_BITS; bit++) {
		for (size_t lane = 0; lane < 16; lane++)
			read[lane] = 2 * read[lane] + ((bits[bit] & lane_bits[lane]) != 0);
	}
	memcpy(words, read, sizeof(read));
}

static const char *command_fault(const struct panel *panel, uint16_t command, uint16_t first)
{
	if (command >> 12)
		return "a command set reserved bits";
	if (1u << (command >> 10) != panel->config->scan)
		return "a command's scan mode does not match the panel's rows";
	if ((command >> 9 & 1) != panel->config->my9268.ghost_abatement)
		return "a command's ghost abatement does not match the panel's";
	if ((command ^ first) & 0x100)
		return "chips that share GCK were given different numbers of segments";
	return NULL;
}

/* Each chip takes the newest word of its part of the command path. */
static void latch_command(struct panel *panel, struct panel_bank *bank, size_t chip_bits)
{
	const struct chain_config *config = panel->config;
	const char *fault = NULL;
	uint16_t first = 0;

	for (size_t chip = 0; chip < config->chips; chip++) {
		size_t start = panel->oldest + panel->length - chip * chip_bits - GREY_BITS;
		uint16_t bits[GREY_BITS], commands[16];

		for (size_t bit = 0; bit < GREY_BITS; bit++)
			bits[bit] = panel->shifter[(start + bit) % panel->length];
		read_words(bits, commands);
		if (chip == 0)
			first = commands[0];
		for (size_t lane = 0; lane < config->lanes; lane++) {
			bank->gains[lane * config->chips + chip] = commands[lane] & 0xff;
			if (!fault)
				fault = command_fault(panel, commands[lane], first);
		}
	}
	bank->segments = first & 0x100 ? 256 : 64;
	if (fault)
		model_violation(panel->model, fault);
}

static void latch_scan(const struct panel *panel, uint16_t *bits)
{
	size_t older = panel->length - panel->oldest;

	memcpy(bits, &panel->shifter[panel->oldest], older * sizeof(*bits));
	memcpy(&bits[older], panel->shifter, panel->oldest * sizeof(*bits));
}

void panel_latch(struct panel *panel)
{
	const struct chain_config *config = panel->config;
	size_t command_bits = config->my9268.command_words * GREY_BITS, clocks = panel->clocks;

	panel->clocks = 0;
	if (!panel->instructed || panel->latches > config->scan) {
		model_violation(panel->model, "a latch came where an instruction was due");
		return;
	}
	if (config->my9268.load_in_dark && frame_has_begun(panel) && !frame_is_over(panel))
		model_violation(panel->model, "chips with one bank were loaded while they showed");

	if (panel->latches == 0)
		latch_command(panel, &panel->loading, command_bits);
	else
		latch_scan(panel, &panel->loading.bits[(panel->latches - 1) * panel->length]);
	if (clocks != (panel->latches ? panel->length : config->chips * command_bits))
		model_violation(panel->model, "a latch followed the wrong number of bits");
	panel->latches++;
}

void panel_instruct(struct panel *panel)
{
	struct panel_bank shown = panel->showing;

	panel->objection = NULL;
	if (!frame_is_over(panel))
		memset(panel->seen_exposure, 0, sizeof(panel->seen_exposure));
	if (frame_has_begun(panel) && !frame_is_over(panel))
		panel->objection = "an instruction cut a frame short";
	if (panel->latches != 1 + panel->config->scan)
		panel->objection = "an instruction came without a whole load before it";

	panel->showing = panel->loading;
	panel->loading = shown;
	panel->instructed = true;
	panel->clocks = panel->latches = panel->slot = panel->slot_edges = 0;
	memset(panel->exposure, 0, sizeof(panel->exposure));
}

/* The light */

/* Adds one scan's light to one row. An output is on for grey / 65535 of `share`, or if above. */
static void add_light(const struct panel *panel, const struct panel_bank *bank, size_t scan,
		      size_t row, float share, int above, float *light)
{
	const struct chain_config *config = panel->config;
	size_t leds = config->chips * OUTPUTS;

	for (size_t led = 0; led < leds; led++) {
		uint16_t greys[16];

		read_words(&bank->bits[scan * panel->length + (leds - 1 - led) * GREY_BITS], greys);
		for (size_t lane = 0; lane < config->lanes; lane++) {
			unsigned int gain = bank->gains[lane * config->chips + led / OUTPUTS];
			float duty = greys[lane] > above ? 1 : greys[lane] / 65535.0f * share;

			light[(lane * config->scan + row) * leds + led] += duty * (gain + 1) / 256;
		}
	}
}

/* An unplugged chip passes no data on, so those beyond it are dark too. */
static void apply_faults(const struct panel *panel, float *light)
{
	const struct chain_config *config = panel->config;
	size_t led = 0;

	for (size_t line = 0; line < config->lanes * config->scan; line++) {
		atomic_bool *unplugged =
			&panel->faults->unplugged[line / config->scan * config->chips];
		bool cut = false;

		for (size_t chip = 0; chip < config->chips; chip++) {
			cut |= unplugged[chip];
			for (size_t output = 0; output < OUTPUTS; output++, led++) {
				if (cut || panel->faults->open_leds[led])
					light[led] = 0;
			}
		}
	}
}

void panel_light(const struct panel *panel, bool stopped, float *light)
{
	size_t scans = panel->config->scan;

	memset(light, 0, chain_config_leds(panel->config) * sizeof(*light));
	if (stopped && panel_is_lit(panel) && panel->row != PANEL_NO_ROW)
		add_light(panel, &panel->showing, panel->slot % scans, panel->row, 0,
			  (int)(step_in_slot(panel) * panel->showing.segments), light);
	for (size_t row = 0; row < scans && !stopped; row++) {
		for (size_t scan = 0; scan < scans; scan++) {
			float share = (float)panel->seen_exposure[row][scan] / GREY_STEPS;

			if (share > 0)
				add_light(panel, &panel->seen, scan, row, share, GREY_STEPS, light);
		}
	}
	apply_faults(panel, light);
}
