// SPDX-License-Identifier: MIT
/*
 * replay CONFIG LOG FIRST: plays a log, from its event FIRST on, into fresh models of the first
 * chain in the text CONFIG, and prints as JSON what they then show.
 */
#include "daemon/config/config.h"
#include "lib/sim/sim.h"
#include "tests/kernel/module/event.h"

#include <stdlib.h>
#include <string.h>

struct replay {
	const struct chain_config *config;
	struct wiring wiring;
	struct sim *sim;
	struct bus *bus;
	uint32_t outputs, idle, latch; /* bits of pins */
	uint32_t levels;
	unsigned int offsets[WIRING_MAX_PINS];
	/* By the log's clock. The simulation's also moves with the bytes that it clocks out. */
	uint64_t ns, latched_ns, max_latch_gap_ns;
	uint64_t latches;
};

/* A line that nobody drives is pulled to its idle level. */
static void replay_gpio(struct replay *replay, uint32_t line_levels, uint32_t driven)
{
	uint32_t levels = 0;

	for (unsigned int pin = 0; pin < replay->wiring.pin_count; pin++) {
		uint32_t line = BIT(replay->offsets[pin]);

		if (driven & line ? line_levels & line : replay->idle & BIT(pin))
			levels |= BIT(pin) & replay->outputs;
	}
	if (levels & ~replay->levels & replay->latch) {
		if (replay->latches++)
			replay->max_latch_gap_ns =
				MAX(replay->max_latch_gap_ns, replay->ns - replay->latched_ns);
		replay->latched_ns = replay->ns;
	}
	if (levels != replay->levels)
		replay->bus->ops->set(replay->bus, levels);
	replay->levels = levels;
}

static void replay_event(struct replay *replay, const struct event *event)
{
	const struct wiring *wiring = &replay->wiring;
	struct bus *bus = replay->bus;

	replay->ns += event->delay_ns;
	bus->ops->wait(bus, event->delay_ns);

	if (event->kind == EVENT_GPIO)
		replay_gpio(replay, event->words[0], event->words[1]);
	if (event->kind == EVENT_SPI && wiring->type == BUS_SPI)
		bus->ops->spi(bus, event->data, NULL, event->length);
	if (event->kind == EVENT_PWM && wiring->pwm_device[0] && event->unit == wiring->pwm_channel)
		bus->ops->pwm(bus, event->words[0], event->words[1]);
	if (event->kind == EVENT_I2C_WRITE && wiring->type == BUS_I2C)
		bus->ops->i2c_write(bus, event->address, event->reg, event->data, event->length);
	for (unsigned int i = 0; event->kind == EVENT_I2C_UNPLUGGED && i < wiring->address_count;
	     i++)
		sim_set_unplugged(replay->sim, i,
				  memchr(event->data, (int)wiring->addresses[i], event->length));
}

static bool replay_init(struct replay *replay, struct chain_config *config)
{
	/* An emulated CPU cannot space edges evenly. With no rate, the model checks only order. */
	if (config->part->family == FAMILY_MY9268)
		config->my9268.gck_hz = 0;
	*replay = (struct replay){ .config = config, .sim = sim_new(config) };
	if (!replay->sim)
		return false;
	replay->bus = sim_bus(replay->sim);
	chain_config_wiring(config, &replay->wiring);
	replay->outputs = wiring_bits_of_kind(&replay->wiring, PIN_OUTPUT);
	replay->idle = wiring_idle_levels(&replay->wiring);
	replay->levels = replay->idle & replay->outputs;
	replay->latch = wiring_bit(&replay->wiring, "le");

	/* The guest's line n has the name GPIOn. */
	for (unsigned int pin = 0; pin < replay->wiring.pin_count; pin++) {
		const struct line *line = &replay->wiring.pins[pin].line;

		replay->offsets[pin] = line->name[0] ?
					       strtoul(line->name + strlen("GPIO"), NULL, 10) :
					       line->offset;
	}
	return true;
}

static bool replay_file(struct replay *replay, const char *path, uint64_t first)
{
	FILE *file = fopen(path, "rbe");
	struct event_log log;
	struct event event;
	bool ok;

	if (!file)
		return false;
	ok = fread(&log, sizeof(log), 1, file) == 1 && !log.dropped &&
	     fseeko(file, (off_t)(first * sizeof(event)), SEEK_CUR) == 0;
	for (uint64_t n = first; ok && n < log.count; n++) {
		ok = fread(&event, sizeof(event), 1, file) == 1;
		if (ok)
			replay_event(replay, &event);
	}
	fclose(file);
	return ok;
}

static void print_result(const struct replay *replay)
{
	json_t *result, *light = json_array();
	const struct sim_view *view;

	sim_publish(replay->sim);
	view = sim_view(replay->sim);
	for (size_t led = 0; led < chain_config_leds(replay->config); led++)
		json_array_append_new(light, json_real(view->light[led]));
	result = json_pack("{so sI ss? sI sI sf sf}", "light", light, "violations",
			   (json_int_t)view->violations, "last_violation", view->last_violation,
			   "watchdog_trips", (json_int_t)view->watchdog_trips, "latches",
			   (json_int_t)replay->latches, "max_latch_gap_ms",
			   (double)replay->max_latch_gap_ns / NS_PER_MS, "ms",
			   (double)replay->ns / NS_PER_MS);
	json_dumpf(result, stdout, JSON_REAL_PRECISION(6));
	json_decref(result);
}

int main(int argc, char **argv)
{
	struct config *config;
	struct replay replay;
	struct error error;
	bool ok;

	if (argc != 4) {
		fprintf(stderr, "usage: replay CONFIG LOG FIRST\n");
		return EXIT_FAILURE;
	}
	if (config_parse(argv[1], strlen(argv[1]), &config, &error)) {
		fprintf(stderr, "%s: %s\n", error.place, error.text);
		return EXIT_FAILURE;
	}
	ok = replay_init(&replay, &config->chains[0].config) &&
	     replay_file(&replay, argv[2], strtoull(argv[3], NULL, 10));
	if (ok)
		print_result(&replay);
	else
		fprintf(stderr, "%s is missing, cut short or full\n", argv[2]);
	sim_free(replay.sim);
	config_free(config);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
