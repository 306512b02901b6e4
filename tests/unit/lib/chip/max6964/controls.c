// SPDX-License-Identifier: MIT
/* Blinking, logic outputs, RST and user RAM, and the checks of what people set. */
#include "lib/chip/driver.h"
#include "tests/unit/lib/chip/max6964/rig.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

TestSuite(max6964_controls, .fini = max6964_rig_free);

/* LEDs 0, 1 and 16 are lit in phase 0, and 17 and 18 in phase 1. 1 and 18 are at a quarter. */
static struct max6964_rig *blinking(enum max6964_blink_clock clock)
{
	struct max6964_rig *rig = max6964_rig_new("max6964", 2);
	struct max6964_controls *controls = &rig->controls.max6964;

	max6964_rig_wire_lines(rig);
	max6964_rig_start(rig);
	max6964_rig_fill(rig, 16);
	max6964_rig_set(rig, 1, 4);
	max6964_rig_set(rig, 18, 4);
	controls->blink_clock = clock;
	controls->blink_leds[0] = (struct max6964_leds){ 3, { 0, 1, 16 } };
	controls->blink_leds[1] = (struct max6964_leds){ 2, { 17, 18 } };
	return rig;
}

static void expect_phase(struct max6964_rig *rig, bool phase)
{
	for (size_t led = 0; led < rig->leds; led++) {
		bool dark = max6964_leds_have(&rig->controls.max6964.blink_leds[!phase], led);

		max6964_rig_expect_light(rig, led, dark ? 0 : max6964_rig_promise(rig, led));
	}
}

static void set_pins(struct max6964_rig *rig, bool blink)
{
	rig->bus.ops->set(&rig->bus, MAX6964_RIG_RST_PIN | (blink ? MAX6964_RIG_BLINK_PIN : 0));
}

Test(max6964_controls, leds_of_any_level_and_brightness_blink_between_it_and_off)
{
	for (unsigned int i = 0; i < 4; i++) {
		struct max6964_rig *rig = blinking(i % 2 ? MAX6964_BLINK_LINE : MAX6964_BLINK_FLAG);

		rig->brightness = i / 2 ? 0.4 : 1;
		max6964_rig_show(rig);
		max6964_rig_run(rig, 100);
		for (unsigned int phase = 0; phase < 5; phase++) {
			expect_phase(rig, phase % 2);
			max6964_rig_run(rig, 500);
		}
		memset(rig->controls.max6964.blink_leds, 0,
		       sizeof(rig->controls.max6964.blink_leds));
		max6964_rig_show(rig);
		max6964_rig_expect_picture(rig);
	}
}

Test(max6964_controls, full_leds_blink_by_one_flag_a_chip_or_by_the_line_alone)
{
	for (unsigned int by_line = 0; by_line < 2; by_line++) {
		struct max6964_rig *rig =
			blinking(by_line ? MAX6964_BLINK_LINE : MAX6964_BLINK_FLAG);

		max6964_rig_fill(rig, 16);
		max6964_rig_show(rig);
		rig->bytes_written = 0;
		max6964_rig_run(rig, 600);
		expect_phase(rig, 1);
		cr_assert_eq(rig->bytes_written, by_line ? 0 : 2);
	}
}

Test(max6964_controls, a_period_of_0_holds_the_chosen_phase_even_with_blink_tied_high)
{
	struct max6964_rig *rig = blinking(MAX6964_BLINK_FLAG);

	rig->controls.max6964.blink_period_ms = 0;
	for (unsigned int i = 0; i < 4; i++) {
		set_pins(rig, i / 2);
		rig->controls.max6964.blink_phase = i % 2;
		max6964_rig_show(rig);
		max6964_rig_run(rig, 700);
		expect_phase(rig, i % 2);
	}
}

Test(max6964_controls, an_external_clock_moves_full_leds_at_once_and_the_others_by_the_next_poll)
{
	struct max6964_rig *rig = blinking(MAX6964_BLINK_EXTERNAL);

	max6964_rig_show(rig);
	for (unsigned int i = 1; i < 5; i++) {
		set_pins(rig, i % 2);
		max6964_rig_expect_light(rig, 17, i % 2);
		max6964_rig_run(rig, 60);
		expect_phase(rig, i % 2);
		cr_assert_eq(max6964_rig_report(rig)->max6964.blink_inputs[1], i % 2);
	}
}

Test(max6964_controls, blink_is_a_plain_input_while_nothing_blinks)
{
	struct max6964_rig *rig = max6964_rig_new("max6965", 1);

	max6964_rig_wire_lines(rig);
	max6964_rig_start(rig);
	max6964_rig_fill(rig, 16);
	max6964_rig_show(rig);
	set_pins(rig, true);
	max6964_rig_run(rig, 60);
	cr_assert(max6964_rig_report(rig)->max6964.blink_inputs[0]);
	max6964_rig_expect_picture(rig);
}

static void randomize_blinking(struct max6964_rig *rig, uint64_t *seed)
{
	struct max6964_controls *controls = &rig->controls.max6964;
	unsigned int odds = random_below(seed, 2) ? 4 : 100;

	controls->blink_period_ms = 0;
	controls->blink_phase = random_below(seed, 2);
	controls->blink_clock = random_below(seed, 3);
	controls->blink_leds[0].count = controls->blink_leds[1].count = 0;
	for (size_t led = 0; led < rig->leds; led++) {
		unsigned int phase = random_below(seed, odds);

		if (phase < 2 && !max6964_driver.is_reserved(&rig->config, led))
			controls->blink_leds[phase].numbers[controls->blink_leds[phase].count++] =
				led;
	}
}

Test(max6964_controls, logic_outputs_follow_their_control_and_nothing_else)
{
	static const struct max6964_leds logic = { 6, { 0, 5, 8, 16, 17, 33 } };
	struct max6964_rig *rig = max6964_rig_new("max6964", 2);
	struct max6964_leds *on = &rig->controls.max6964.logic_on;
	uint64_t seed = 8;

	rig->config.max6964.logic_outputs = logic;
	max6964_rig_wire_lines(rig);
	max6964_rig_start(rig);
	for (unsigned int frame = 0; frame < 200; frame++) {
		float before[MAX6964_MAX_LEDS];

		memcpy(before, rig->light, sizeof(before));
		on->count = 0;
		for (unsigned int i = 0; i < logic.count; i++) {
			if (random_below(&seed, 3))
				on->numbers[on->count++] = logic.numbers[i];
		}
		max6964_rig_randomize(rig, &seed);
		randomize_blinking(rig, &seed);
		rig->brightness = random_below(&seed, 4) / 3.0;
		if (frame % 10 == 0)
			chain_attach(rig->chain, &rig->bus);
		max6964_rig_show(rig);
		for (unsigned int i = 0; i < logic.count; i++) {
			size_t led = logic.numbers[i];

			cr_assert_eq(rig->least[led], MIN(before[led], rig->light[led]));
			cr_assert_eq(rig->most[led], MAX(before[led], rig->light[led]));
		}
		max6964_rig_run(rig, 60);
		expect_phase(rig, rig->controls.max6964.blink_phase);
	}
	cr_assert_eq(chain_darken(rig->chain), 0);
	for (size_t led = 0; led < rig->leds; led++)
		max6964_rig_expect_light(rig, led, 0);
}

Test(max6964_controls, parallel_logic_outputs_switch_in_one_write)
{
	struct max6964_rig *rig = max6964_rig_new("max6965", 1);

	rig->config.max6964.logic_outputs = (struct max6964_leds){ 3, { 1, 2, 7 } };
	max6964_rig_start(rig);
	max6964_rig_show(rig);
	rig->controls.max6964.logic_on = rig->config.max6964.logic_outputs;
	max6964_rig_show(rig);
	max6964_rig_expect_picture(rig);
	cr_assert_eq(rig->bytes_written, 1);
}

Test(max6964_controls, a_chip_with_only_logic_outputs_stands_by)
{
	struct max6964_rig *rig = max6964_rig_new("max6965", 2);

	rig->config.max6964.logic_outputs =
		(struct max6964_leds){ 10, { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 } };
	max6964_rig_start(rig);
	rig->controls.max6964.logic_on = (struct max6964_leds){ 3, { 2, 8, 9 } };
	max6964_rig_fill(rig, 7);
	max6964_rig_show(rig);
	max6964_rig_expect_picture(rig);
	for (unsigned int chip = 0; chip < 2; chip++) {
		uint8_t master;

		sim_i2c_read(sim_bus(rig->sim), rig->config.max6964.addresses[chip], 0x0e, &master,
			     1);
		cr_assert_eq(master >> 4, chip ? 15 : 0);
	}
}

Test(max6964_controls, rst_pulses_once_for_a_new_count_and_is_held_for_a_shutdown)
{
	struct max6964_rig *rig = max6964_rig_new("max6964", 2);

	max6964_rig_wire_lines(rig);
	max6964_rig_start(rig);
	max6964_rig_fill(rig, 7);
	max6964_rig_show(rig);
	rig->controls.max6964.reset_count++;
	max6964_rig_show(rig);
	cr_assert_eq(rig->least[20], 0);
	max6964_rig_expect_picture(rig);
	max6964_rig_show(rig);
	cr_assert_eq(rig->writes, 0);

	rig->controls.max6964.shutdown = true;
	max6964_rig_show(rig);
	cr_assert_eq(max6964_rig_run(rig, 3000), 0);
	max6964_rig_expect_light(rig, 20, 0);
	cr_assert_null(max6964_rig_report(rig)->trouble);
	rig->controls.max6964.shutdown = false;
	max6964_rig_show(rig);
	max6964_rig_expect_picture(rig);
}

Test(max6964_controls, user_ram_is_written_read_back_and_restored_after_a_reset)
{
	static const struct max6964_ram ram = { 4, { 0xfe, 0xff, 0x12, 0x34 } };
	struct max6964_rig *rig = max6964_rig_new("max6964", 2);
	const struct max6964_report *report;

	max6964_rig_start(rig);
	report = &max6964_rig_report(rig)->max6964;
	max6964_rig_show(rig);
	rig->controls.max6964.user_ram = ram;
	max6964_rig_show(rig);
	max6964_rig_run(rig, 120);
	cr_assert_arr_eq(&report->user_ram, &ram, sizeof(ram));
	cr_assert_eq(report->chip_resets, 0);

	sim_set_unplugged(rig->sim, 0, true);
	max6964_rig_run(rig, 120);
	sim_set_unplugged(rig->sim, 0, false);
	max6964_rig_run(rig, 120);
	cr_assert_arr_eq(&report->user_ram, &ram, sizeof(ram));
	cr_assert_eq(report->chip_resets, 1);
}

Test(max6964_controls, a_wrong_configuration_names_its_place_and_remedy)
{
	static const struct {
		struct max6964_config config;
		const char *place, *words;
	} cases[] = {
		{ { 0 }, "bus.addresses", "one to four" },
		{ { .address_count = 2, .addresses = { 0x20, 0x21 } },
		  "bus.addresses[1]",
		  "0x21; use 0x20, 0x24, 0x60 or 0x64" },
		{ { .address_count = 2, .addresses = { 0x24, 0x24 } },
		  "bus.addresses[1]",
		  "0x24 is listed twice" },
		{ { .address_count = 1, .addresses = { 0x20 }, .rst.wired = true },
		  "bus.gpio_device",
		  "need a GPIO chip" },
		{ { .address_count = 1, .addresses = { 0x20 }, .logic_outputs = { 1, { 9 } } },
		  "logic_outputs",
		  "from 0 to 8" },
		{ { .address_count = 1,
		    .addresses = { 0x20 },
		    .global_intensity = true,
		    .logic_outputs.count = 1 },
		  "logic_outputs",
		  "global_intensity" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct chain_config *config = &max6964_rig_new("max6965", 1)->config;
		struct error error;

		config->max6964 = cases[i].config;
		cr_assert_eq(max6964_driver.check(config, &error), -EINVAL);
		cr_assert_str_eq(error.place, cases[i].place);
		cr_assert(strstr(error.text, cases[i].words), "%s", error.text);
	}
}

Test(max6964_controls, wrong_controls_name_their_place_and_remedy)
{
	static const struct {
		struct max6964_controls controls;
		const char *place, *words;
	} cases[] = {
		{ { .logic_on = { 1, { 2 } } }, "logic_on", "2 is not a logic output" },
		{ { .blink_leds[0] = { 1, { 3 } } }, "blink_leds", "3 is a logic output" },
		{ { .blink_leds[1] = { 1, { 18 } } }, "blink_alternate_leds", "from 0 to 17" },
		{ { .blink_leds = { { 1, { 4 } }, { 1, { 4 } } } }, "blink_leds", "both phases" },
		{ { .blink_period_ms = 19 }, "blink_period_ms", "20 or more" },
		{ { .blink_clock = MAX6964_BLINK_LINE }, "blink_clock", "bus.blink" },
		{ { .reset_count = 1 }, "reset_count", "bus.rst" },
		{ { .shutdown = true }, "shutdown", "bus.rst" },
		{ { .user_ram.count = 3 }, "user_ram", "2 in all" },
		{ { .user_ram = { 2, { 0, 255 } } }, "user_ram", "0 to 254" },
	};
	struct max6964_rig *rig = max6964_rig_new("max6965", 2);

	rig->config.max6964.logic_outputs = (struct max6964_leds){ 1, { 3 } };
	max6964_rig_start(rig);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct error error;

		rig->controls.max6964 = cases[i].controls;
		cr_assert_eq(max6964_driver.check_controls(&rig->config, &rig->controls, &error),
			     -EINVAL);
		cr_assert_str_eq(error.place, cases[i].place);
		cr_assert(strstr(error.text, cases[i].words), "%s", error.text);
	}
}
