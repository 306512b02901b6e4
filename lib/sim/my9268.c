// SPDX-License-Identifier: MIT
/*
 * The pins of a panel of MY9268s: the datasheet's switching characteristics, and the row drivers.
 * A wiring whose clock_hz is 0 stands for a recording with loose times, and only order is checked.
 */
#include "lib/bus/wave.h"
#include "lib/sim/my9268-panel.h"

#include <stdlib.h>

#define TW_GCK_NS 30
#define TW_DCK_NS 20
#define TW_LAT_NS 50
#define TSU_D_NS 3
#define TH_D_NS 4
#define TSU_LAT_NS 5
#define TH_LAT_NS 20
#define GCK_PERIOD_NS 62 /* 16 MHz, in whole nanoseconds */
#define DCK_PERIOD_NS 40

/* With no traffic for this long, the eye has lost the last frame. */
#define STOPPED_NS (250 * NS_PER_MS)

/* The model's clock runs ahead by this, so that a time of 0 is long ago. */
#define EPOCH_NS NS_PER_S

struct pins {
	struct model model;
	struct panel panel;
	bool timed;

	uint32_t di, dck, lat, gck, rows, enable;
	uint32_t idle, levels;

	/* When each last happened */
	struct {
		uint64_t any, di, lat, dck, dck_rise, gck, gck_rise, black;
	} at;
	uint64_t grey_step_ns; /* the first of this frame, or 0 */
	unsigned int clocks_under_lat;
};

static struct pins *to_pins(struct model *model)
{
	return container_of(model, struct pins, model);
}

static void require(struct pins *pins, uint64_t since_ns, uint64_t least_ns, const char *otherwise)
{
	if (pins->timed && pins->at.any - since_ns < least_ns)
		model_violation(&pins->model, otherwise);
}

static int powered_row(struct pins *pins, uint32_t levels)
{
	const struct chain_config *config = pins->panel.config;
	uint32_t active = levels ^ pins->idle;
	uint32_t lines = (active & pins->rows) >> __builtin_ctz(pins->rows);

	if (pins->enable & ~active)
		return PANEL_NO_ROW;
	if (config->my9268.row_count < config->scan)
		return (int)lines;
	if (lines & (lines - 1))
		model_violation(&pins->model, "two rows were on at once");
	return lines ? __builtin_ctz(lines) : PANEL_NO_ROW;
}

static void switch_rows(struct pins *pins, uint32_t levels, uint32_t changed)
{
	const struct chain_config *config = pins->panel.config;
	bool one_hot = config->my9268.row_count == config->scan;
	int before = pins->panel.row, after = powered_row(pins, levels);
	bool was_on = before != PANEL_NO_ROW, is_on = after != PANEL_NO_ROW;

	/* A decoder passes through other rows while its address changes. */
	if (one_hot ? was_on && is_on && before != after :
		      pins->enable && changed & pins->rows && (was_on || is_on))
		model_violation(&pins->model, "a row was switched on before the last one was off");
	pins->panel.row = after;
}

static void check_grey_step(struct pins *pins, uint64_t step_ns)
{
	uint64_t usual_ns = pins->grey_step_ns;

	if (usual_ns == 0)
		pins->grey_step_ns = step_ns;
	else if (pins->timed && MAX(step_ns, usual_ns) - MIN(step_ns, usual_ns) > 1 + usual_ns / 16)
		model_violation(&pins->model, "lit edges of GCK were unevenly spaced");
}

static void move_gck(struct pins *pins, bool rises)
{
	uint64_t ns = pins->at.any;
	bool was_lit = panel_is_lit(&pins->panel);

	require(pins, pins->at.gck, TW_GCK_NS, "a GCK pulse was shorter than 30 ns");
	if (rises) {
		require(pins, pins->at.gck_rise, GCK_PERIOD_NS, "GCK was faster than 16 MHz");
		pins->at.gck_rise = ns;
	}
	panel_edge(&pins->panel);
	if (was_lit) {
		check_grey_step(pins, ns - pins->at.gck);
		pins->at.black = ns;
	} else if (panel_is_lit(&pins->panel)) {
		require(pins, pins->at.black, pins->panel.config->my9268.black_ns,
			"a black cycle was shorter than black_ns");
	}
	pins->at.gck = ns;
}

static void move_dck(struct pins *pins, uint32_t levels)
{
	uint16_t bits = levels & pins->di;

	require(pins, pins->at.dck, TW_DCK_NS, "a DCK pulse was shorter than 20 ns");
	pins->at.dck = pins->at.any;
	if (!(levels & pins->dck))
		return;

	require(pins, pins->at.dck_rise, DCK_PERIOD_NS, "DCK was faster than 25 MHz");
	require(pins, pins->at.di, TSU_D_NS, "DI changed less than 3 ns before DCK rose");
	require(pins, pins->at.lat, TSU_LAT_NS, "LAT changed less than 5 ns before DCK rose");
	pins->at.dck_rise = pins->at.any;
	pins->clocks_under_lat++;
	panel_shift(&pins->panel, &bits, 1);
}

static void move_lat(struct pins *pins, bool rises)
{
	require(pins, pins->at.dck_rise, TH_LAT_NS, "LAT changed less than 20 ns after DCK rose");
	if (rises) {
		pins->clocks_under_lat = 0;
	} else {
		require(pins, pins->at.lat, TW_LAT_NS, "a LAT pulse was shorter than 50 ns");
		if (pins->clocks_under_lat == 0) {
			panel_latch(&pins->panel);
		} else if (pins->clocks_under_lat == 4) {
			panel_instruct(&pins->panel);
			pins->grey_step_ns = 0;
			pins->at.black = 0;
		} else {
			model_violation(&pins->model,
					"LAT was high for neither 0 nor 4 DCK pulses");
		}
	}
	pins->at.lat = pins->at.any;
}

static void drive(struct model *model, uint64_t ns, uint32_t levels)
{
	struct pins *pins = to_pins(model);
	uint32_t changed = levels ^ pins->levels;
	bool rows_change = changed & (pins->rows | pins->enable);
	bool was_lit = rows_change && panel_is_lit(&pins->panel);

	pins->at.any = EPOCH_NS + ns;
	pins->levels = levels;
	if (changed & pins->di) {
		require(pins, pins->at.dck_rise, TH_D_NS,
			"DI changed less than 4 ns after DCK rose");
		pins->at.di = pins->at.any;
	}
	if (changed & pins->lat)
		move_lat(pins, levels & pins->lat);
	if (changed & pins->dck)
		move_dck(pins, levels);
	if (rows_change)
		switch_rows(pins, levels, changed);
	if (changed & pins->gck)
		move_gck(pins, levels & pins->gck);
	if (rows_change && (was_lit || panel_is_lit(&pins->panel)))
		model_violation(model, "the rows changed outside the black cycle");
}

/* Whether cycles like those just driven can do nothing but shift bits and count grey steps. */
static bool is_plain(const struct pins *pins, const struct wave *wave, size_t cycles)
{
	if (wave->base & (pins->lat | pins->dck | pins->di | wave->clock) ||
	    wave->strobe != pins->dck)
		return false;
	return wave->clock == 0 ||
	       (wave->clock == pins->gck && 2 * cycles <= panel_lit_edges_left(&pins->panel));
}

/* Takes whole cycles in one go, from write first to write end. */
static void leap(struct pins *pins, uint64_t ns, const struct wave *wave, size_t first, size_t end)
{
	uint64_t even_ns = EPOCH_NS + ns + wave_time_ns(wave, end - 2);
	uint64_t odd_ns = EPOCH_NS + ns + wave_time_ns(wave, end - 1);

	if (first / 2 < wave->words) {
		panel_shift(&pins->panel, &wave->data[first / 2], (end - first) / 2);
		pins->at.dck = pins->at.dck_rise = odd_ns;
	}
	if (wave->clock) {
		panel_lit_edges(&pins->panel, end - first);
		pins->at.gck_rise = even_ns;
		pins->at.gck = pins->at.black = odd_ns;
	}
	pins->at.any = odd_ns;
	pins->levels = wave_levels(wave, end - 1);
}

/* The cycles of a stretch are all alike, so if the first two keep the rules, the rest do. */
static void play_stretch(struct pins *pins, uint64_t ns, const struct wave *wave, size_t first,
			 size_t end)
{
	uint64_t violations = pins->model.violations;

	for (size_t n = first; n < end; n++) {
		if (n == first + 4 && pins->model.violations == violations &&
		    is_plain(pins, wave, (end - n) / 2)) {
			leap(pins, ns, wave, n, end);
			return;
		}
		drive(&pins->model, ns + wave_time_ns(wave, n), wave_levels(wave, n));
	}
}

static void play(struct model *model, uint64_t ns, const struct wave *wave)
{
	size_t whole = wave->writes - wave->writes % 2;

	play_stretch(to_pins(model), ns, wave, 0, 2 * wave->words);
	play_stretch(to_pins(model), ns, wave, 2 * wave->words, whole);
	play_stretch(to_pins(model), ns, wave, whole, wave->writes);
}

static void observe(struct model *model, uint64_t ns, float *light)
{
	struct pins *pins = to_pins(model);

	panel_light(&pins->panel, EPOCH_NS + ns > pins->at.any + STOPPED_NS, light);
}

static void destroy(struct model *model)
{
	struct pins *pins = to_pins(model);

	panel_release(&pins->panel);
	free(pins);
}

static struct model *create(const struct chain_config *config, const struct wiring *wiring,
			    const struct model_faults *faults)
{
	struct pins *pins = malloc(sizeof(*pins));

	if (!pins)
		return NULL;
	*pins = (struct pins){
		.model.ops = &my9268_model,
		.timed = wiring->clock_hz != 0,
		.di = wiring_bit(wiring, "di0") * (BIT(config->lanes) - 1),
		.dck = wiring_bit(wiring, "dck"),
		.lat = wiring_bit(wiring, "lat"),
		.gck = wiring_bit(wiring, "gck"),
		.rows = wiring_bit(wiring, "row0") * (BIT(config->my9268.row_count) - 1),
		.enable = wiring_bit(wiring, "row_enable"),
		.levels = wiring_idle_levels(wiring),
	};
	pins->idle = (config->my9268.rows_active_low ? pins->rows : 0) |
		     (config->my9268.row_enable_active_low ? pins->enable : 0);
	if (!panel_init(&pins->panel, &pins->model, config, faults)) {
		destroy(&pins->model);
		return NULL;
	}
	pins->panel.row = powered_row(pins, pins->levels);
	return &pins->model;
}

const struct model_ops my9268_model = {
	.create = create,
	.destroy = destroy,
	.drive = drive,
	.play = play,
	.observe = observe,
};
