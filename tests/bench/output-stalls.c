// SPDX-License-Identifier: MIT
/* The daemon's own output thread on this kernel, playing the largest sign into plain memory. */
#include "daemon/output/player.h"
#include "daemon/output/realtime.h"
#include "tests/bench/output.h"

#include <stdio.h>

#define BEATS 40
#define BEAT_NS (100 * NS_PER_MS)

struct run {
	double stall_ms, frame_hz;
};

static struct run play_for_a_while(struct player *player, unsigned int share)
{
	struct track track = { .chain = wall_new(WALL_CHIPS) };
	const struct chain_report *counts = &track.chain->report;
	struct run run;

	wall_attach_port(track.chain, PORT_RP1, port_init);
	track.bus = track.chain->bus;
	port_calibrate(container_of(track.bus, struct port, bus), track.chain->wiring.clock_hz, 1);
	player_set_share(player, share);
	player_add(player, &track);
	for (int beat = 0; beat < BEATS; beat++) {
		players_heartbeat();
		sleep_ns(BEAT_NS);
	}
	player_remove(player, &track);
	run = (struct run){ (double)counts->longest_stall_ns / NS_PER_MS,
			    counts->refresh_hz / track.chain->config.my9268.segments };
	chain_free(track.chain);
	return run;
}

void bench_stalls(void)
{
	struct player *player = need(player_new("output"));
	struct output_config config = { 0 };
	struct run resting, spinning;
	struct realtime realtime;

	setting_defaults(output_settings, &config);
	realtime_apply(&realtime, player_thread(player), &config, true);
	if (realtime.facts.realtime) {
		resting = play_for_a_while(player, rest_share(&realtime.facts));
		spinning = play_for_a_while(player, REST_NEVER);
		report("Longest stall within a lit slot, ms", resting.stall_ms, AT_MOST, 10,
		       "at %u %% of a CPU: %.1f frames/s; never resting: %.1f ms, %.1f frames/s",
		       rest_share(&realtime.facts), resting.frame_hz, spinning.stall_ms,
		       spinning.frame_hz);
	} else {
		printf("Stalls are not measured: %s\n", realtime.message);
	}
	player_free(player);
}
