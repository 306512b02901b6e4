// SPDX-License-Identifier: MIT
/* MAX6964 and MAX6965 chips on one I2C bus, with their BLINK and RST pins joined. */
#include "lib/sim/model.h"

#include <stdlib.h>

#define ADDRESS_SPACE 0x18
#define LEAST_RESET_NS 1000
#define UNSTATED 0xff /* the datasheet does not say where auto-increment leads */

enum {
	MASTER_AND_GLOBAL = 0x0e,
	CONFIGURATION = 0x0f,
	FIRST_INTENSITY = 0x10,
};

enum {
	FLAG_E = 0x01,
	FLAG_B = 0x02,
	FLAG_G = 0x04,
	FLAG_O0 = 0x10,
	FLAG_O1 = 0x20,
	FLAG_BLINK = 0x40,
};

struct register_map {
	uint8_t phases[2];
	uint8_t next[ADDRESS_SPACE]; /* Table 2; 0 where there is no register */
};

static const struct register_map map_17 = {
	.phases = { 0x02, 0x0a },
	.next = { [0x02] = 0x03,
		  [0x03] = 0x02,
		  [0x06] = 0x07,
		  [0x07] = 0x06,
		  [0x0a] = 0x0b,
		  [0x0b] = 0x0a,
		  [0x0e] = UNSTATED,
		  [0x0f] = UNSTATED,
		  [0x10] = 0x11,
		  [0x11] = 0x12,
		  [0x12] = 0x13,
		  [0x13] = 0x14,
		  [0x14] = 0x15,
		  [0x15] = 0x16,
		  [0x16] = 0x17,
		  [0x17] = 0x10 },
};

static const struct register_map map_9 = {
	.phases = { 0x01, 0x09 },
	.next = { [0x01] = 0x01,
		  [0x03] = 0x03,
		  [0x09] = 0x09,
		  [0x0e] = 0x0e,
		  [0x0f] = 0x0f,
		  [0x10] = 0x11,
		  [0x11] = 0x12,
		  [0x12] = 0x13,
		  [0x13] = 0x10 },
};

struct device {
	uint8_t registers[ADDRESS_SPACE];
	uint8_t pointer;
	bool unplugged;
};

enum expecting {
	EXPECT_START,
	EXPECT_COMMAND,
	EXPECT_WRITE,
	EXPECT_READ,
};

struct board {
	struct model model;
	const struct wiring *wiring;
	const struct model_faults *faults;
	const struct register_map *map;
	unsigned int outputs;
	struct device devices[4];

	bool blink, in_reset;
	uint64_t reset_ns;
	enum expecting expecting;
	struct device *selected; /* NULL if none is listening */
};

static struct board *board_of(struct model *model)
{
	return container_of(model, struct board, model);
}

/* Table 3 */
static void power_up(struct board *board, struct device *device)
{
	for (unsigned int i = 0; i < ADDRESS_SPACE; i++)
		device->registers[i] = 0xff;
	device->registers[MASTER_AND_GLOBAL] = 0x0f;
	device->registers[CONFIGURATION] = 0x34;
	device->pointer = UNSTATED;
	if (board->selected == device)
		board->selected = NULL;
}

static void notice_plugging(struct board *board)
{
	for (unsigned int i = 0; i < board->wiring->address_count; i++) {
		struct device *device = &board->devices[i];

		device->unplugged = atomic_load(&board->faults->unplugged[i]);
		if (device->unplugged)
			power_up(board, device);
	}
}

static struct model *create(const struct chain_config *config, const struct wiring *wiring,
			    const struct model_faults *faults)
{
	struct board *board = calloc(1, sizeof(*board));

	if (!board)
		return NULL;
	board->model.ops = &max6964_model;
	board->wiring = wiring;
	board->faults = faults;
	board->outputs = config->part->outputs;
	board->map = board->outputs == 17 ? &map_17 : &map_9;
	for (size_t i = 0; i < ARRAY_SIZE(board->devices); i++)
		power_up(board, &board->devices[i]);
	return &board->model;
}

static void destroy(struct model *model)
{
	free(board_of(model));
}

/* Where the host has no line, BLINK is tied low and RST high. */
static void drive(struct model *model, uint64_t ns, uint32_t levels)
{
	struct board *board = board_of(model);
	bool in_reset = ~levels & wiring_bit(board->wiring, "rst");

	board->blink = levels & wiring_bit(board->wiring, "blink");
	if (in_reset && !board->in_reset) {
		board->reset_ns = ns;
		for (size_t i = 0; i < ARRAY_SIZE(board->devices); i++)
			power_up(board, &board->devices[i]);
	}
	if (!in_reset && board->in_reset && ns - board->reset_ns < LEAST_RESET_NS)
		model_violation(model, "RST was low for less than 1 us");
	board->in_reset = in_reset;
}

static bool i2c_start(struct model *model, uint64_t ns, uint8_t address_byte)
{
	struct board *board = board_of(model);

	(void)ns;
	notice_plugging(board);
	board->expecting = address_byte & 1 ? EXPECT_READ : EXPECT_COMMAND;
	board->selected = NULL;
	for (unsigned int i = 0; !board->in_reset && i < board->wiring->address_count; i++) {
		if (board->wiring->addresses[i] == address_byte >> 1 &&
		    !board->devices[i].unplugged)
			board->selected = &board->devices[i];
	}
	return board->selected;
}

/* The register that a data byte belongs to, or NULL. Moves the pointer on. */
static uint8_t *next_register(struct board *board)
{
	struct device *device = board->selected;
	uint8_t address = device->pointer;

	if (address >= ADDRESS_SPACE || !board->map->next[address]) {
		model_violation(&board->model, "a data byte had no register to go with");
		return NULL;
	}
	device->pointer = board->map->next[address];
	return &device->registers[address];
}

static bool i2c_write(struct model *model, uint64_t ns, uint8_t byte)
{
	struct board *board = board_of(model);
	uint8_t *target;

	(void)ns;
	if (board->expecting == EXPECT_START || board->expecting == EXPECT_READ) {
		model_violation(model, "a byte was written outside a write transfer");
		return false;
	}
	notice_plugging(board);
	if (!board->selected)
		return false;
	if (board->expecting == EXPECT_COMMAND) {
		board->selected->pointer = byte;
		board->expecting = EXPECT_WRITE;
		return true;
	}
	target = next_register(board);
	if (target)
		*target = byte;
	return true;
}

static uint8_t i2c_read(struct model *model, uint64_t ns)
{
	struct board *board = board_of(model);
	const uint8_t *source;

	(void)ns;
	if (board->expecting != EXPECT_READ) {
		model_violation(model, "a byte was read outside a read transfer");
		return 0xff;
	}
	source = board->selected ? next_register(board) : NULL;
	if (!source)
		return 0xff;
	if (source != &board->selected->registers[CONFIGURATION])
		return *source;
	return (*source & (FLAG_E | FLAG_B | FLAG_G | FLAG_O0 | FLAG_O1)) |
	       (board->blink ? FLAG_BLINK : 0);
}

static void i2c_stop(struct model *model, uint64_t ns)
{
	(void)ns;
	board_of(model)->expecting = EXPECT_START;
}

/* The share of the time for which an output is low: Tables 5 and 9 to 12. */
static float low_time(const struct board *board, const uint8_t *registers, unsigned int output)
{
	uint8_t flags = registers[CONFIGURATION];
	bool phase = (flags & FLAG_E) && (bool)(flags & FLAG_B) != board->blink;
	unsigned int slots = registers[MASTER_AND_GLOBAL] >> 4;
	unsigned int intensity = registers[MASTER_AND_GLOBAL] & 0xf;
	bool bit = flags & (phase ? FLAG_O1 : FLAG_O0);
	unsigned int on_cycles;

	if (output < board->outputs - 1) {
		bit = registers[board->map->phases[phase] + output / 8] >> output % 8 & 1;
		if (!(flags & FLAG_G))
			intensity = registers[FIRST_INTENSITY + output / 2] >> output % 2 * 4 & 0xf;
	}
	on_cycles = slots == 0 || intensity == 0xf ? 240 : slots * (intensity + 1);
	/* Slots that the master shuts count as off-time: the brighter of two readings. */
	return (float)(bit ? 240 - on_cycles : on_cycles) / 240;
}

static void observe(struct model *model, uint64_t ns, float *light)
{
	struct board *board = board_of(model);

	(void)ns;
	notice_plugging(board);
	for (unsigned int led = 0; led < board->wiring->address_count * board->outputs; led++) {
		const struct device *device = &board->devices[led / board->outputs];

		if (atomic_load(&board->faults->open_leds[led]))
			light[led] = 0;
		else
			light[led] = low_time(board, device->registers, led % board->outputs);
	}
}

const struct model_ops max6964_model = {
	.create = create,
	.destroy = destroy,
	.drive = drive,
	.i2c_start = i2c_start,
	.i2c_write = i2c_write,
	.i2c_read = i2c_read,
	.i2c_stop = i2c_stop,
	.observe = observe,
};
