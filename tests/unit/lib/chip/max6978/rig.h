/* SPDX-License-Identifier: MIT */
/* A chain of the MAX6978 family on its simulated bus. */
#pragma once

#include "lib/chip/chain.h"
#include "lib/sim/sim.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

enum oe_wiring {
	NO_OE,
	OE_LINE,
	OE_PWM,
};

enum row_wiring {
	ONE_HOT,
	BINARY,
	DECODER, /* binary, with an enable, all active low */
};

struct board {
	unsigned int scan; /* 0 for 1 */
	enum oe_wiring oe;
	enum row_wiring rows;
	bool spi, no_dout;
};

static const struct board boards[] = {
	{ .scan = 1, .oe = OE_LINE },
	{ .scan = 1, .oe = NO_OE },
	{ .scan = 1, .oe = OE_PWM },
	{ .scan = 1, .oe = OE_LINE, .spi = true },
	{ .scan = 1, .oe = OE_PWM, .spi = true },
	{ .scan = 2, .oe = OE_LINE, .rows = BINARY },
	{ .scan = 7, .oe = OE_LINE, .rows = ONE_HOT, .spi = true },
	{ .scan = 7, .oe = OE_LINE, .rows = BINARY },
	{ .scan = 4, .oe = NO_OE, .rows = ONE_HOT },
	{ .scan = 5, .oe = OE_PWM, .rows = ONE_HOT },
	{ .scan = 16, .oe = NO_OE, .rows = DECODER, .spi = true },
};

#define BOARDS_END (boards + ARRAY_SIZE(boards))

struct rig {
	struct chain_config config;
	struct chain *chain;
	struct sim *sim;
	size_t leds;
	uint16_t *levels;
	uint64_t due_ns;
};

static inline struct chain_config board_config(const struct board *board, const char *part,
					       unsigned int chips)
{
	struct chain_config config;
	struct max6978_config *wired = &config.max6978;

	chain_config_init(&config, part_find(part), board->spi ? BUS_SPI : BUS_GPIO);
	config.chips = chips;
	config.scan = MAX(board->scan, 1);
	wired->le.wired = true;
	wired->din.wired = wired->clk.wired = !board->spi;
	wired->dout.wired = !board->spi && !board->no_dout;
	wired->miso = board->spi && !board->no_dout;
	wired->oe.wired = board->oe == OE_LINE;
	if (board->oe == OE_PWM)
		strcpy(wired->pwm_device, "pwmchip0");
	if (config.scan > 1) {
		wired->row_lines =
			board->rows == ONE_HOT ? config.scan : 32U - __builtin_clz(config.scan - 1);
		wired->row_enable.wired = board->rows == DECODER;
		wired->rows_active_low = wired->row_enable_active_low = board->rows == DECODER;
		wired->clk_hz = 4000000;
	}
	return config;
}

/* `real` is what is on the bench, which the driver may be wrong about. */
static inline struct rig rig_with(struct chain_config config, struct chain_config real)
{
	struct error error;
	struct rig rig;

	cr_assert_eq(chain_config_check(&config, &error), 0, "%s", error.text);
	cr_assert_eq(chain_config_check(&real, &error), 0, "%s", error.text);
	rig = (struct rig){ config, chain_new(&config), sim_new(&real),
			    .leds = chain_config_leds(&config) };
	rig.levels = calloc(rig.leds, sizeof(*rig.levels));
	cr_assert(rig.chain && rig.sim && rig.levels);
	chain_attach(rig.chain, sim_bus(rig.sim));
	return rig;
}

static inline struct rig rig_new(const struct board *board, const char *part, unsigned int chips)
{
	struct chain_config config = board_config(board, part, chips);

	return rig_with(config, config);
}

static inline const struct sim_view *rig_view(struct rig *rig)
{
	sim_publish(rig->sim);
	return sim_view(rig->sim);
}

static inline void rig_free(struct rig *rig)
{
	chain_free(rig->chain);
	sim_free(rig->sim);
	free(rig->levels);
}

/* Frees it, after checking that the chips took no offence. */
static inline void rig_finish(struct rig *rig)
{
	const struct sim_view *view = rig_view(rig);

	cr_assert_eq(view->violations, 0, "%s", view->last_violation);
	cr_assert_eq(view->watchdog_trips, 0);
	rig_free(rig);
}

static inline uint64_t rig_now(struct rig *rig)
{
	struct bus *bus = sim_bus(rig->sim);

	return bus->ops->now(bus);
}

static inline void rig_step(struct rig *rig)
{
	sim_advance(rig->sim, rig->due_ns);
	if (chain_step(rig->chain, &rig->due_ns))
		cr_assert_fail("a step failed");
}

static inline void rig_run(struct rig *rig, unsigned int ms)
{
	uint64_t end_ns = rig_now(rig) + ms * NS_PER_MS;

	for (rig->due_ns = 0; rig->due_ns <= end_ns;)
		rig_step(rig);
	sim_advance(rig->sim, end_ns);
}

static inline void rig_submit(struct rig *rig, double brightness)
{
	chain_submit(rig->chain, &(struct chain_picture){ rig->levels, brightness, NULL });
	rig->due_ns = 0;
}

static inline void rig_fill(struct rig *rig, uint16_t level, double brightness)
{
	for (size_t led = 0; led < rig->leds; led++)
		rig->levels[led] = level;
	rig_submit(rig, brightness);
}

static inline void rig_randomize(struct rig *rig, uint64_t *seed, double brightness)
{
	random_fill(seed, rig->levels, rig->leds * sizeof(*rig->levels));
	rig_submit(rig, brightness);
}

/* Lit LEDs give this much, to 3 %, and the rest nothing. */
static inline void rig_expect(struct rig *rig, double lit)
{
	const struct sim_view *view = rig_view(rig);

	for (size_t led = 0; led < rig->leds; led++) {
		double want =
			rig->levels[led] >= 32768 && !sim_is_open_led(rig->sim, led) ? lit : 0;

		if (view->light[led] < want * 0.97 || view->light[led] > want * 1.03)
			cr_assert_fail("%s x %u, scan %u: LED %zu gives %g, not %g",
				       rig->config.part->name, rig->config.chips, rig->config.scan,
				       led, view->light[led], want);
	}
}
