// SPDX-License-Identifier: MIT
/* Up to four MAX6964 or MAX6965 on one I2C bus, any of which may come and go. */
#include "lib/chip/driver.h"

#include "lib/chip/max6964/frame.h"

#include <string.h>

#define POLL_NS (50 * NS_PER_MS)
/* A passing fault keeps the chain degraded for long enough to be seen. */
#define TROUBLE_NS NS_PER_S
/* Errors for this long, with no chip working, mean that the bus is lost. */
#define PATIENCE_NS (2 * NS_PER_S)
#define RESET_PULSE_NS 2000 /* at least 1 us */
#define DARKEN_ATTEMPTS 3
#define PINS_UNKNOWN UINT32_MAX

#define TROUBLE_MISSING "a chip does not answer; check its supply, its wiring and its AD0 pin"
#define TROUBLE_BUS "I2C transfers fail; check the pull-ups and the length of SDA and SCL"
#define TROUBLE_RESET "a chip lost its registers and was reloaded; check its supply and its RST pin"

/* The place of one address on the bus. */
struct socket {
	struct max6964_chip chip;
	bool loaded;
	int error;     /* of the last visit */
	bool retrying; /* that visit was the first to fail */
	uint64_t poll_ns;
};

struct state {
	struct socket sockets[MAX6964_MAX_CHIPS];
	bool started;
	bool frame_waits; /* the newest has reached no chip yet */
	uint32_t pins;
	unsigned int reset_count;
	uint64_t working_ns;
	const char *passing_trouble;
	uint64_t passing_until_ns;
};

static void wire(const struct chain_config *config, struct wiring *wiring)
{
	const struct max6964_config *own = &config->max6964;

	wiring->clock_hz = own->clock_hz;
	wiring->address_count = own->address_count;
	memcpy(wiring->addresses, own->addresses, sizeof(own->addresses));
	if (own->blink.wired)
		wiring_add(wiring, "blink", "bus.blink", PIN_OUTPUT, &own->blink, false);
	if (own->rst.wired)
		wiring_add(wiring, "rst", "bus.rst", PIN_OUTPUT, &own->rst, true);
	if (wiring->pin_count)
		memcpy(wiring->gpio_device, own->gpio_device, sizeof(own->gpio_device));
}

/* For frames in which every level changes, and no output turns its phase bit over. */
static void forecast(const struct chain_config *config, struct chain_forecast *rates,
		     struct warnings *warnings)
{
	unsigned int read_bytes = (3 + 1) + (3 + max6964_ram_size(config));
	unsigned int written_bytes = (2 + 1) + (2 + config->part->outputs / 2);
	unsigned int clocks = 10 * (read_bytes + written_bytes); /* with starts and stops */

	(void)warnings;
	rates->frame_hz = (double)config->max6964.clock_hz / (config->chips * clocks);
	rates->refresh_hz = (double)NS_PER_S / POLL_NS;
}

static void default_controls(const struct chain_config *config, union chain_controls *controls)
{
	if (config->max6964.blink.wired)
		controls->max6964.blink_clock = MAX6964_BLINK_LINE;
}

static bool is_reserved(const struct chain_config *config, size_t led)
{
	return max6964_leds_have(&config->max6964.logic_outputs, led);
}

static size_t frame_size(const struct chain_config *config)
{
	(void)config;
	return sizeof(struct max6964_frame);
}

static size_t state_size(const struct chain_config *config)
{
	(void)config;
	return sizeof(struct state);
}

static void attach(struct chain *chain)
{
	const struct chain_config *config = &chain->config;
	struct state *state = chain->state;

	*state = (struct state){ .pins = PINS_UNKNOWN };
	for (unsigned int i = 0; i < config->chips; i++) {
		state->sockets[i].chip = (struct max6964_chip){
			.config = config,
			.bus = chain->bus,
			.address = config->max6964.addresses[i],
		};
	}
	chain->report.max6964.chip_count = config->chips;
	chain->report.max6964.user_ram.count = config->chips * max6964_ram_size(config);
}

static int set_pins(struct chain *chain, bool blink, bool reset)
{
	struct state *state = chain->state;
	uint32_t pins = (blink ? wiring_bit(&chain->wiring, "blink") : 0) |
			(reset ? 0 : wiring_bit(&chain->wiring, "rst"));
	int ret;

	if (!chain->wiring.pin_count || pins == state->pins)
		return 0;
	ret = chain->bus->ops->set(chain->bus, pins);
	state->pins = ret < 0 ? PINS_UNKNOWN : pins;
	return ret;
}

/* Leaves RST low, and the chips as after power-up. */
static int hold_reset(struct chain *chain)
{
	struct state *state = chain->state;
	int ret = set_pins(chain, false, true);

	chain->bus->ops->wait(chain->bus, RESET_PULSE_NS);
	for (unsigned int i = 0; i < chain->config.chips; i++)
		state->sockets[i] = (struct socket){ .chip = state->sockets[i].chip };
	return ret;
}

static int drive_pins(struct chain *chain, const struct max6964_controls *controls, uint64_t ns)
{
	struct state *state = chain->state;
	bool blink = controls->blink_clock == MAX6964_BLINK_LINE && max6964_phase_at(controls, ns);
	int ret = 0;

	if (controls->shutdown || controls->reset_count != state->reset_count)
		ret = hold_reset(chain);
	state->reset_count = controls->reset_count;
	return ret < 0 ? ret : set_pins(chain, blink && !controls->shutdown, controls->shutdown);
}

static void note_trouble(struct chain *chain, const char *trouble)
{
	struct state *state = chain->state;

	state->passing_trouble = trouble;
	state->passing_until_ns = chain->bus->ops->now(chain->bus) + TROUBLE_NS;
}

static int poll_chip(struct chain *chain, unsigned int index)
{
	struct socket *socket = &((struct state *)chain->state)->sockets[index];
	struct max6964_report *report = &chain->report.max6964;
	unsigned int ram_size = max6964_ram_size(&chain->config);
	struct max6964_reading reading;
	int ret = max6964_chip_read(&socket->chip, &reading);

	if (ret < 0)
		return ret;
	report->blink_inputs[index] = reading.blink_high;
	for (unsigned int i = 0; i < ram_size; i++)
		report->user_ram.bytes[index * ram_size + i] = reading.ram[i];
	if (reading.was_reset) {
		socket->loaded = false;
		report->chip_resets++;
		if (!socket->error)
			note_trouble(chain, TROUBLE_RESET);
	}
	return 0;
}

static bool needs_visit(const struct chain *chain, const struct max6964_frame *frame,
			unsigned int index, uint64_t ns)
{
	const struct socket *socket = &((const struct state *)chain->state)->sockets[index];
	struct max6964_image image;

	if (ns >= socket->poll_ns)
		return true;
	max6964_compose(chain, frame, index, ns, &image);
	return !socket->error && !max6964_chip_shows(&socket->chip, &image);
}

/* Polls before it writes: on a chip that was reset, a dim output's phase bit means fully on. */
static int visit(struct chain *chain, const struct max6964_frame *frame, unsigned int index,
		 uint64_t ns)
{
	struct socket *socket = &((struct state *)chain->state)->sockets[index];
	struct max6964_image image;
	int ret = socket->loaded ? poll_chip(chain, index) : 0;

	if (ret < 0)
		return ret;
	max6964_compose(chain, frame, index, ns, &image);
	if (socket->loaded)
		return max6964_chip_show(&socket->chip, &image);
	ret = max6964_chip_load(&socket->chip, &image);
	socket->loaded = ret == 0;
	return ret;
}

static const char *trouble_of(int error)
{
	return error == -ENXIO ? TROUBLE_MISSING : TROUBLE_BUS;
}

/* A first failure is tried again at once, and later ones with each poll. */
static void record_visit(struct chain *chain, struct socket *socket, int ret, uint64_t ns)
{
	socket->retrying = ret < 0 && !socket->error;
	socket->error = ret;
	socket->poll_ns = socket->retrying ? ns : ns + POLL_NS;
	if (socket->retrying)
		note_trouble(chain, trouble_of(ret));
	/* A chip that stays away is one error, not one for each poll. */
	if (socket->retrying || (ret < 0 && ret != -ENXIO))
		chain->report.bus_errors++;
}

static bool is_bus_gone(int error)
{
	return error == -ENODEV || error == -ESHUTDOWN || error == -EBADF || error == -EOPNOTSUPP;
}

/* Returns an error only if the bus is lost. */
static int visit_all(struct chain *chain, const struct max6964_frame *frame, uint64_t ns)
{
	struct state *state = chain->state;
	bool visited = false, working = false;
	int bus_error = 0;

	for (unsigned int i = 0; i < chain->config.chips; i++) {
		struct socket *socket = &state->sockets[i];

		if (needs_visit(chain, frame, i, ns)) {
			record_visit(chain, socket, visit(chain, frame, i, ns), ns);
			visited = true;
		}
		if (is_bus_gone(socket->error))
			return socket->error;
		if (!socket->error)
			working = true;
		else if (socket->error != -ENXIO)
			bus_error = socket->error;
	}
	if (working && visited)
		chain_count_refresh(chain, chain->bus->ops->now(chain->bus));
	if (working && state->frame_waits) {
		chain->report.frames++;
		state->frame_waits = false;
	}
	if (working || !bus_error)
		state->working_ns = ns;
	return ns - state->working_ns >= PATIENCE_NS ? bus_error : 0;
}

static void report_health(struct chain *chain, uint64_t ns)
{
	const struct state *state = chain->state;

	chain->report.trouble = ns < state->passing_until_ns ? state->passing_trouble : NULL;
	for (unsigned int i = 0; i < chain->config.chips; i++) {
		const struct socket *socket = &state->sockets[i];

		if (socket->error)
			chain->report.trouble = trouble_of(socket->error);
		if (socket->error == -ENXIO)
			chain->report.chips[i] = CHIP_MISSING;
		else
			chain->report.chips[i] =
				socket->loaded && !socket->error ? CHIP_OK : CHIP_UNKNOWN;
	}
}

static uint64_t next_due_ns(const struct chain *chain, const struct max6964_controls *controls,
			    uint64_t ns)
{
	const struct state *state = chain->state;
	uint64_t phase = max6964_phase_ns(controls);
	uint64_t due_ns = MIN(ns + POLL_NS, ns - ns % phase + phase);

	for (unsigned int i = 0; !controls->shutdown && i < chain->config.chips; i++)
		due_ns = MIN(due_ns, state->sockets[i].poll_ns);
	return due_ns;
}

static int step(struct chain *chain, uint64_t *due_ns)
{
	struct state *state = chain->state;
	uint64_t ns = chain->bus->ops->now(chain->bus);
	const struct max6964_frame *frame;
	int ret;

	state->frame_waits |= chain_has_new_frame(chain);
	frame = chain_take_frame(chain);
	if (!state->started) {
		state->started = true;
		state->reset_count = frame->controls.reset_count;
		state->working_ns = ns;
	}
	ret = drive_pins(chain, &frame->controls, ns);
	if (frame->controls.shutdown)
		state->working_ns = ns;
	else if (ret == 0)
		ret = visit_all(chain, frame, ns);
	report_health(chain, ns);
	*due_ns = next_due_ns(chain, &frame->controls, ns);
	return ret;
}

static int darken_chip(struct max6964_chip *chip)
{
	int ret, attempts = DARKEN_ATTEMPTS;

	/* Each attempt on a stuck bus takes a second. */
	do
		ret = max6964_chip_clear(chip, 0);
	while (ret < 0 && ret != -ETIMEDOUT && --attempts);
	return ret;
}

static int darken(struct chain *chain)
{
	struct state *state = chain->state;
	bool all_dark = true;
	int failure = 0;

	for (unsigned int i = 0; i < chain->config.chips; i++) {
		struct socket *socket = &state->sockets[i];
		int ret = darken_chip(&socket->chip);

		*socket = (struct socket){ .chip = socket->chip };
		all_dark &= ret == 0;
		if (ret < 0 && ret != -ENXIO)
			failure = ret;
	}
	state->started = false;
	if (all_dark || !chain->config.max6964.rst.wired)
		return failure;
	/* RST reaches the chips that I2C does not. */
	failure = hold_reset(chain);
	return failure < 0 ? failure : set_pins(chain, false, false);
}

/* A missing chip is not waited for. */
static bool is_settled(const struct chain *chain)
{
	const struct state *state = chain->state;

	for (unsigned int i = 0; i < chain->config.chips; i++) {
		const struct socket *socket = &state->sockets[i];

		if (socket->retrying || (socket->error && socket->error != -ENXIO))
			return false;
	}
	return state->started && !chain_has_new_frame(chain);
}

const struct driver max6964_driver = {
	.buses = BIT(BUS_I2C),
	.blocks = true,
	.settings = max6964_settings,
	.bus_settings = max6964_bus_settings,
	.controls = max6964_control_settings,
	.report_fields = max6964_report_fields,
	.check = max6964_check,
	.wire = wire,
	.forecast = forecast,
	.default_controls = default_controls,
	.check_controls = max6964_check_controls,
	.is_reserved = is_reserved,
	.lit_leds = max6964_lit_leds,
	.frame_size = frame_size,
	.state_size = state_size,
	.encode = max6964_encode,
	.attach = attach,
	.step = step,
	.darken = darken,
	.is_settled = is_settled,
};
