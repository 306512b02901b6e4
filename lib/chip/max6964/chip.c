// SPDX-License-Identifier: MIT
/*
 * An output has a phase bit and a 4-bit code, in different registers. Code 15 is static: off
 * with the bit high, fully on with it low. Any other code gives a duty of (code + 1) / 16 x
 * master / 15 with the bit low, and the complement with it high.
 *
 * So turning a bit over always passes through a duty of a half or more. At full brightness the
 * levels 0 to 15 all have it high, and nothing flashes. The master can dim only with it low;
 * there the bit and the code go out back to back, which leaves the wrong duty for one short write.
 */
#include "lib/chip/max6964/chip.h"

#include <string.h>

#define REG_MASTER 0x0e
#define REG_CONFIG 0x0f
#define REG_CODES 0x10

#define CONFIG_BLINK_ENABLE BIT(0)
#define CONFIG_BLINK_FLIP BIT(1)
#define CONFIG_GLOBAL BIT(2)
#define CONFIG_LAST_HIGH(phase) BIT(4 + (phase))
#define CONFIG_BLINK_STATUS BIT(6)

#define CODE_STATIC 0xf

/* The bytes in a phase, and in user RAM. The groups' addresses follow from it (Table 2). */
static unsigned int width(const struct max6964_chip *chip)
{
	return max6964_ram_size(chip->config);
}

/* The outputs that have a place in the phase and code registers: all but the last. */
static unsigned int ports(const struct max6964_chip *chip)
{
	return 8 * width(chip);
}

static unsigned int phase_register(const struct max6964_chip *chip, unsigned int phase)
{
	return 8 * phase + width(chip);
}

static unsigned int ram_register(const struct max6964_chip *chip)
{
	return 3 * width(chip);
}

static void set_output(struct max6964_image *image, unsigned int output, unsigned int level,
		       bool high)
{
	image->codes[output] = high ? CODE_STATIC - level : level - 1;
	for (unsigned int phase = 0; phase < 2; phase++)
		image->high[phase] = (image->high[phase] & ~BIT(output)) | (high ? BIT(output) : 0);
}

/* An output that blinks counts as off. */
static unsigned int level_of(const struct max6964_image *image, unsigned int output)
{
	bool high = (image->high[0] | image->high[1]) & BIT(output);

	return high ? CODE_STATIC - image->codes[output] : image->codes[output] + 1;
}

void max6964_image_init(struct max6964_image *image, unsigned int master)
{
	*image = (struct max6964_image){ .master = master, .high = { UINT32_MAX, UINT32_MAX } };
	memset(image->codes, CODE_STATIC, sizeof(image->codes));
}

void max6964_image_set(struct max6964_image *image, unsigned int output, unsigned int level)
{
	bool undimmed = image->master == MAX6964_FULL_MASTER;

	set_output(image, output, level, level == 0 || (undimmed && level < MAX6964_FULL_LEVEL));
}

static void pack(const struct max6964_chip *chip, const struct max6964_image *image,
		 uint8_t *registers)
{
	bool global = chip->config->max6964.global_intensity;
	unsigned int last = ports(chip);

	memcpy(&registers[ram_register(chip)], image->ram, width(chip));
	registers[REG_MASTER] = image->master << 4 | image->codes[last];
	registers[REG_CONFIG] = (image->blinks ? CONFIG_BLINK_ENABLE : 0) |
				(image->flipped ? CONFIG_BLINK_FLIP : 0) |
				(global ? CONFIG_GLOBAL : 0);
	for (unsigned int phase = 0; phase < 2; phase++) {
		for (unsigned int i = 0; i < width(chip); i++)
			registers[phase_register(chip, phase) + i] = image->high[phase] >> 8 * i;
		if (image->high[phase] & BIT(last))
			registers[REG_CONFIG] |= CONFIG_LAST_HIGH(phase);
	}
	for (unsigned int i = 0; i < last; i += 2)
		registers[REG_CODES + i / 2] =
			global ? 0xff : image->codes[i + 1] << 4 | image->codes[i];
}

static bool holds(const struct max6964_chip *chip, const uint8_t *registers, unsigned int reg)
{
	return (chip->known & BIT(reg)) && chip->shadow[reg] == registers[reg];
}

/* Writes each run of changed registers. Auto-increment does not leave a group. */
static int write_group(struct max6964_chip *chip, const uint8_t *registers, unsigned int first,
		       unsigned int count)
{
	for (unsigned int reg = first; reg < first + count; reg++) {
		unsigned int length = 0;
		uint32_t run;
		int ret;

		while (reg + length < first + count && !holds(chip, registers, reg + length))
			length++;
		if (!length)
			continue;
		run = (BIT(length) - 1) << reg;
		/* A write that fails may still have reached some of them. */
		chip->known &= ~run;
		ret = chip->bus->ops->i2c_write(chip->bus, chip->address, reg, &registers[reg],
						length);
		if (ret < 0)
			return ret;
		memcpy(&chip->shadow[reg], &registers[reg], length);
		chip->known |= run;
		reg += length;
	}
	return 0;
}

/* Writes what differs, user RAM apart. Phase 1 is left alone until blinking needs it. */
static int commit(struct max6964_chip *chip, const struct max6964_image *image)
{
	const struct {
		unsigned int first, count;
	} groups[] = {
		{ phase_register(chip, 0), width(chip) },
		{ phase_register(chip, 1), image->blinks ? width(chip) : 0 },
		{ REG_MASTER, 1 },
		{ REG_CONFIG, 1 },
		{ REG_CODES, ports(chip) / 2 },
	};
	uint8_t registers[MAX6964_REGISTERS] = { 0 };

	pack(chip, image, registers);
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
		int ret = write_group(chip, registers, groups[i].first, groups[i].count);

		if (ret < 0)
			return ret;
	}
	chip->image = *image;
	return 0;
}

static int write_ram(struct max6964_chip *chip, const struct max6964_image *image)
{
	uint8_t registers[MAX6964_REGISTERS] = { 0 };

	pack(chip, image, registers);
	return write_group(chip, registers, ram_register(chip), width(chip));
}

/*
 * Changes the outputs that share a code register, if one must turn its phase bit over. The code
 * changes while the bit is high, so that no output is ever fully on by accident.
 */
static int turn_over(struct max6964_chip *chip, const struct max6964_image *image,
		     unsigned int first, unsigned int end)
{
	struct max6964_image next = chip->image;
	uint32_t turning = 0;
	int ret;

	for (unsigned int i = first; i < end; i++) {
		if (next.codes[i] != CODE_STATIC || image->codes[i] != CODE_STATIC)
			turning |= BIT(i);
	}
	turning &= (next.high[0] ^ image->high[0]) | (next.high[1] ^ image->high[1]);
	if (!turning)
		return 0;

	for (unsigned int phase = 0; phase < 2; phase++)
		next.high[phase] |= turning;
	ret = commit(chip, &next);
	if (ret < 0)
		return ret;
	memcpy(&next.codes[first], &image->codes[first], end - first);
	ret = commit(chip, &next);
	if (ret < 0)
		return ret;
	for (unsigned int phase = 0; phase < 2; phase++)
		next.high[phase] &= image->high[phase] | ~turning;
	return commit(chip, &next);
}

/* Changes codes and phase bits only. Static outputs go last and together, as parallel ones must. */
static int move_outputs(struct max6964_chip *chip, const struct max6964_image *image)
{
	unsigned int outputs = chip->config->part->outputs;
	unsigned int sharing = chip->config->max6964.global_intensity ? outputs : 2;
	struct max6964_image next;

	for (unsigned int first = 0; first < outputs; first += sharing) {
		int ret = turn_over(chip, image, first, MIN(first + sharing, outputs));

		if (ret < 0)
			return ret;
	}
	next = chip->image;
	memcpy(next.codes, image->codes, sizeof(next.codes));
	memcpy(next.high, image->high, sizeof(next.high));
	return commit(chip, &next);
}

/* Changes the master while each output has the lower of its two levels, in a form that dims. */
static int move_master(struct max6964_chip *chip, const struct max6964_image *image)
{
	struct max6964_image next = chip->image;
	int ret;

	if (next.master == image->master)
		return 0;
	for (unsigned int i = 0; i < chip->config->part->outputs; i++) {
		unsigned int level = MIN(level_of(&next, i), level_of(image, i));

		set_output(&next, i, level, level == 0);
	}
	ret = move_outputs(chip, &next);
	if (ret < 0)
		return ret;
	next.master = image->master;
	return commit(chip, &next);
}

int max6964_chip_show(struct max6964_chip *chip, const struct max6964_image *image)
{
	struct max6964_image next = chip->image;
	int ret;

	/* Blinking starts and stops while the two phases are alike. */
	next.blinks |= image->blinks;
	if (image->blinks)
		next.flipped = image->flipped;
	ret = commit(chip, &next);
	if (ret == 0)
		ret = move_master(chip, image);
	if (ret == 0)
		ret = move_outputs(chip, image);
	if (ret == 0)
		ret = commit(chip, image);
	return ret < 0 ? ret : write_ram(chip, image);
}

bool max6964_chip_shows(const struct max6964_chip *chip, const struct max6964_image *image)
{
	uint8_t have[MAX6964_REGISTERS] = { 0 }, want[MAX6964_REGISTERS] = { 0 };

	pack(chip, &chip->image, have);
	pack(chip, image, want);
	return memcmp(have, want, sizeof(have)) == 0;
}

int max6964_chip_clear(struct max6964_chip *chip, uint32_t on)
{
	struct max6964_image dark;

	/* Master 0 makes every output static at once, whatever the codes are. */
	max6964_image_init(&dark, 0);
	dark.high[0] = dark.high[1] = ~on;
	chip->known &= (BIT(width(chip)) - 1) << ram_register(chip);
	return commit(chip, &dark);
}

int max6964_chip_load(struct max6964_chip *chip, const struct max6964_image *image)
{
	uint32_t on = 0;
	int ret;

	for (unsigned int i = 0; i < chip->config->part->outputs; i++) {
		if (level_of(image, i) == MAX6964_FULL_LEVEL)
			on |= BIT(i);
	}
	/* The marker goes first, so that a reset during the rest does not go unseen. */
	chip->known = 0;
	ret = write_ram(chip, image);
	if (ret == 0)
		ret = max6964_chip_clear(chip, on);
	return ret < 0 ? ret : max6964_chip_show(chip, image);
}

int max6964_chip_read(struct max6964_chip *chip, struct max6964_reading *reading)
{
	struct bus *bus = chip->bus;
	unsigned int ram = ram_register(chip);
	uint8_t config;
	int ret;

	ret = bus->ops->i2c_read(bus, chip->address, REG_CONFIG, &config, 1);
	if (ret == 0)
		ret = bus->ops->i2c_read(bus, chip->address, ram, reading->ram, width(chip));
	if (ret < 0)
		return ret;
	reading->blink_high = config & CONFIG_BLINK_STATUS;
	reading->was_reset = (chip->known & BIT(ram)) ? reading->ram[0] != chip->shadow[ram] :
							reading->ram[0] == 0xff;
	return 0;
}
