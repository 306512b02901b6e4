// SPDX-License-Identifier: MIT
#include "lib/chip/max6964/settings.h"

#include "lib/chip/chain.h"
#include "lib/chip/max6964/chip.h"

#define MIN_BLINK_PERIOD_MS 20

#define CONFIG(field) SETTING_FIELD(struct chain_config, max6964.field)
#define CONTROL(field) SETTING_FIELD(union chain_controls, max6964.field)
#define LEDS(structure, field)                                                              \
	SETTING_UINT, SETTING_ARRAY(structure, max6964.field.numbers, max6964.field.count), \
		.max = MAX6964_MAX_LEDS - 1
#define RAM(structure) \
	SETTING_ARRAY(structure, max6964.user_ram.bytes, max6964.user_ram.count), .max = 0xff

static const unsigned int addresses[] = { 0x20, 0x24, 0x60, 0x64, 0 };
static const char *const blink_clocks[] = { "flag", "line", "external", NULL };

const struct setting max6964_settings[] = {
	{ "chips", "Chips", "The number of chips, which if given must be the number of addresses.",
	  SETTING_UINT, SETTING_OPTIONAL | SETTING_ADVANCED,
	  SETTING_FIELD(struct chain_config, chips), .min = 1, .max = MAX6964_MAX_CHIPS },
	{ "logic_outputs", "Logic outputs",
	  "The LED numbers of outputs that switch relays or logic, and that frames leave alone.",
	  LEDS(struct chain_config, logic_outputs) },
	{ "global_intensity", "Global intensity",
	  "Gives all outputs of a chip the level of its brightest pixel, as for a backlight.",
	  SETTING_BOOL, SETTING_ADVANCED, CONFIG(global_intensity) },
	{ 0 },
};

const struct setting max6964_bus_settings[] = {
	{ "addresses", "Addresses",
	  "One for each chip: 0x20, 0x24, 0x60 or 0x64, for AD0 tied to GND, V+, SCL or SDA.",
	  SETTING_UINT, SETTING_REQUIRED | SETTING_HEX,
	  SETTING_ARRAY(struct chain_config, max6964.addresses, max6964.address_count), .max = 0x7f,
	  .values = addresses },
	{ "clock_hz", "SCL rate (Hz)",
	  "The rate that the system has set for the adapter, for forecasts and traces.",
	  SETTING_UINT, SETTING_ADVANCED, CONFIG(clock_hz), .min = 10000, .max = 400000,
	  .fallback = 100000 },
	{ "gpio_device", "GPIO chip", "The path or label of the chip with the BLINK and RST lines.",
	  SETTING_TEXT, CONFIG(gpio_device) },
	{ "blink", "BLINK line", "The line to the BLINK pins, if the host drives them.",
	  SETTING_LINE, CONFIG(blink) },
	{ "rst", "RST line", "The line to the RST pins, if the host drives them.", SETTING_LINE,
	  CONFIG(rst) },
	{ 0 },
};

const struct setting max6964_control_settings[] = {
	{ "logic_on", "Logic outputs on",
	  "The logic outputs that sink current; the others are high impedance.",
	  LEDS(union chain_controls, logic_on) },
	{ "blink_leds", "Blinking LEDs", "The LEDs that are lit only in blink phase 0.",
	  LEDS(union chain_controls, blink_leds[0]) },
	{ "blink_alternate_leds", "Alternate LEDs", "The LEDs that are lit only in blink phase 1.",
	  LEDS(union chain_controls, blink_leds[1]) },
	{ "blink_period_ms", "Blink period (ms)",
	  "The time of both phases together; 0 holds the phase.", SETTING_UINT,
	  CONTROL(blink_period_ms), .max = 60000, .fallback = 1000 },
	{ "blink_phase", "Blink phase",
	  "The phase that a period of 0 holds; while a clock runs, 1 swaps the phases.",
	  SETTING_UINT, SETTING_ADVANCED, CONTROL(blink_phase), .max = 1 },
	{ "blink_clock", "Blink clock",
	  "What changes the phase: the flip flag, the host's BLINK line or an external signal.",
	  SETTING_CHOICE, SETTING_ADVANCED, CONTROL(blink_clock), .choices = blink_clocks },
	{ "user_ram", "User RAM",
	  "The bytes to keep in the chips, two for each MAX6964 and one for each MAX6965.",
	  SETTING_UINT, SETTING_ADVANCED, RAM(union chain_controls) },
	{ "reset_count", "Reset count", "Each change of this number pulses the RST line.",
	  SETTING_UINT, SETTING_ADVANCED, CONTROL(reset_count), .max = INT32_MAX },
	{ "shutdown", "Shutdown", "Holds RST low, with every output off and the least current.",
	  SETTING_BOOL, SETTING_ADVANCED, CONTROL(shutdown) },
	{ 0 },
};

const struct setting max6964_report_fields[] = {
	{ "blink_inputs", "BLINK inputs", "Whether each chip's BLINK pin was high when last read.",
	  SETTING_BOOL,
	  SETTING_ARRAY(struct chain_report, max6964.blink_inputs, max6964.chip_count) },
	{ "user_ram_read", "User RAM read", "The bytes last read from the chips' user RAM.",
	  SETTING_UINT, RAM(struct chain_report) },
	{ "chip_resets", "Chip resets", "How often a chip was found to have lost its registers.",
	  SETTING_COUNT, SETTING_FIELD(struct chain_report, max6964.chip_resets) },
	{ 0 },
};

static bool has(const unsigned int *numbers, unsigned int count, size_t number)
{
	for (unsigned int i = 0; i < count; i++) {
		if (numbers[i] == number)
			return true;
	}
	return false;
}

bool max6964_leds_have(const struct max6964_leds *leds, size_t led)
{
	return has(leds->numbers, leds->count, led);
}

static int check_addresses(const struct max6964_config *own, struct error *error)
{
	if (own->address_count < 1 || own->address_count > MAX6964_MAX_CHIPS)
		return fail_at(error, -EINVAL, "bus.addresses",
			       "list one to four addresses, such as [\"0x20\"]");
	for (unsigned int i = 0; i < own->address_count; i++) {
		unsigned int address = own->addresses[i];

		if (!has(addresses, MAX6964_MAX_CHIPS, address))
			error_format(error, "",
				     "this part cannot have the address 0x%02x; "
				     "use 0x20, 0x24, 0x60 or 0x64",
				     address);
		else if (has(own->addresses, i, address))
			error_format(error, "",
				     "0x%02x is listed twice; give each chip an address of its own",
				     address);
		else
			continue;
		error_within(error, "bus.addresses[%u]", i);
		return -EINVAL;
	}
	return 0;
}

static int check_leds(const struct chain_config *config, const struct max6964_leds *leds,
		      const char *key, struct error *error)
{
	for (unsigned int i = 0; i < leds->count; i++) {
		if (leds->numbers[i] >= chain_config_leds(config))
			return fail_at(error, -EINVAL, key,
				       "the chain has no LED %u; use numbers from 0 to %zu",
				       leds->numbers[i], chain_config_leds(config) - 1);
	}
	return 0;
}

int max6964_check(struct chain_config *config, struct error *error)
{
	const struct max6964_config *own = &config->max6964;
	int ret = check_addresses(own, error);

	if (ret < 0)
		return ret;
	if (config->chips != SETTING_UNSET && config->chips != own->address_count)
		return fail_at(error, -EINVAL, "chips",
			       "it is %u, but \"bus.addresses\" lists %u; "
			       "give each chip an address, or leave \"chips\" out",
			       config->chips, own->address_count);
	config->chips = own->address_count;
	config->scan = 1;
	config->lanes = 1;

	if ((own->blink.wired || own->rst.wired) && !own->gpio_device[0])
		return fail_at(error, -EINVAL, "bus.gpio_device",
			       "\"blink\" and \"rst\" need a GPIO chip; "
			       "name one, such as \"/dev/gpiochip0\"");
	if (own->global_intensity && own->logic_outputs.count)
		return fail_at(error, -EINVAL, "logic_outputs",
			       "global intensity would pulse them too; "
			       "turn \"global_intensity\" off");
	return check_leds(config, &own->logic_outputs, "logic_outputs", error);
}

static int check_blink_leds(const struct chain_config *config, const struct max6964_controls *own,
			    unsigned int phase, struct error *error)
{
	const char *key = phase ? "blink_alternate_leds" : "blink_leds";
	const struct max6964_leds *leds = &own->blink_leds[phase];

	if (leds->count && config->max6964.global_intensity)
		return fail_at(error, -EINVAL, key,
			       "LEDs cannot blink under global intensity; "
			       "turn \"global_intensity\" off");
	for (unsigned int i = 0; i < leds->count; i++) {
		unsigned int led = leds->numbers[i];

		if (max6964_leds_have(&config->max6964.logic_outputs, led))
			return fail_at(error, -EINVAL, key,
				       "%u is a logic output; switch it with \"logic_on\"", led);
		if (max6964_leds_have(&own->blink_leds[!phase], led))
			return fail_at(error, -EINVAL, key,
				       "LED %u is listed for both phases; choose one", led);
	}
	return check_leds(config, leds, key, error);
}

static int check_blinking(const struct chain_config *config, const struct max6964_controls *own,
			  struct error *error)
{
	int ret;

	if (own->blink_period_ms && own->blink_period_ms < MIN_BLINK_PERIOD_MS)
		return fail_at(error, -EINVAL, "blink_period_ms",
			       "%u is too short; use %d or more, or 0 to hold the phase",
			       own->blink_period_ms, MIN_BLINK_PERIOD_MS);
	if (own->blink_clock == MAX6964_BLINK_LINE && !config->max6964.blink.wired)
		return fail_at(error, -EINVAL, "blink_clock",
			       "no BLINK line is wired; set \"bus.blink\", or use \"flag\"");
	ret = check_blink_leds(config, own, 0, error);
	return ret < 0 ? ret : check_blink_leds(config, own, 1, error);
}

static int check_ram(const struct chain_config *config, const struct max6964_ram *ram,
		     struct error *error)
{
	unsigned int size = max6964_ram_size(config);

	if (ram->count > config->chips * size)
		return fail_at(error, -EINVAL, "user_ram",
			       "%u bytes do not fit; the chips hold %u in all", ram->count,
			       config->chips * size);
	for (unsigned int i = 0; i < ram->count; i += size) {
		if (ram->bytes[i] == 0xff)
			return fail_at(error, -EINVAL, "user_ram",
				       "255 in a chip's first byte is the sign of a reset; "
				       "use 0 to 254 there");
	}
	return 0;
}

int max6964_check_controls(const struct chain_config *config, const union chain_controls *controls,
			   struct error *error)
{
	const struct max6964_controls *own = &controls->max6964;
	int ret;

	for (unsigned int i = 0; i < own->logic_on.count; i++) {
		if (!max6964_leds_have(&config->max6964.logic_outputs, own->logic_on.numbers[i]))
			return fail_at(error, -EINVAL, "logic_on",
				       "%u is not a logic output; "
				       "add it to the chain's \"logic_outputs\"",
				       own->logic_on.numbers[i]);
	}
	if ((own->reset_count || own->shutdown) && !config->max6964.rst.wired)
		return fail_at(error, -EINVAL, own->shutdown ? "shutdown" : "reset_count",
			       "no RST line is wired; set \"bus.rst\"");
	ret = check_blinking(config, own, error);
	return ret < 0 ? ret : check_ram(config, &own->user_ram, error);
}
