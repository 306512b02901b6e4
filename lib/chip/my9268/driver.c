// SPDX-License-Identifier: MIT
/* The MY9268's settings and wiring. */
#include "lib/chip/my9268/my9268.h"

#include <stdio.h>

#define FIELD(field) SETTING_FIELD(struct chain_config, field)
#define GAIN_HELP "The LED current is (gain + 1) / 256 of what the REXT resistor sets."

static const struct setting settings[] = {
	{ "chips", "Chips", "The number of chips in one lane.", SETTING_UINT, SETTING_REQUIRED,
	  FIELD(chips), .min = 1, .max = CHAIN_MAX_CHIPS },
	{ "scan", "Scan", "The number of rows that share each output.", SETTING_UINT,
	  SETTING_REQUIRED, FIELD(scan), .min = 2, .max = MY9268_MAX_SCAN,
	  .values = (const unsigned int[]){ 2, 4, 8, 0 } },
	{ "segments", "Segments", "How many times each row is lit in one frame.", SETTING_UINT,
	  FIELD(my9268.segments), .min = 64, .max = 256,
	  .values = (const unsigned int[]){ 64, 256, 0 }, .fallback = 256 },
	{ "gain", "Gain", GAIN_HELP, SETTING_UINT, FIELD(my9268.gain), .max = 255,
	  .fallback = 255 },
	{ "ghost_abatement", "Ghost abatement",
	  "Pulls the outputs up to VDD between rows; it works when the LED supply is near VDD.",
	  SETTING_BOOL, FIELD(my9268.ghost_abatement) },
	{ "black_cycle", "Black cycle", "Where in each row slot the chips turn their outputs off.",
	  SETTING_CHOICE, SETTING_ADVANCED, FIELD(my9268.black_cycle),
	  .choices = (const char *const[]){ "last", "first", NULL } },
	{ "command_words", "Command words", "How many times the command is sent for each chip.",
	  SETTING_UINT, SETTING_ADVANCED, FIELD(my9268.command_words), .min = 1, .max = 16,
	  .values = (const unsigned int[]){ 1, 16, 0 }, .fallback = 16 },
	{ "load_in_dark", "Load in the dark",
	  "Loads each frame with GCK stopped, instead of while the one before it shows.",
	  SETTING_BOOL, SETTING_ADVANCED, FIELD(my9268.load_in_dark) },
	{ 0 },
};

static const struct setting bus_settings[] = {
	{ "di", "DI lines", "The data line of each lane.", SETTING_LINE, SETTING_REQUIRED,
	  SETTING_ARRAY(struct chain_config, my9268.di, lanes) },
	{ "dck", "DCK line", "The data clock of all lanes.", SETTING_LINE, SETTING_REQUIRED,
	  FIELD(my9268.dck) },
	{ "lat", "LAT line", "The latch of all lanes.", SETTING_LINE, SETTING_REQUIRED,
	  FIELD(my9268.lat) },
	{ "gck", "GCK line", "The greyscale clock of all lanes.", SETTING_LINE, SETTING_REQUIRED,
	  FIELD(my9268.gck) },
	{ "rows", "Row lines", "A binary row address, lowest bit first, or one line for each row.",
	  SETTING_LINE, SETTING_REQUIRED,
	  SETTING_ARRAY(struct chain_config, my9268.rows, my9268.row_count) },
	{ "rows_active_low", "Rows are active low", "Inverts the row lines.", SETTING_BOOL,
	  FIELD(my9268.rows_active_low) },
	{ "row_enable", "Row enable line", "A line that gates the row decoder.", SETTING_LINE,
	  SETTING_OPTIONAL, FIELD(my9268.row_enable) },
	{ "row_enable_active_low", "Row enable is active low", "Inverts the row enable line.",
	  SETTING_BOOL, FIELD(my9268.row_enable_active_low) },
	{ "gck_hz", "GCK rate (Hz)", "The greatest rate of GCK and DCK; it sets the frame rate.",
	  SETTING_UINT, FIELD(my9268.gck_hz), .min = 10000, .max = 16000000, .fallback = 8000000 },
	{ "black_ns", "Black time (ns)",
	  "The least length of the black cycle, in which the row transistors switch.", SETTING_UINT,
	  SETTING_ADVANCED, FIELD(my9268.black_ns), .max = 1000000, .fallback = 1000 },
	{ 0 },
};

static const struct setting control_settings[] = {
	{ "gain", "Gain", GAIN_HELP, SETTING_UINT, SETTING_FIELD(union chain_controls, my9268.gain),
	  .max = 255, .fallback = 255 },
	{ 0 },
};

static const struct setting report_fields[] = {
	{ "gain_in_use", "Gain in use", "The gain that the chips have, after brightness.",
	  SETTING_UINT, SETTING_FIELD(struct chain_report, my9268.gain), .max = 255 },
	{ 0 },
};

static int check(struct chain_config *config, struct error *error)
{
	unsigned int rows = config->my9268.row_count;
	unsigned int address_bits = __builtin_ctz(config->scan);

	if (config->lanes == 0)
		return fail_at(error, -EINVAL, "bus.di",
			       "there is no data line; list one for each lane");
	if (rows != config->scan && rows != address_bits)
		return fail_at(
			error, -EINVAL, "bus.rows",
			"the number of row lines, %u, does not suit a scan of %u; list %u for a binary address, or %u for one line a row",
			rows, config->scan, address_bits, config->scan);
	return 0;
}

static void add_lines(struct wiring *wiring, const char *stem, const char *list,
		      const struct line *lines, unsigned int count, bool idle_high)
{
	for (unsigned int i = 0; i < count; i++) {
		char name[16], key[24];

		snprintf(name, sizeof(name), "%s%u", stem, i);
		snprintf(key, sizeof(key), "bus.%s[%u]", list, i);
		wiring_add(wiring, name, key, PIN_OUTPUT, &lines[i], idle_high);
	}
}

static void wire(const struct chain_config *config, struct wiring *wiring)
{
	const struct my9268_config *own = &config->my9268;

	wiring->clock_hz = own->gck_hz;
	/* Lane n is pin n, so that a word of a frame is a wave's data as it stands. */
	add_lines(wiring, "di", "di", own->di, config->lanes, false);
	wiring_add(wiring, "dck", "bus.dck", PIN_OUTPUT, &own->dck, false);
	wiring_add(wiring, "lat", "bus.lat", PIN_OUTPUT, &own->lat, false);
	wiring_add(wiring, "gck", "bus.gck", PIN_OUTPUT, &own->gck, false);
	add_lines(wiring, "row", "rows", own->rows, own->row_count, own->rows_active_low);
	if (own->row_enable.wired)
		wiring_add(wiring, "row_enable", "bus.row_enable", PIN_OUTPUT, &own->row_enable,
			   own->row_enable_active_low);
}

static void default_controls(const struct chain_config *config, union chain_controls *controls)
{
	controls->my9268.gain = config->my9268.gain;
}

const struct driver my9268_driver = {
	.buses = BIT(BUS_GPIO) | BIT(BUS_GPIO_REGISTERS),
	.scans = true,
	.settings = settings,
	.bus_settings = bus_settings,
	.controls = control_settings,
	.report_fields = report_fields,
	.check = check,
	.wire = wire,
	.forecast = my9268_forecast,
	.default_controls = default_controls,
	.frame_size = my9268_frame_size,
	.state_size = my9268_state_size,
	.encode = my9268_encode,
	.attach = my9268_attach,
	.step = my9268_step,
	.darken = my9268_darken,
	.is_settled = my9268_is_settled,
};
