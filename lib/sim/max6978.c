// SPDX-License-Identifier: MIT
/*
 * A cascade of MAX6978s or their siblings, with row switches and LEDs.
 *
 * Where the datasheet is silent the model is harsh: an output that cannot conduct, because OE is
 * high or no row is on, counts as an open LED. The DOUT of an unplugged chip reads high.
 */
#include "lib/sim/model.h"

#include <stdlib.h>
#include <string.h>

#define WATCHDOG_NS NS_PER_S
#define DIN_SETUP_NS 4
#define DIN_HOLD_NS 8
#define LE_HIGH_NS 20

/* Light that repeats faster than this looks steady. */
#define EYE_NS (50 * NS_PER_MS)

#define NO_ROW (-1)

/* The selector guide. */
static const struct type {
	const char *name;
	unsigned int ports;
	bool finds_faults, has_watchdog;
} types[] = {
	{ "max6968", 8, false, false },	 { "max6977", 8, true, false },
	{ "max6978", 8, true, true },	 { "max6970", 8, false, false },
	{ "max6981", 8, true, false },	 { "max6980", 8, true, true },
	{ "max6969", 16, false, false }, { "max6984", 16, true, false },
	{ "max6979", 16, true, true },	 { "max6971", 16, false, false },
	{ "max6982", 16, true, false },	 { "max6983", 16, true, true },
};

/* In nanoseconds. */
static const struct timing {
	unsigned int clk_period, clk_pulse, le_setup, dout_delay;
} timing_5v = { 40, 19, 10, 32 }, timing_3v3 = { 52, 24, 15, 48 };

struct chip {
	uint16_t shift, latch;
	bool unplugged;
};

struct board {
	struct model model;
	const struct chain_config *config;
	const struct model_faults *faults;
	const struct type *type;
	const struct timing *timing;
	unsigned int fault_bits, faults_seen;

	uint32_t din, clk, le, oe, dout, row_enable, row_lines, idle;
	uint32_t levels;
	/* When each last happened, or NEVER. */
	uint64_t din_ns, clk_rise_ns, clk_fall_ns, le_rise_ns, activity_ns;
	size_t clocks_since_latch;
	bool dout_before_edge;

	bool oe_is_pwm;
	uint64_t pwm_start_ns;
	uint32_t pwm_period_ns, pwm_high_ns;

	int row; /* the one that can conduct now */
	int last_row;
	uint64_t last_row_end_ns;

	/* A cycle runs from one lighting of the first row to the next. */
	uint64_t summed_ns, cycle_start_ns, cycle_ns, earlier_cycle_ns;
	float *lit_ns, *last_lit_ns; /* of each LED, in this cycle and the last */

	struct chip chips[];
};

static size_t row_leds(const struct board *board)
{
	return (size_t)board->config->chips * board->type->ports;
}

static bool too_soon(uint64_t ns, uint64_t since_ns, uint64_t least_ns)
{
	return since_ns != NEVER && ns - since_ns < least_ns;
}

static void destroy(struct model *model)
{
	struct board *board = container_of(model, struct board, model);

	free(board->lit_ns);
	free(board->last_lit_ns);
	free(board);
}

static void find_pins(struct board *board, const struct wiring *wiring)
{
	board->din = wiring_bit(wiring, "din");
	board->clk = wiring_bit(wiring, "clk");
	board->le = wiring_bit(wiring, "le");
	board->oe = wiring_bit(wiring, "oe");
	board->dout = wiring_bit(wiring, "dout");
	board->row_enable = wiring_bit(wiring, "row_enable");
	board->row_lines = wiring_bit(wiring, "row0") * (BIT(board->config->max6978.row_lines) - 1);
	board->oe_is_pwm = wiring_bits_of_kind(wiring, PIN_PWM);
	board->idle = board->levels = wiring_idle_levels(wiring);
}

/* The row that has power while the outputs are enabled. Sets *clash if there are several. */
static int conducting_row(const struct board *board, bool *clash)
{
	uint32_t active = board->levels ^ board->idle, lines = active & board->row_lines;
	unsigned int rows = board->config->scan;

	if (board->row_enable && !(active & board->row_enable))
		return NO_ROW;
	if (!board->oe_is_pwm && board->levels & board->oe)
		return NO_ROW;
	if (!board->row_lines)
		return 0;
	lines >>= __builtin_ctz(board->row_lines);
	if (board->config->max6978.row_lines < rows)
		return lines < rows ? (int)lines : NO_ROW;
	*clash = lines & (lines - 1);
	return lines ? __builtin_ctz(lines) : NO_ROW;
}

static struct model *create(const struct chain_config *config, const struct wiring *wiring,
			    const struct model_faults *faults)
{
	const struct type *type = types;
	struct board *board;
	bool clash;

	while (strcmp(type->name, config->part->name) != 0) {
		if (++type == types + ARRAY_SIZE(types))
			return NULL;
	}
	board = calloc(1, sizeof(*board) + config->chips * sizeof(struct chip));
	if (!board)
		return NULL;
	board->model.ops = &max6978_model;
	board->config = config;
	board->faults = faults;
	board->type = type;
	board->timing = config->electrical.supply_v >= 4.5 ? &timing_5v : &timing_3v3;
	board->fault_bits = type->ports == 8 ? BIT(6) | BIT(5) : BIT(14) | BIT(13);
	if (config->max6978.fault_bits != SETTING_UNSET)
		board->fault_bits = config->max6978.fault_bits;
	find_pins(board, wiring);
	board->din_ns = board->clk_rise_ns = board->clk_fall_ns = board->le_rise_ns = NEVER;
	board->activity_ns = board->last_row_end_ns = board->cycle_start_ns = NEVER;
	board->pwm_period_ns = board->pwm_high_ns = 1;
	board->row = conducting_row(board, &clash);
	board->lit_ns = calloc(config->scan * row_leds(board), sizeof(float));
	board->last_lit_ns = calloc(config->scan * row_leds(board), sizeof(float));
	if (!board->lit_ns || !board->last_lit_ns) {
		destroy(&board->model);
		return NULL;
	}
	return &board->model;
}

/* Light */

/* Adds an amount to each LED that is switched on now. */
static void add_light(const struct board *board, float *leds, float amount)
{
	if (board->row == NO_ROW)
		return;
	leds += board->row * row_leds(board);
	for (size_t i = 0; i < board->config->chips; i++, leds += board->type->ports) {
		for (unsigned int on = board->chips[i].latch; on; on &= on - 1)
			leds[__builtin_ctz(on)] += amount;
	}
}

static float pwm_duty(const struct board *board)
{
	return board->oe_is_pwm ? 1 - (float)board->pwm_high_ns / board->pwm_period_ns : 1;
}

/* Goes before anything that changes the light. */
static void sum_light(struct board *board, uint64_t ns)
{
	add_light(board, board->lit_ns, (float)(ns - board->summed_ns) * pwm_duty(board));
	board->summed_ns = ns;
}

static void start_cycle(struct board *board, uint64_t ns)
{
	float *spare = board->last_lit_ns;

	board->earlier_cycle_ns = board->cycle_ns;
	board->cycle_ns =
		too_soon(ns, board->cycle_start_ns, EYE_NS) ? ns - board->cycle_start_ns : 0;
	board->cycle_start_ns = ns;
	board->last_lit_ns = board->lit_ns;
	board->lit_ns = memset(spare, 0, board->config->scan * row_leds(board) * sizeof(float));
}

static void switch_rows(struct board *board, uint64_t ns, uint32_t changed)
{
	const struct max6978_config *wired = &board->config->max6978;
	bool clash = false;
	int row = conducting_row(board, &clash);

	if (clash)
		model_violation(&board->model, "two rows were on at once");
	else if (changed & board->row_lines && wired->row_lines < board->config->scan &&
		 (row != NO_ROW || board->row != NO_ROW))
		model_violation(&board->model, "the row address changed while the LEDs were lit");
	if (row == board->row)
		return;
	sum_light(board, ns);
	if (board->row != NO_ROW) {
		board->last_row = board->row;
		board->last_row_end_ns = ns;
	}
	if (row != NO_ROW && row != board->last_row &&
	    too_soon(ns, board->last_row_end_ns, wired->black_ns))
		model_violation(&board->model, "a row came on before the last had time to go off");
	if (row == 0)
		start_cycle(board, ns);
	board->row = row;
}

/* The chips */

static bool top_bit(const struct board *board, const struct chip *chip)
{
	return chip->unplugged || (chip->shift >> (board->type->ports - 1) & 1);
}

static void copy_to_latches(struct board *board, uint64_t ns)
{
	sum_light(board, ns);
	for (size_t i = 0; i < board->config->chips; i++)
		board->chips[i].latch = board->chips[i].shift;
}

static void run_watchdog(struct board *board, uint64_t ns)
{
	if (!board->type->has_watchdog || board->activity_ns == NEVER ||
	    ns - board->activity_ns < WATCHDOG_NS)
		return;
	sum_light(board, MAX(board->activity_ns + WATCHDOG_NS, board->summed_ns));
	for (size_t i = 0; i < board->config->chips; i++)
		board->chips[i].latch = 0;
	board->activity_ns = NEVER;
	board->model.watchdog_trips++;
}

/* What has happened by itself since the last call. A chip comes back fresh from reset. */
static void catch_up(struct board *board, uint64_t ns)
{
	unsigned int changes = atomic_load(&board->faults->changes);

	run_watchdog(board, ns);
	if (changes == board->faults_seen)
		return;
	board->faults_seen = changes;
	sum_light(board, ns);
	for (size_t i = 0; i < board->config->chips; i++) {
		if (atomic_load(&board->faults->unplugged[i]))
			board->chips[i] = (struct chip){ .unplugged = true };
		else
			board->chips[i].unplugged = false;
	}
}

static void clk_rises(struct board *board, uint64_t ns)
{
	bool bit = board->levels & board->din;

	if (too_soon(ns, board->din_ns, DIN_SETUP_NS))
		model_violation(&board->model, "DIN changed too shortly before CLK rose");
	if (too_soon(ns, board->clk_fall_ns, board->timing->clk_pulse))
		model_violation(&board->model, "CLK was low too briefly");
	else if (too_soon(ns, board->clk_rise_ns, board->timing->clk_period))
		model_violation(&board->model, "CLK ran too fast");
	board->clk_rise_ns = ns;
	board->clocks_since_latch++;

	for (size_t i = 0; i < board->config->chips; i++) {
		struct chip *chip = &board->chips[i];
		bool out = top_bit(board, chip);

		if (!chip->unplugged)
			chip->shift = (chip->shift << 1 | bit) & (BIT(board->type->ports) - 1);
		bit = out;
	}
	board->dout_before_edge = bit;
	if (board->levels & board->le) {
		model_violation(&board->model, "CLK rose while LE was high, so shifting showed");
		copy_to_latches(board, ns);
	}
}

static bool has_open_output(const struct board *board, uint64_t ns, size_t chip)
{
	bool disabled = board->oe_is_pwm &&
			(ns - board->pwm_start_ns) % board->pwm_period_ns < board->pwm_high_ns;
	const atomic_bool *open = board->faults->open_leds + chip * board->type->ports;

	if (board->row == NO_ROW || disabled)
		return board->chips[chip].latch;
	open += board->row * row_leds(board);
	for (unsigned int on = board->chips[chip].latch; on; on &= on - 1) {
		if (atomic_load(&open[__builtin_ctz(on)]))
			return true;
	}
	return false;
}

static void le_rises(struct board *board, uint64_t ns)
{
	if (too_soon(ns, board->clk_rise_ns, board->timing->le_setup))
		model_violation(&board->model, "LE rose too shortly after CLK");
	if (board->clocks_since_latch < row_leds(board))
		model_violation(&board->model, "LE rose before the whole chain was reloaded");
	board->le_rise_ns = ns;
	board->clocks_since_latch = 0;

	copy_to_latches(board, ns);
	for (size_t i = 0; board->type->finds_faults && i < board->config->chips; i++) {
		board->chips[i].shift &= ~board->fault_bits;
		if (has_open_output(board, ns, i))
			board->chips[i].shift |= board->fault_bits;
	}
}

static void drive(struct model *model, uint64_t ns, uint32_t levels)
{
	struct board *board = container_of(model, struct board, model);
	uint32_t changed = levels ^ board->levels, rose = changed & levels,
		 fell = changed & ~levels;

	catch_up(board, ns);
	board->levels = levels;
	if (changed & (board->din | board->clk | board->le))
		board->activity_ns = ns;
	if (changed & (board->oe | board->row_enable | board->row_lines))
		switch_rows(board, ns, changed);
	if (changed & board->din) {
		if (too_soon(ns, board->clk_rise_ns, DIN_HOLD_NS))
			model_violation(model, "DIN changed too shortly after CLK rose");
		board->din_ns = ns;
	}
	if (fell & board->clk) {
		if (too_soon(ns, board->clk_rise_ns, board->timing->clk_pulse))
			model_violation(model, "CLK was high too briefly");
		board->clk_fall_ns = ns;
	}
	if (fell & board->le && too_soon(ns, board->le_rise_ns, LE_HIGH_NS))
		model_violation(model, "LE was high too briefly");
	if (rose & board->clk)
		clk_rises(board, ns);
	if (rose & board->le)
		le_rises(board, ns);
}

static uint32_t sense(struct model *model, uint64_t ns)
{
	struct board *board = container_of(model, struct board, model);

	catch_up(board, ns);
	if (too_soon(ns, board->clk_rise_ns, board->timing->dout_delay))
		return board->dout_before_edge ? board->dout : 0;
	return top_bit(board, &board->chips[board->config->chips - 1]) ? board->dout : 0;
}

static void pwm(struct model *model, uint64_t ns, uint32_t period_ns, uint32_t high_ns)
{
	struct board *board = container_of(model, struct board, model);

	catch_up(board, ns);
	sum_light(board, ns);
	board->pwm_start_ns = ns;
	board->pwm_period_ns = period_ns;
	board->pwm_high_ns = high_ns;
}

/* The last cycle's average while cycles go on, and otherwise what is lit now. */
static void observe(struct model *model, uint64_t ns, float *light)
{
	struct board *board = container_of(model, struct board, model);
	size_t leds = board->config->scan * row_leds(board);

	catch_up(board, ns);
	if (too_soon(ns, board->cycle_start_ns,
		     2 * MIN(board->cycle_ns, board->earlier_cycle_ns))) {
		float scale = (float)board->config->scan / (float)board->cycle_ns;

		for (size_t led = 0; led < leds; led++)
			light[led] = MIN(board->last_lit_ns[led] * scale, 1);
	} else {
		memset(light, 0, leds * sizeof(*light));
		add_light(board, light, pwm_duty(board));
	}
	for (size_t led = 0; led < leds; led++) {
		if (atomic_load(&board->faults->open_leds[led]))
			light[led] = 0;
	}
}

const struct model_ops max6978_model = {
	.create = create,
	.destroy = destroy,
	.drive = drive,
	.sense = sense,
	.pwm = pwm,
	.observe = observe,
};
