// SPDX-License-Identifier: MIT
#include "lib/chip/max6978/link.h"

#include <string.h>

/* D6 and D5. On parts with 16 outputs, the same bits of the upper byte are assumed. */
#define FAULT_BITS 0x60

static const char broken[] =
	"the link is broken: nothing sent to DIN comes back on DOUT; check the power, the cables between the chips and the DOUT wire";
static const char too_short[] =
	"the link has fewer chips than configured; look for a bypassed module, or correct chips";
static const char too_long[] = "the link has more chips than configured; correct chips or part";
static const char corrupt[] =
	"the link changes the data; check the cables, the level shifter, part and fault_bits, or lower clk_hz";

static size_t chip_size(const struct chain_config *config)
{
	return config->part->outputs / 8;
}

static unsigned int get_chip(const struct chain_config *config, const uint8_t *leds, size_t chip)
{
	return chip_size(config) == 1 ? leds[chip] : leds[2 * chip] | leds[2 * chip + 1] << 8;
}

static void flip_chip(const struct chain_config *config, uint8_t *leds, size_t chip,
		      unsigned int bits)
{
	for (size_t i = 0; i < chip_size(config); i++)
		leds[chip * chip_size(config) + i] ^= bits >> 8 * i;
}

/* The last LED of the farthest chip goes first, so the wire has a row's bytes backwards. */
static void copy_backwards(uint8_t *to, const uint8_t *from, size_t size)
{
	for (size_t i = 0; i < size; i++)
		to[i] = from[size - 1 - i];
}

static unsigned int fault_bits(const struct chain_config *config)
{
	if (!config->part->detects_open_leds)
		return 0;
	if (config->max6978.fault_bits != SETTING_UNSET)
		return config->max6978.fault_bits;
	return FAULT_BITS << (config->part->outputs - 8);
}

void max6978_link_reset(struct max6978_link *link, struct chain_report *report)
{
	link->content = MAX6978_UNKNOWN;
	report->trouble = NULL;
	report->max6978.detected_chips = SETTING_UNSET;
	memset(report->chips, CHIP_UNKNOWN, sizeof(report->chips));
}

static bool came_back_whole(const struct max6978_link *link, const struct chain_config *config,
			    const uint8_t *returned)
{
	unsigned int faults = link->content == MAX6978_SHIFTED ? 0 : fault_bits(config);

	for (size_t chip = 0; link->content != MAX6978_UNKNOWN && chip < config->chips; chip++) {
		unsigned int word = get_chip(config, returned, chip);

		if ((word ^ get_chip(config, link->sent, chip)) & ~faults)
			return false;
		if ((word & faults) && (word & faults) != faults)
			return false;
	}
	return true;
}

/* The marker comes out after as many bytes as the chain holds. */
static unsigned int count_chips(const struct max6978_link *link, const struct chain_config *config,
				size_t length)
{
	size_t step = chip_size(config);

	if (memcmp(link->in + max6978_row_size(config), link->out, MAX6978_MARKER_SIZE) == 0)
		return config->chips;
	for (size_t at = 0; at + MAX6978_MARKER_SIZE <= length; at += step) {
		if (memcmp(link->in + at, link->out, MAX6978_MARKER_SIZE) == 0)
			return at / step;
	}
	return SETTING_UNSET;
}

static const char *length_trouble(const struct chain_config *config, unsigned int chips)
{
	if (chips == config->chips)
		return NULL;
	if (chips == SETTING_UNSET)
		return broken;
	return chips < config->chips ? too_short : too_long;
}

/* A chip reports only that one of its lit LEDs is open, so doubt outlasts a change of picture. */
static void note_faults(struct max6978_link *link, const struct chain_config *config,
			struct chain_report *report, const uint8_t *returned)
{
	size_t start = link->row * max6978_row_size(config);
	uint8_t *suspects = link->suspects + start, *open = report->pixel_test.open + start;

	for (size_t chip = 0; chip < config->chips; chip++) {
		unsigned int lit = get_chip(config, link->sent, chip);
		unsigned int lit_suspects = get_chip(config, suspects, chip) & lit;

		if (!(get_chip(config, returned, chip) & fault_bits(config))) {
			flip_chip(config, suspects, chip, lit_suspects);
			flip_chip(config, open, chip, get_chip(config, open, chip) & lit);
		} else if (!lit_suspects) {
			flip_chip(config, suspects, chip, lit);
		}
	}
	link->has_tested = true;
}

static enum chip_health health(const struct max6978_link *link, const struct chain_config *config,
			       const struct chain_report *report, size_t chip)
{
	if (report->trouble)
		return chip >= report->max6978.detected_chips ? CHIP_MISSING : CHIP_UNKNOWN;
	if (!link->has_tested)
		return CHIP_UNKNOWN;
	for (size_t row = 0; row < config->scan; row++) {
		if (get_chip(config, link->suspects, row * config->chips + chip))
			return CHIP_OPEN_LED;
	}
	return CHIP_OK;
}

/* Only a probe can clear the link, or make fault bits believable. */
static void judge(struct max6978_link *link, const struct chain_config *config,
		  struct chain_report *report, size_t length, bool probed)
{
	uint8_t returned[MAX6978_MAX_ROW_SIZE] = { 0 };

	copy_backwards(returned, link->in, max6978_row_size(config));
	if (probed) {
		report->max6978.detected_chips = count_chips(link, config, length);
		report->trouble = length_trouble(config, report->max6978.detected_chips);
	}
	if (!report->trouble && !came_back_whole(link, config, returned))
		report->trouble = corrupt;
	if (!probed && !report->trouble)
		return;
	if (!report->trouble && link->content == MAX6978_TESTED && fault_bits(config))
		note_faults(link, config, report, returned);
	for (size_t chip = 0; chip < config->chips; chip++)
		report->chips[chip] = health(link, config, report, chip);
}

/* Each differs from the last, which a chain that is too long still holds. */
static size_t put_marker(struct max6978_link *link, size_t padding)
{
	link->markers++;
	link->out[0] = 0xAC;
	link->out[1] = 0x53;
	link->out[2] = link->markers;
	link->out[3] = ~link->markers;
	memset(link->out + MAX6978_MARKER_SIZE, 0, padding);
	return MAX6978_MARKER_SIZE + padding;
}

void max6978_link_load(struct max6978_link *link, struct max6978_port *port,
		       struct chain_report *report, const uint8_t *leds, unsigned int row,
		       bool probe)
{
	const struct chain_config *config = port->config;
	size_t size = max6978_row_size(config), start = 0;

	probe = port->dout && (probe || link->content == MAX6978_TESTED);
	if (probe)
		start = put_marker(link,
				   report->trouble ? MAX6978_EXTRA_CHIPS * chip_size(config) : 0);
	if (leds)
		copy_backwards(link->out + start, leds, size);
	else
		memset(link->out + start, 0, size);

	max6978_port_shift(port, link->out, link->in, start + size);
	if (port->dout && !port->error)
		judge(link, config, report, start + size, probe);

	copy_backwards(link->sent, link->out + start, size);
	link->row = row;
	link->content = MAX6978_SHIFTED;
}

void max6978_link_latch(struct max6978_link *link, struct max6978_port *port)
{
	link->content = max6978_port_conducts(port) ? MAX6978_TESTED : MAX6978_LATCHED;
	max6978_port_latch(port);
}
