/* SPDX-License-Identifier: MIT */
/*
 * One MAX6964 or MAX6965: its registers, and the order in which to change them. The player's side.
 * Functions that return int give 0 or the bus's negative errno.
 */
#pragma once

#include "lib/bus/bus.h"
#include "lib/chip/config.h"

#define MAX6964_FULL_LEVEL 16 /* levels are sixteenths */
#define MAX6964_FULL_MASTER 15
#define MAX6964_REGISTERS 0x18

/* What the registers mean. */
struct max6964_image {
	uint8_t master;
	uint8_t codes[MAX6964_MAX_OUTPUTS];
	uint32_t high[2]; /* for each blink phase, the outputs that are high in their on-time */
	bool blinks, flipped;
	uint8_t ram[MAX6964_MAX_RAM];
};

struct max6964_chip {
	const struct chain_config *config;
	struct bus *bus;
	uint8_t address;

	struct max6964_image image; /* the last that was written whole */
	uint8_t shadow[MAX6964_REGISTERS];
	uint32_t known; /* the registers that are sure to match the shadow */
};

struct max6964_reading {
	uint8_t ram[MAX6964_MAX_RAM];
	bool blink_high;
	bool was_reset;
};

static inline unsigned int max6964_ram_size(const struct chain_config *config)
{
	return config->part->outputs / 8;
}

/* Every output off. A master of 0 allows only the levels 0 and 16. */
void max6964_image_init(struct max6964_image *image, unsigned int master);
/* Sets an output's level in both phases. The master dims all levels but 16. */
void max6964_image_set(struct max6964_image *image, unsigned int output, unsigned int level);

/* Takes a chip in any state to darkness, but for the static outputs that `on` names. */
int max6964_chip_clear(struct max6964_chip *chip, uint32_t on);
/* Takes a chip in any state to the image. The logic outputs that stay on are not interrupted. */
int max6964_chip_load(struct max6964_chip *chip, const struct max6964_image *image);

/* These need a chip that has been loaded. */
bool max6964_chip_shows(const struct max6964_chip *chip, const struct max6964_image *image);
int max6964_chip_show(struct max6964_chip *chip, const struct max6964_image *image);
int max6964_chip_read(struct max6964_chip *chip, struct max6964_reading *reading);
