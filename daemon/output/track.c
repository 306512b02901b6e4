// SPDX-License-Identifier: MIT
#include "daemon/output/track.h"

#include "lib/chip/driver.h"

/* A simulation runs in bursts this far apart, since waking costs more than its steps do. */
#define SIM_BURST_NS (4 * NS_PER_MS)
/* Up to this late, a simulated step still happens at the bus time that it was due. */
#define SIM_CATCH_UP_NS (20 * NS_PER_MS)
/* The models average light over time, as an eye does. */
#define SIM_AFTERGLOW_NS (100 * NS_PER_MS)
#define SIM_VIEW_NS (20 * NS_PER_MS)

static void attach(struct track *track, uint64_t now_ns)
{
	uint64_t bus_ns = track->bus->ops->now(track->bus);

	track->epoch_ns = track->sim ? now_ns - bus_ns : 0;
	track->due_ns = track->sim ? bus_ns : 0;
	track->publish_ns = NEVER;
	track->step_ns = 0;
	track->attached = true;
	chain_attach(track->chain, track->bus);
}

static void catch_up(struct track *track, uint64_t now_ns)
{
	uint64_t bus_ns = now_ns - track->epoch_ns;

	if (bus_ns < track->due_ns || bus_ns - track->due_ns <= SIM_CATCH_UP_NS)
		sim_advance(track->sim, MIN(bus_ns, track->due_ns));
	else if (chain_config(track->chain)->part->driver->scans)
		/* The models are slower than the chips would be, so bus time runs slow. */
		track->epoch_ns = now_ns - track->due_ns;
	else
		/* A real delay, which a watchdog would have felt. */
		sim_advance(track->sim, bus_ns);
}

static uint64_t due_time(const struct track *track)
{
	return track->due_ns == NEVER ? NEVER : track->epoch_ns + track->due_ns;
}

static int play_simulated(struct track *track, bool due, uint64_t now_ns, uint64_t *wake_ns)
{
	uint64_t next_ns;
	int ret = 0;

	if (due) {
		catch_up(track, now_ns);
		ret = chain_step(track->chain, &track->due_ns);
		track->publish_ns = MIN(track->publish_ns, now_ns + SIM_VIEW_NS);
	}
	next_ns = due_time(track);
	if (now_ns >= track->publish_ns || (due && next_ns > now_ns + SIM_VIEW_NS)) {
		sim_publish(track->sim);
		track->publish_ns = NEVER;
	}
	if (next_ns > now_ns)
		next_ns = MAX(MIN(next_ns, track->publish_ns), now_ns + SIM_BURST_NS);
	*wake_ns = MIN(*wake_ns, next_ns);
	return ret;
}

/* Follows a change of pace, but not one stall or one short step. */
static void time_step(struct track *track, uint64_t took_ns)
{
	uint64_t usual_ns = track->step_ns ? track->step_ns : took_ns;

	track->step_ns = CLAMP(took_ns, usual_ns - usual_ns / 8, usual_ns + usual_ns / 8);
}

int track_play(struct track *track, uint64_t now_ns, uint64_t *wake_ns)
{
	bool due = atomic_load(&track->poked) && atomic_exchange(&track->poked, false);
	int ret;

	if (!track->attached)
		attach(track, now_ns);
	due = due || now_ns >= due_time(track);
	if (track->sim)
		return play_simulated(track, due, now_ns, wake_ns);

	ret = due ? chain_step(track->chain, &track->due_ns) : 0;
	if (chain_config(track->chain)->part->driver->scans)
		time_step(track, monotonic_ns() - now_ns);
	*wake_ns = MIN(*wake_ns, track->due_ns);
	return ret;
}

void track_make_way(struct track *track, uint64_t span_ns)
{
	/* A simulation has its own time, and does not feel the delay. */
	if (track->attached && !track->sim)
		chain_make_way(track->chain, span_ns);
}

int track_darken(struct track *track, uint64_t now_ns)
{
	int ret;

	if (!track->attached)
		attach(track, now_ns);
	ret = chain_darken(track->chain);
	if (track->sim) {
		sim_advance(track->sim, track->bus->ops->now(track->bus) + SIM_AFTERGLOW_NS);
		sim_publish(track->sim);
	}
	atomic_store(&track->poked, true);
	return ret;
}
