// SPDX-License-Identifier: MIT
/*
 * Clocks a MY9268 chain. A row slot is
 *
 *   address, GCK low | row on | the lit cycles | GCK high | row off | more bits, a latch
 *
 * so it begins and ends inside the black cycle, and so does every step. That is the only place
 * where a board whose rows cannot be turned off is dark.
 */
#include "lib/bus/wave.h"
#include "lib/chip/my9268/my9268.h"

#include <string.h>

#define STEP_NS (100 * NS_PER_US)
#define INSTRUCTION_CLOCKS 4

#define COMMAND_SCAN_SHIFT 10
#define COMMAND_GHOST_ABATEMENT BIT(9)
#define COMMAND_256_SEGMENTS BIT(8)

/* A load is the command and then each scan: blocks of bits, with a latch after each. */
struct load {
	const struct my9268_frame *frame; /* NULL for darkness */
	bool is_new;
	unsigned int blocks_left;
	unsigned int sent; /* bits of the current block */
	unsigned int gain;
};

struct player {
	struct chain *chain;
	struct my9268_plan plan;

	uint32_t idle, dck, lat, gck;
	struct {
		uint32_t off, on; /* all pins, with this row addressed */
	} rows[MY9268_MAX_SCAN];

	bool started;
	int error;	   /* the first, after which the bus is left alone */
	uint32_t rest;	   /* the levels between slots */
	unsigned int slot; /* the next; plan.slots between frames */
	struct load load;
	/* Instructions until the newest frame has been shown whole. */
	unsigned int instructions_to_settle;

	/* What the bus usually takes, over what the plan allows; 0 until it is known. */
	double pace;
	unsigned int dark_bits; /* shifted in black cycles during this step */

	/* The command over and over, so that a wave can start at any of its bits. */
	uint16_t command[MY9268_MAX_LIT_CYCLES + MY9268_WORD_BITS];
};

size_t my9268_state_size(const struct chain_config *config)
{
	return sizeof(struct player);
}

static void put(struct player *player, uint32_t levels, uint32_t hold_ns)
{
	struct bus *bus = player->chain->bus;

	if (player->error)
		return;
	player->error = bus->ops->set(bus, levels);
	bus->ops->wait(bus, hold_ns);
}

static void play(struct player *player, const struct wave *wave)
{
	if (!player->error)
		player->error = wave_play(wave, player->chain->bus);
}

/* With no clocks this is a latch. */
static void pulse_lat(struct player *player, unsigned int clocks)
{
	uint32_t rest = player->rest, hold_ns = player->plan.hold_ns;

	put(player, rest | player->lat, hold_ns);
	while (clocks--) {
		put(player, rest | player->lat | player->dck, hold_ns);
		put(player, rest | player->lat, hold_ns);
	}
	put(player, rest, hold_ns);
}

static void spell_command(struct player *player, unsigned int gain)
{
	const struct chain_config *config = &player->chain->config;
	unsigned int word = __builtin_ctz(config->scan) << COMMAND_SCAN_SHIFT | gain;

	if (config->my9268.ghost_abatement)
		word |= COMMAND_GHOST_ABATEMENT;
	if (config->my9268.segments == 256)
		word |= COMMAND_256_SEGMENTS;
	for (size_t i = 0; i < MY9268_WORD_BITS; i++)
		player->command[i] = word << i & 0x8000 ? BIT(config->lanes) - 1 : 0;
	for (size_t i = MY9268_WORD_BITS; i < ARRAY_SIZE(player->command); i += MY9268_WORD_BITS)
		memcpy(&player->command[i], player->command, MY9268_WORD_BITS * sizeof(uint16_t));
}

static void begin_load(struct player *player, const struct my9268_frame *frame, bool is_new)
{
	player->load = (struct load){
		.frame = frame,
		.is_new = is_new,
		.blocks_left = 1 + player->chain->config.scan,
		.gain = frame ? frame->gain : 0,
	};
	spell_command(player, player->load.gain);
}

static void load_newest(struct player *player)
{
	bool is_new = chain_has_new_frame(player->chain);
	const struct my9268_frame *frame = chain_take_frame(player->chain);

	/* One may have arrived between those two calls. */
	is_new |= player->load.frame && frame != player->load.frame;
	begin_load(player, frame, is_new);
	if (is_new || !player->started)
		player->instructions_to_settle = 2;
}

static bool is_loading_command(const struct player *player)
{
	return player->load.blocks_left > player->chain->config.scan;
}

static unsigned int bits_to_latch(const struct player *player)
{
	if (player->load.blocks_left == 0)
		return 0;
	return (is_loading_command(player) ? player->plan.command_bits : player->plan.scan_bits) -
	       player->load.sent;
}

/* Makes a wave that carries the next bits of the current block, no more than a slot can. */
static struct wave carry_bits(struct player *player, unsigned int most)
{
	static const uint16_t darkness[MY9268_MAX_LIT_CYCLES];
	struct load *load = &player->load;
	size_t row = player->chain->config.scan - load->blocks_left;
	struct wave wave = {
		.strobe = player->dck,
		.data = darkness,
		.words = MIN(MIN(most, player->plan.lit_cycles), bits_to_latch(player)),
		.step_ps = player->plan.step_ps,
	};

	if (is_loading_command(player))
		wave.data = &player->command[load->sent % MY9268_WORD_BITS];
	else if (load->frame && wave.words)
		wave.data = &load->frame->words[row * player->plan.scan_bits + load->sent];
	load->sent += wave.words;
	return wave;
}

/* Shifts up to this many bits with GCK still, and latches the block if that completes it. */
static void load_in_black(struct player *player, unsigned int bits)
{
	while (bits && bits_to_latch(player)) {
		struct wave wave = carry_bits(player, bits);

		wave.base = player->rest;
		wave.writes = 2 * wave.words + 1; /* the odd one lowers DCK */
		play(player, &wave);
		bits -= wave.words;
		player->dark_bits += wave.words;
	}
	if (player->load.blocks_left && !bits_to_latch(player)) {
		pulse_lat(player, 0);
		player->load.blocks_left--;
		player->load.sent = 0;
	}
}

static void play_slot(struct player *player)
{
	const struct my9268_plan *plan = &player->plan;
	const struct chain_config *config = &player->chain->config;
	bool black_first = config->my9268.black_cycle == MY9268_BLACK_FIRST;
	bool is_last = player->slot == plan->slots - 1;
	/* Where the black cycle comes first, the one after the last slot is the next frame's. */
	bool opens_black = !(black_first && is_last);
	unsigned int row = player->slot & (config->scan - 1);
	struct wave wave = carry_bits(player, plan->lit_cycles);

	wave.base = player->rows[row].on;
	wave.clock = player->gck;
	wave.writes = 2 * plan->lit_cycles + opens_black;

	if (black_first && player->slot == 0)
		put(player, player->rest | player->gck, MAX(plan->hold_ns, 2 * plan->gap_ns));
	put(player, player->rows[row].off, plan->gap_ns);
	put(player, player->rows[row].on, plan->gap_ns);
	play(player, &wave);
	player->rest = player->rows[row].off | (opens_black ? player->gck : 0);
	put(player, player->rest, plan->gap_ns);

	if (player->load.blocks_left)
		load_in_black(player, plan->slot_bits - plan->lit_cycles);
	if (is_last) {
		player->rest = player->rows[row].off;
		put(player, player->rest, plan->hold_ns);
	}
	player->slot++;
}

static unsigned int slots_in_a_step(const struct player *player)
{
	double slot_ns = player->plan.slot_ns * player->pace;

	return player->pace > 0 && slot_ns < STEP_NS ?
		       STEP_NS / MAX(slot_ns, player->plan.slot_ns) :
		       1;
}

/*
 * Reading the clock for each slot would lengthen the black cycle, so a step is timed as a whole.
 * A slot was late if the step overran by enough to double the light of one row.
 */
static void watch_for_stall(struct player *player, unsigned int slots, uint64_t took_ns)
{
	const struct my9268_plan *plan = &player->plan;
	struct chain_report *report = &player->chain->report;
	double planned_ns = slots * plan->slot_ns + player->dark_bits * (plan->step_ps / 500.0);
	double pace = took_ns / planned_ns, stall_ns;

	if (player->pace == 0)
		player->pace = pace;
	stall_ns = took_ns - planned_ns * player->pace;
	if (stall_ns > plan->slot_ns * player->pace) {
		report->late_slots++;
		report->longest_stall_ns = MAX(report->longest_stall_ns, (uint64_t)stall_ns);
	}
	/* Follow a change of CPU speed, but not one stall. */
	player->pace += (MIN(pace, 1.25 * player->pace) - player->pace) / 8;
}

static uint64_t play_slots(struct player *player)
{
	struct chain *chain = player->chain;
	struct bus *bus = chain->bus;
	unsigned int first = player->slot, scan = chain->config.scan;
	unsigned int slots = MIN(slots_in_a_step(player), player->plan.slots - first);
	uint64_t start_ns = bus->ops->now(bus), end_ns;

	player->dark_bits = 0;
	for (unsigned int i = 0; i < slots; i++) {
		if (player->slot == player->plan.load_slot)
			load_newest(player);
		play_slot(player);
	}
	if (player->slot == player->plan.slots && chain->config.my9268.load_in_dark)
		load_newest(player);
	end_ns = bus->ops->now(bus);
	if (player->error)
		return end_ns;

	watch_for_stall(player, slots, end_ns - start_ns);
	chain->report.gck_cycles += slots * (player->plan.lit_cycles + 1);
	for (unsigned int passes = (first % scan + slots) / scan; passes > 0; passes--)
		chain_count_refresh(chain, end_ns);
	return end_ns;
}

static void show_load(struct player *player)
{
	struct chain_report *report = &player->chain->report;

	pulse_lat(player, INSTRUCTION_CLOCKS);
	if (player->error)
		return;
	report->frames += player->load.is_new;
	report->my9268.gain = player->load.gain;
	if (player->instructions_to_settle)
		player->instructions_to_settle--;
	player->slot = 0;
}

/* The instruction resets the chips' counters, wherever they were. */
static void restart(struct player *player)
{
	player->error = 0;
	player->rest = player->idle;
	player->slot = player->plan.slots;
	put(player, player->rest, player->plan.hold_ns);
	pulse_lat(player, INSTRUCTION_CLOCKS);
}

void my9268_attach(struct chain *chain)
{
	const struct my9268_config *own = &chain->config.my9268;
	const struct wiring *wiring = &chain->wiring;
	struct player *player = chain->state;
	uint32_t row0 = wiring_bit(wiring, "row0"), enable = wiring_bit(wiring, "row_enable");
	bool one_hot = own->row_count == chain->config.scan;

	*player = (struct player){
		.chain = chain,
		.idle = wiring_idle_levels(wiring),
		.dck = wiring_bit(wiring, "dck"),
		.lat = wiring_bit(wiring, "lat"),
		.gck = wiring_bit(wiring, "gck"),
	};
	my9268_plan(&chain->config, own->gck_hz, &player->plan);
	for (unsigned int row = 0; row < chain->config.scan; row++) {
		player->rows[row].off = player->idle ^ (one_hot ? 0 : row0 * row);
		player->rows[row].on = player->rows[row].off ^ enable ^ (one_hot ? row0 << row : 0);
	}
}

int my9268_step(struct chain *chain, uint64_t *due_ns)
{
	struct player *player = chain->state;

	if (!player->started) {
		restart(player);
		load_newest(player);
		player->started = true;
	}
	if (player->slot < player->plan.slots) {
		*due_ns = play_slots(player);
		return player->error;
	}

	if (player->load.blocks_left)
		load_in_black(player, slots_in_a_step(player) * player->plan.lit_cycles);
	else
		show_load(player);
	*due_ns = chain->bus->ops->now(chain->bus);
	return player->error;
}

int my9268_darken(struct chain *chain)
{
	struct player *player = chain->state;

	/* This alone darkens a board that can turn its rows off. */
	restart(player);
	begin_load(player, NULL, false);
	while (player->load.blocks_left)
		load_in_black(player, player->plan.scan_bits);
	pulse_lat(player, INSTRUCTION_CLOCKS);
	/* In case the outputs change only on GCK. */
	put(player, player->rest | player->gck, player->plan.hold_ns);
	put(player, player->rest, player->plan.hold_ns);
	player->started = false;
	return player->error;
}

bool my9268_is_settled(const struct chain *chain)
{
	const struct player *player = chain->state;

	return player->started && !player->instructions_to_settle && !chain_has_new_frame(chain);
}
