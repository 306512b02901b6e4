// SPDX-License-Identifier: MIT
/* Two chains on one player, on buses that keep the real time. */
#include "daemon/output/player.h"
#include "lib/chip/driver.h"

#include <criterion/criterion.h>

/* A MY9268 slot at this rate outlasts several rows of the marquee. */
#define SLOW_GCK_HZ 10000

static struct track panel, marquee;
static bool marquee_is_lit;
static unsigned int marquee_rows, overlaps;
static atomic_uint panel_waves;

static uint64_t real_now(struct bus *bus)
{
	return monotonic_ns();
}

static void real_wait(struct bus *bus, uint32_t ns)
{
	sleep_ns(ns);
}

static int watch_oe(struct bus *bus, uint32_t levels)
{
	bool lit = !(levels & wiring_bit(&marquee.chain->wiring, "oe"));

	if (bus == marquee.bus) {
		marquee_rows += lit && !marquee_is_lit;
		marquee_is_lit = lit;
	}
	return 0;
}

static int watch_wave(struct bus *bus, const struct wave *wave)
{
	overlaps += marquee_is_lit;
	sleep_ns(128 * NS_PER_S / SLOW_GCK_HZ);
	atomic_fetch_add(&panel_waves, 1);
	return 0;
}

static void make_chains(void)
{
	struct chain_config config;
	union chain_controls controls = { 0 };
	uint16_t levels[8 * 8] = { 0 };

	chain_config_init(&config, part_find("my9268"), BUS_GPIO);
	config.chips = 4;
	config.scan = config.my9268.row_count = 2;
	config.my9268.gck_hz = SLOW_GCK_HZ;
	panel.chain = chain_new(&config);

	chain_config_init(&config, part_find("max6978"), BUS_GPIO);
	config.chips = 1;
	config.scan = config.max6978.row_lines = 8;
	config.max6978.oe.wired = true;
	marquee.chain = chain_new(&config);
	chain_submit(marquee.chain, &(struct chain_picture){ levels, 1, &controls });
}

Test(turns, a_marquee_row_is_never_lit_through_a_slow_step_of_a_panel)
{
	static const struct bus_ops ops = {
		.now = real_now,
		.wait = real_wait,
		.set = watch_oe,
		.play = watch_wave,
	};
	struct player *player = player_new("output");
	struct bus buses[] = { { &ops }, { &ops } };

	make_chains();
	panel.bus = &buses[0];
	marquee.bus = &buses[1];
	player_add(player, &panel);
	player_add(player, &marquee);
	while (atomic_load(&panel_waves) < 12) {
		players_heartbeat();
		sleep_ns(NS_PER_MS);
	}
	/* Darkening is the longest step of all. */
	player_remove(player, &panel);
	player_remove(player, &marquee);
	player_free(player);
	cr_assert_gt(marquee_rows, 0);
	cr_assert_eq(overlaps, 0);
	chain_free(panel.chain);
	chain_free(marquee.chain);
}
