// SPDX-License-Identifier: MIT
#include "daemon/output/player.h"

#include "lib/chip/builder.h"

#include <criterion/criterion.h>

#define LEDS 64
#define PATIENCE_NS (20 * NS_PER_S)

static struct player *player;
static struct track track;
static union chain_controls controls;

static void set_up(void)
{
	static const char *const keys[] = { "bus.din", "bus.clk", "bus.le" };
	struct chain_builder builder;
	struct chain_config config;
	struct error error;

	cr_assert_eq(builder_init(&builder, "max6978", "gpio", &error), 0);
	cr_assert_eq(builder_set(&builder, "chips", NULL, 8, &error), 0);
	cr_assert_eq(builder_set(&builder, "bus.device", "none", 0, &error), 0);
	for (unsigned int i = 0; i < ARRAY_SIZE(keys); i++)
		cr_assert_eq(builder_set(&builder, keys[i], NULL, i, &error), 0);
	cr_assert_eq(builder_finish(&builder, &config, &error), 0);

	track.chain = chain_new(&config);
	track.sim = sim_new(&config);
	track.bus = sim_bus(track.sim);
	player = player_new("output");
	player_add(player, &track);
}

static void tear_down(void)
{
	player_remove(player, &track);
	player_free(player);
	sim_free(track.sim);
	chain_free(track.chain);
}

TestSuite(player, .init = set_up, .fini = tear_down);

static void show_all(uint16_t level)
{
	uint16_t levels[LEDS];

	for (size_t i = 0; i < LEDS; i++)
		levels[i] = level;
	chain_submit(track.chain, &(struct chain_picture){ levels, 1, &controls });
	player_poke(player, &track);
}

static unsigned int lit_leds(void)
{
	const struct sim_view *view = sim_view(track.sim);
	unsigned int lit = 0;

	for (size_t i = 0; i < LEDS; i++)
		lit += view->light[i] > 0.5F;
	return lit;
}

static void await_lit(unsigned int count, bool beating)
{
	uint64_t deadline_ns = monotonic_ns() + PATIENCE_NS;

	while (lit_leds() != count) {
		cr_assert_lt(monotonic_ns(), deadline_ns);
		if (beating)
			players_heartbeat();
		sleep_ns(NS_PER_MS);
	}
}

Test(player, frames_are_handed_over_whole)
{
	unsigned int torn = 0;

	for (unsigned int i = 0; chain_report(track.chain)->frames < 200; i++) {
		show_all(i % 2 ? UINT16_MAX : 0);
		torn += lit_leds() % LEDS != 0;
		players_heartbeat();
	}
	cr_assert_eq(torn, 0);
	cr_assert_eq(sim_view(track.sim)->violations, 0);
}

Test(player, goes_dark_without_a_heartbeat_and_returns_with_it)
{
	show_all(UINT16_MAX);
	await_lit(LEDS, true);
	await_lit(0, false);
	await_lit(LEDS, true);
}

Test(player, a_removed_chain_is_dark)
{
	show_all(UINT16_MAX);
	await_lit(LEDS, true);
	player_remove(player, &track);
	cr_assert_eq(lit_leds(), 0);
}

Test(player, an_abort_leaves_it_dark)
{
	show_all(UINT16_MAX);
	await_lit(LEDS, true);
	players_abort();
	await_lit(0, true);
	/* The thread has gone, and will let go of nothing. */
	atomic_store(&track.playing, false);
}
