// SPDX-License-Identifier: MIT
/* The model alone, fed by hand from the datasheet: two chips, two rows, 64 segments. */
#include "tests/unit/support/my9268.h"

#include "lib/bus/wave.h"
#include "lib/sim/model.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

#define DI 0x01
#define DCK 0x02
#define LAT 0x04
#define GCK 0x08
#define ROW0 0x10
#define ROW1 0x20

#define LEDS 64
#define COMMAND 0x04ff /* 1/2 scan, 64 segments, full gain */
#define SLOTS 128

static struct chain_config config;
static struct wiring wiring;
static atomic_bool open_leds[LEDS], unplugged[2];
static const struct model_faults faults = { open_leds, unplugged, 0 };
static struct model *model;
static uint64_t now_ns;
static float light[LEDS];

static void stop(void)
{
	if (model)
		model->ops->destroy(model);
}

static void power_up(void)
{
	stop();
	chain_config_wiring(&config, &wiring);
	model = my9268_model.create(&config, &wiring, &faults);
	now_ns = 0;
}

static void start(void)
{
	my9268_configure(&config, 1, 2, 2);
	config.my9268.row_count = 2;
	power_up();
}

TestSuite(my9268_model, .init = start, .fini = stop);

static void hold(uint32_t levels, uint32_t ns)
{
	model->ops->drive(model, now_ns, levels);
	now_ns += ns;
}

static void put(uint32_t levels)
{
	hold(levels, 100);
}

static void send_word(uint16_t word)
{
	for (int bit = 15; bit >= 0; bit--) {
		put(word >> bit & 1);
		put((word >> bit & 1) | DCK);
	}
	put(0);
}

static void strobe(unsigned int clocks)
{
	put(LAT);
	while (clocks--) {
		put(LAT | DCK);
		put(LAT);
	}
	put(0);
}

static void send_command(uint16_t far, uint16_t near)
{
	for (unsigned int i = 0; i < 2 * config.my9268.command_words; i++)
		send_word(i < config.my9268.command_words ? far : near);
	strobe(0);
}

static uint16_t grey_of(size_t led)
{
	return 1000 * led + 7;
}

static void send_scans(void)
{
	for (size_t scan = 0; scan < 2; scan++) {
		for (size_t led = 32; led-- > 0;)
			send_word(grey_of(scan * 32 + led));
		strobe(0);
	}
}

static void load(void)
{
	strobe(4);
	send_command(COMMAND, COMMAND);
	send_scans();
	strobe(4);
}

static void clock_gck(uint32_t rows, unsigned int cycles)
{
	while (cycles--) {
		put(rows | GCK);
		put(rows);
	}
}

static void show_slots(unsigned int count, uint32_t even_row, uint32_t odd_row)
{
	for (unsigned int slot = 0; slot < count; slot++) {
		uint32_t row = slot % 2 ? odd_row : even_row;

		put(row);
		clock_gck(row, 513);
		put(0);
	}
}

static void look(void)
{
	model->ops->observe(model, now_ns, light);
}

/* The waveform so far broke this rule. Starts again with new chips. */
static void expect_violation(const char *words)
{
	cr_assert_not_null(model->last_violation, "nothing about: %s", words);
	cr_assert(strstr(model->last_violation, words), "%s", model->last_violation);
	power_up();
}

Test(my9268_model, each_chip_shows_its_words_at_its_own_gain)
{
	for (unsigned int words = 1; words <= 16; words *= 16) {
		config.my9268.command_words = words;
		power_up();
		strobe(4);
		send_command(0x043f, COMMAND);
		send_scans();
		strobe(4);
		show_slots(SLOTS, ROW0, ROW1);
		look();
		cr_assert_eq(model->violations, 0, "%s", model->last_violation);
		for (size_t led = 0; led < LEDS; led++)
			cr_assert_float_eq(light[led] * 65535, grey_of(led) / (led & 16 ? 4.0 : 1),
					   0.01);
	}
}

Test(my9268_model, open_leds_and_chips_from_an_unplugged_one_on_are_dark)
{
	load();
	show_slots(SLOTS, ROW0, ROW1);
	open_leds[3] = unplugged[1] = true;
	look();
	for (size_t led = 0; led < LEDS; led++)
		cr_assert_eq(light[led] == 0, led == 3 || led & 16);
	unplugged[0] = true;
	unplugged[1] = false;
	look();
	cr_assert_arr_eq(light, (float[LEDS]){ 0 }, sizeof(light));
}

Test(my9268_model, swapped_rows_swap_the_picture)
{
	load();
	show_slots(SLOTS, ROW1, ROW0);
	look();
	cr_assert_float_eq(light[0] * 65535, grey_of(32), 0.01);
	expect_violation("wrong row");
}

Test(my9268_model, a_host_that_stops_in_a_slot_leaves_one_row_at_full_current)
{
	load();
	put(ROW0);
	clock_gck(ROW0, 100);
	now_ns += NS_PER_S;
	look();
	/* The slot's step 199 is on for values above 199 x 64. */
	for (size_t led = 0; led < LEDS; led++)
		cr_assert_eq(light[led], led >= 13 && led < 32);
}

Test(my9268_model, short_times_are_rejected)
{
	static const struct {
		const char *words;
		struct {
			uint32_t levels, ns;
		} writes[4];
	} cases[] = {
		{ "GCK pulse", { { GCK, 29 }, { 0, 99 } } },
		{ "16 MHz", { { GCK, 30 }, { 0, 30 }, { GCK, 30 } } },
		{ "DCK pulse", { { DCK, 19 }, { 0, 99 } } },
		{ "25 MHz", { { DCK, 20 }, { 0, 19 }, { DCK, 99 } } },
		{ "3 ns before", { { DI, 2 }, { DI | DCK, 99 } } },
		{ "3 ns before", { { DI | DCK, 99 } } },
		{ "4 ns after", { { DCK, 3 }, { DCK | DI, 99 } } },
		{ "5 ns before", { { LAT, 4 }, { LAT | DCK, 99 } } },
		{ "20 ns after", { { DCK, 19 }, { DCK | LAT, 99 } } },
		{ "unevenly", { { GCK, 100 }, { 0, 110 }, { GCK, 100 } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		load();
		for (size_t n = 0; cases[i].writes[n].ns; n++)
			hold(cases[i].writes[n].levels, cases[i].writes[n].ns);
		expect_violation(cases[i].words);
	}

	load();
	for (size_t word = 0; word < 32; word++)
		send_word(COMMAND);
	hold(LAT, 49);
	put(0);
	expect_violation("LAT pulse");

	config.my9268.black_ns = 1000;
	load();
	show_slots(2, ROW0, ROW1);
	expect_violation("black_ns");
}

Test(my9268_model, wrong_loads_are_rejected)
{
	static const struct {
		uint16_t command;
		const char *words;
	} commands[] = {
		{ 0x14ff, "reserved" }, { 0x00ff, "scan mode" }, { 0x08ff, "scan mode" },
		{ 0x06ff, "ghost" },	{ 0x05ff, "segments" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		strobe(4);
		send_command(commands[i].command, COMMAND);
		expect_violation(commands[i].words);
	}
	strobe(3);
	expect_violation("neither 0 nor 4");
	send_command(COMMAND, COMMAND);
	expect_violation("instruction was due");

	load();
	send_word(COMMAND);
	strobe(0);
	expect_violation("wrong number of bits");

	load();
	send_command(COMMAND, COMMAND);
	send_scans();
	strobe(0);
	expect_violation("instruction was due");

	config.my9268.load_in_dark = true;
	load();
	show_slots(1, ROW0, ROW1);
	send_command(COMMAND, COMMAND);
	expect_violation("one bank");
}

Test(my9268_model, wrong_frames_are_rejected)
{
	put(GCK);
	expect_violation("before any frame");

	load();
	show_slots(SLOTS, ROW0, ROW1);
	put(GCK);
	expect_violation("past the end");

	load();
	show_slots(SLOTS, ROW0, ROW1);
	strobe(4);
	put(GCK);
	expect_violation("without a whole load");

	load();
	show_slots(SLOTS - 1, ROW0, ROW1);
	send_command(COMMAND, COMMAND);
	send_scans();
	strobe(4);
	put(GCK);
	expect_violation("cut a frame short");
}

Test(my9268_model, wrong_row_changes_are_rejected)
{
	put(ROW0 | ROW1);
	expect_violation("two rows");

	put(ROW0);
	put(ROW1);
	expect_violation("before the last one was off");

	load();
	put(ROW0 | GCK);
	expect_violation("outside the black cycle");

	load();
	put(ROW0);
	clock_gck(ROW0, 512);
	put(0);
	expect_violation("outside the black cycle");

	config.my9268.black_cycle = MY9268_BLACK_FIRST;
	load();
	show_slots(1, ROW0, ROW1);
	expect_violation("outside the black cycle");

	/* The second line is now the decoder's enable. */
	config.my9268.row_count = 1;
	config.my9268.row_enable.wired = true;
	power_up();
	put(ROW0 | ROW1);
	expect_violation("before the last one was off");
}

static uint64_t play_random_waves(uint64_t seed, bool write_by_write)
{
	static const uint32_t steps_ps[] = { 19000, 29500, 31250, 100000, 100000, 100000 };
	uint16_t data[600];

	power_up();
	load();
	for (unsigned int i = 0; i < 4; i++) {
		struct wave wave = {
			.base = ROW0 | (random_below(&seed, 8) ? 0 : LAT),
			.clock = random_below(&seed, 4) ? GCK : 0,
			.strobe = DCK,
			.data = data,
			.writes = 1 + random_below(&seed, 1200),
			.step_ps = steps_ps[random_below(&seed, ARRAY_SIZE(steps_ps))],
		};

		wave.words = random_below(&seed, wave.writes / 2 + 1);
		for (size_t n = 0; n < wave.words; n++)
			data[n] = random_below(&seed, 2);
		for (size_t n = 0; n < wave.writes && write_by_write; n++)
			model->ops->drive(model, now_ns + wave_time_ns(&wave, n),
					  wave_levels(&wave, n));
		if (!write_by_write)
			model->ops->play(model, now_ns, &wave);
		now_ns += wave_time_ns(&wave, wave.writes);
	}
	now_ns += NS_PER_S;
	look();
	return model->violations;
}

Test(my9268_model, play_judges_as_drive_does)
{
	for (uint64_t seed = 0; seed < 300; seed++) {
		uint64_t violations = play_random_waves(seed, true);
		float driven[LEDS];

		memcpy(driven, light, sizeof(light));
		cr_assert_eq(play_random_waves(seed, false), violations, "seed %d", (int)seed);
		cr_assert_arr_eq(light, driven, sizeof(light));
	}
}
