// SPDX-License-Identifier: MIT
/*
 * The MAX6978 and its siblings: a shift register, a transparent latch and an output enable.
 *
 * Time is cut into slots. Each starts with a latch and lights one row, for as long as the
 * brightness asks; the next load is shifted in meanwhile. A static board that is not dimmed from
 * here needs a slot only when there is something to latch.
 */
#include "lib/chip/max6978/link.h"

#include <string.h>

#define LIT_LEVEL 32768

/* A thread cannot sleep this briefly, so a shorter flash is timed by waiting. */
#define SHORT_FLASH_NS (50 * NS_PER_US)

struct frame {
	float brightness;
	uint8_t leds[]; /* row after row */
};

struct player {
	struct max6978_port port;
	struct max6978_link link;

	const struct frame *frame; /* NULL until the first load */
	bool frame_is_new;
	unsigned int slots_to_settle;
	bool latch_is_ours;

	unsigned int next_row;
	uint64_t slot_ns;
	uint64_t load_ns; /* how long the last load took */
	uint64_t slot_due_ns, dark_due_ns;
	uint64_t light_ns; /* the length of the light that is on; 0 if none is, or a steady one */

	/* A check is a load with a probe, and a latch in the light. Rows take turns at it. */
	uint64_t check_due_ns;
	unsigned int check_row;

	uint64_t test_due_ns;
	unsigned int test_ticket;
};

static size_t frame_size(const struct chain_config *config)
{
	return sizeof(struct frame) + config->scan * max6978_row_size(config);
}

static size_t state_size(const struct chain_config *config)
{
	return sizeof(struct player);
}

static void encode(const struct chain *chain, const struct chain_picture *picture, void *buffer)
{
	size_t leds = chain_config_leds(&chain->config);
	struct frame *frame = buffer;

	memset(frame, 0, frame_size(&chain->config));
	if (!(picture->brightness > 0))
		return;
	frame->brightness = MIN(picture->brightness, 1);
	for (size_t led = 0; led < leds; led++)
		frame->leds[led / 8] |= (picture->levels[led] >= LIT_LEVEL) << led % 8;
}

static void restart_picture(struct player *player)
{
	player->frame = NULL;
	player->next_row = 0;
	player->slot_due_ns = 0;
	player->light_ns = 0;
	player->dark_due_ns = NEVER;
}

static void attach(struct chain *chain)
{
	struct player *player = chain->state;

	max6978_port_init(&player->port, chain);
	max6978_link_reset(&player->link, &chain->report);
	restart_picture(player);
	player->slot_ns = NS_PER_S / chain->config.max6978.refresh_hz / chain->config.scan;
	player->latch_is_ours = false;
	player->check_due_ns = max6978_port_now(&player->port) + MAX6978_REFRESH_NS;
	chain->report.pixel_test.step = chain->report.pixel_test.steps = 0;
}

static int darken(struct chain *chain)
{
	struct player *player = chain->state;
	int ret = max6978_port_darken(&player->port);

	attach(chain);
	return ret;
}

/* The picture */

static bool dims_in_slots(const struct chain *chain, const struct frame *frame)
{
	return frame->brightness > 0 && frame->brightness < 1 && max6978_has_gate(&chain->config) &&
	       !max6978_has_kernel_pwm(&chain->config);
}

static void load_row(struct chain *chain, unsigned int row, bool probe)
{
	struct player *player = chain->state;
	const uint8_t *leds = player->frame->leds + row * max6978_row_size(&chain->config);
	uint64_t start_ns = max6978_port_now(&player->port);

	max6978_link_load(&player->link, &player->port, &chain->report, leds, row, probe);
	player->load_ns = max6978_port_now(&player->port) - start_ns;
}

/* A frame is taken only before the first row, so that no pass mixes two. */
static void load_next(struct chain *chain)
{
	struct player *player = chain->state;
	bool is_static = chain->config.scan == 1;

	if (!player->frame || (player->next_row == 0 && chain_has_new_frame(chain))) {
		player->frame_is_new |= chain_has_new_frame(chain);
		player->frame = chain_take_frame(chain);
		player->slots_to_settle =
			chain->config.scan + (is_static && dims_in_slots(chain, player->frame));
	}
	load_row(chain, player->next_row, is_static && player->link.content != MAX6978_UNKNOWN);
	if (is_static)
		player->check_due_ns = max6978_port_now(&player->port) + MAX6978_REFRESH_NS;
}

static bool should_load(const struct chain *chain, uint64_t now_ns)
{
	const struct player *player = chain->state;

	if (!player->frame)
		return true;
	if (player->link.content == MAX6978_SHIFTED)
		return false;
	if (chain->config.scan == 1 && !chain_has_new_frame(chain) && now_ns < player->check_due_ns)
		return false;
	/* It must not hold up the end of the light. */
	return now_ns + player->load_ns <= player->dark_due_ns;
}

/* Returns when the light came on. A latch that can be in the light is, for its fault bits. */
static uint64_t show_static(struct chain *chain)
{
	struct player *player = chain->state;
	struct max6978_port *port = &player->port;
	uint64_t lit_ns;

	if (!player->latch_is_ours)
		max6978_link_latch(&player->link, port);
	lit_ns = max6978_port_now(port);
	max6978_port_light(port, player->frame->brightness > 0);
	if (player->link.content == MAX6978_SHIFTED)
		max6978_link_latch(&player->link, port);
	return lit_ns;
}

/* Latches in the light, once the row's switch has had as long to close as it gets to open. */
static void latch_lit_row(struct chain *chain)
{
	struct player *player = chain->state;

	chain->bus->ops->wait(chain->bus, chain->config.max6978.black_ns);
	max6978_link_latch(&player->link, &player->port);
}

/* Returns when the light came on. A row changes in the dark, so a check loads it a second time. */
static uint64_t show_row(struct chain *chain, uint64_t light_ns)
{
	struct player *player = chain->state;
	struct max6978_port *port = &player->port;
	unsigned int row = player->next_row;
	bool checks = port->dout && row == player->check_row &&
		      max6978_port_now(port) >= player->check_due_ns;
	size_t size = max6978_row_size(&chain->config);
	bool loads_in_light = light_ns > 2 * player->load_ns * (size + MAX6978_MARKER_SIZE) / size;
	uint64_t lit_ns;

	max6978_port_select(port, row);
	max6978_link_latch(&player->link, port);
	if (checks && !loads_in_light)
		load_row(chain, row, true);
	lit_ns = max6978_port_now(port);
	max6978_port_light(port, player->frame->brightness > 0);
	if (checks) {
		if (loads_in_light)
			load_row(chain, row, true);
		latch_lit_row(chain);
		player->check_row = (row + 1) % chain->config.scan;
		player->check_due_ns = lit_ns + MAX6978_REFRESH_NS;
	}
	player->next_row = (row + 1) % chain->config.scan;
	return lit_ns;
}

static void end_light(struct player *player)
{
	max6978_port_light(&player->port, false);
	player->dark_due_ns = NEVER;
	player->light_ns = 0;
}

static uint64_t time_to_next_edge(const struct player *player)
{
	uint64_t due_ns = MIN(player->dark_due_ns, player->slot_due_ns);

	return due_ns - MIN(due_ns, max6978_port_now(&player->port));
}

static void wait_out_light(struct player *player)
{
	player->port.bus->ops->wait(player->port.bus, time_to_next_edge(player));
	end_light(player);
}

/* A little lateness evens out over the rows, and costs less light than a pause would. */
static void make_way(struct chain *chain, uint64_t span_ns)
{
	struct player *player = chain->state;

	if (player->light_ns && span_ns > time_to_next_edge(player) + player->light_ns / 2)
		wait_out_light(player);
}

static void begin_slot(struct chain *chain)
{
	struct player *player = chain->state;
	struct max6978_port *port = &player->port;
	float brightness = player->frame->brightness;
	bool dims = dims_in_slots(chain, player->frame), scans = chain->config.scan > 1;
	bool latches = player->link.content == MAX6978_SHIFTED;
	uint64_t slot = player->slot_ns, lit_ns;
	uint64_t light_ns = dims ? (uint64_t)((double)brightness * slot) : slot;

	/* Neither the old picture nor the new may show brighter than it should. */
	if (brightness * port->pwm_period_ns < port->pwm_lit_ns)
		max6978_port_pwm(port, brightness);
	lit_ns = scans ? show_row(chain, light_ns) : show_static(chain);
	max6978_port_pwm(port, brightness);
	player->latch_is_ours = true;

	player->slot_due_ns = dims || scans ? lit_ns + slot : NEVER;
	player->dark_due_ns = dims ? lit_ns + light_ns : NEVER;
	player->light_ns = dims || (scans && brightness > 0) ? light_ns : 0;
	if (dims && light_ns <= SHORT_FLASH_NS)
		wait_out_light(player);

	if (player->slots_to_settle)
		player->slots_to_settle--;
	if (latches && player->next_row == 0 && !port->error) {
		chain_count_refresh(chain, max6978_port_now(port));
		chain->report.frames += player->frame_is_new;
		player->frame_is_new = false;
	}
}

/* An edge that comes a whole slot late shows as a flash or a gap. */
static void count_stall(struct chain *chain, uint64_t now_ns)
{
	const struct player *player = chain->state;
	struct chain_report *report = &chain->report;
	uint64_t due_ns = MIN(player->slot_due_ns, player->dark_due_ns);

	if (!player->frame || now_ns < due_ns ||
	    now_ns - due_ns <= player->slot_ns + player->load_ns)
		return;
	report->late_slots++;
	report->longest_stall_ns = MAX(report->longest_stall_ns, now_ns - due_ns);
}

static uint64_t step_picture(struct chain *chain)
{
	struct player *player = chain->state;
	uint64_t now_ns = max6978_port_now(&player->port), due_ns;

	count_stall(chain, now_ns);
	if (now_ns >= player->dark_due_ns)
		end_light(player);
	if (should_load(chain, now_ns)) {
		load_next(chain);
		if (player->slot_due_ns == NEVER)
			player->slot_due_ns = now_ns;
	}
	if (max6978_port_now(&player->port) >= player->slot_due_ns)
		begin_slot(chain);

	now_ns = max6978_port_now(&player->port);
	if (should_load(chain, now_ns))
		return now_ns;
	due_ns = MIN(player->slot_due_ns, player->dark_due_ns);
	return due_ns == NEVER ? player->check_due_ns : due_ns;
}

/* The open-LED test: a dark load, then one lit output of every chip at a time, then dark again */

static bool should_test(const struct chain *chain)
{
	const struct player *player = chain->state;

	if (chain->report.pixel_test.steps ||
	    atomic_load(&chain->pixel_test_requests) != chain->report.pixel_test.answered)
		return true;
	/* Unasked, it does not light a sign that has been told to be dark. */
	return player->frame && player->frame->brightness > 0 &&
	       max6978_port_now(&player->port) >= player->test_due_ns;
}

static void schedule_test(struct chain *chain)
{
	struct player *player = chain->state;
	uint64_t interval_ns = chain->config.max6978.pixel_test_interval_s * NS_PER_S;

	player->test_due_ns = interval_ns ? max6978_port_now(&player->port) + interval_ns : NEVER;
}

/* A pattern that stayed on through the next load would outshine a dimmed or multiplexed picture. */
static void hide_pattern(struct chain *chain)
{
	struct player *player = chain->state;

	if (chain->config.scan > 1 || !player->frame || player->frame->brightness < 1)
		max6978_port_light(&player->port, false);
}

static void latch_darkness(struct chain *chain)
{
	struct player *player = chain->state;

	hide_pattern(chain);
	max6978_link_load(&player->link, &player->port, &chain->report, NULL, 0, true);
	max6978_link_latch(&player->link, &player->port);
	player->latch_is_ours = true;
}

static void begin_test(struct chain *chain)
{
	struct player *player = chain->state;

	player->test_ticket = atomic_load(&chain->pixel_test_requests);
	chain->report.pixel_test.steps = chain->config.scan * chain->config.part->outputs;
	latch_darkness(chain);
	max6978_port_pwm(&player->port, 1);
}

static void test_output(struct chain *chain, unsigned int row, unsigned int output)
{
	struct player *player = chain->state;
	uint8_t leds[MAX6978_MAX_ROW_SIZE] = { 0 };
	unsigned int outputs = chain->config.part->outputs;

	for (size_t led = output; led < chain->config.chips * outputs; led += outputs)
		leds[led / 8] |= BIT(led % 8);
	max6978_link_load(&player->link, &player->port, &chain->report, leds, row, true);
	max6978_port_select(&player->port, row);
	max6978_port_light(&player->port, true);
	latch_lit_row(chain);
	hide_pattern(chain);
	chain_count_refresh(chain, max6978_port_now(&player->port));
}

static void end_test(struct chain *chain, const char *trouble)
{
	struct player *player = chain->state;
	struct pixel_test *test = &chain->report.pixel_test;

	latch_darkness(chain);
	if (player->port.error)
		return;
	test->failure = trouble ? trouble : chain->report.trouble;
	/* Each LED has been lit alone, so what is still in doubt is open. */
	if (!test->failure)
		memcpy(test->open, player->link.suspects, sizeof(test->open));
	test->step = test->steps = 0;
	test->answered = player->test_ticket;
	test->runs++;
	schedule_test(chain);
	restart_picture(player);
}

static uint64_t step_test(struct chain *chain)
{
	struct player *player = chain->state;
	struct pixel_test *test = &chain->report.pixel_test;
	unsigned int outputs = chain->config.part->outputs;

	if (!test->steps) {
		begin_test(chain);
	} else if (test->step && (test->step == test->steps || chain->report.trouble)) {
		end_test(chain, chain->report.trouble);
	} else if (max6978_port_now(&player->port) >= player->port.pwm_steady_ns) {
		test_output(chain, test->step / outputs, test->step % outputs);
		test->step++;
	}
	return MAX(max6978_port_now(&player->port), player->port.pwm_steady_ns);
}

static int step(struct chain *chain, uint64_t *due_ns)
{
	struct player *player = chain->state;

	if (!player->test_due_ns)
		schedule_test(chain);
	*due_ns = should_test(chain) ? step_test(chain) : step_picture(chain);
	return player->port.error;
}

static bool is_settled(const struct chain *chain)
{
	const struct player *player = chain->state;

	return player->frame && !player->slots_to_settle && !chain_has_new_frame(chain) &&
	       !should_test(chain);
}

const struct driver max6978_driver = {
	.buses = BIT(BUS_GPIO) | BIT(BUS_GPIO_REGISTERS) | BIT(BUS_SPI),
	.settings = max6978_settings,
	.bus_settings = max6978_bus_settings,
	.report_fields = max6978_report_fields,
	.check = max6978_check,
	.wire = max6978_wire,
	.forecast = max6978_forecast,
	.can_dim = max6978_can_dim,
	.check_pixel_test = max6978_check_pixel_test,
	.frame_size = frame_size,
	.state_size = state_size,
	.encode = encode,
	.attach = attach,
	.step = step,
	.make_way = make_way,
	.darken = darken,
	.is_settled = is_settled,
};
