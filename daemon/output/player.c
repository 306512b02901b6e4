// SPDX-License-Identifier: MIT
#include "daemon/output/player.h"

#include "daemon/output/rest.h"

#include <assert.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>

/* The output thread, and at most one more for each chain. */
#define MAX_PLAYERS (1 + PLAYER_MAX_TRACKS)
#define LONGEST_SLEEP_NS (250 * NS_PER_MS)
/* A shorter sleep would be spent on the switch of tasks. */
#define SHORTEST_SLEEP_NS (20 * NS_PER_US)
#define ABORT_WAIT_MS 1500

struct player {
	pthread_t thread;
	const char *name;
	sem_t wake;
	_Atomic(struct track *) tracks[PLAYER_MAX_TRACKS];
	atomic_uint share;
	atomic_uint turns;
	atomic_bool quitting;
	atomic_bool finished;

	/* The thread's own */
	struct rest rest;
	unsigned int last_beat;
	uint64_t silence_ns, last_turn_ns;
	bool dark;
};

/* Global, because a signal handler has to find them. */
static _Atomic(struct player *) players[MAX_PLAYERS];
static _Thread_local struct player *own_player;
static atomic_uint heartbeat;
static atomic_bool heartbeat_missed;

static void let_go(struct player *player, size_t slot, struct track *track, int error)
{
	track->error = error;
	atomic_store(&player->tracks[slot], NULL);
	atomic_store(&track->playing, false);
}

/* Before the thread is taken up for this long: a multiplexed or dimmed chain is lit meanwhile. */
static void make_way(struct player *player, uint64_t span_ns)
{
	for (size_t i = 0; i < PLAYER_MAX_TRACKS; i++) {
		struct track *track = atomic_load(&player->tracks[i]);

		if (track)
			track_make_way(track, span_ns);
	}
}

/* A long chain on a slow bus takes seconds to load its darkness. */
static int darken(struct player *player, struct track *track)
{
	make_way(player, NEVER);
	return track_darken(track, monotonic_ns());
}

static void darken_all(struct player *player)
{
	for (size_t i = 0; i < PLAYER_MAX_TRACKS; i++) {
		struct track *track = atomic_load(&player->tracks[i]);

		if (track)
			darken(player, track);
	}
}

static void watch_heartbeat(struct player *player, uint64_t now_ns)
{
	unsigned int beat = atomic_load(&heartbeat);

	/* While this thread could not run, perhaps the loop could not either. */
	player->silence_ns += MIN(now_ns - player->last_turn_ns, LONGEST_SLEEP_NS);
	player->last_turn_ns = now_ns;
	if (beat != player->last_beat) {
		player->last_beat = beat;
		player->silence_ns = 0;
		player->dark = false;
	} else if (!player->dark && player->silence_ns >= PLAYER_HEARTBEAT_TIMEOUT_NS) {
		darken_all(player);
		player->dark = true;
		atomic_store(&heartbeat_missed, true);
	}
}

/* Returns when the next track is due. */
static uint64_t play_tracks(struct player *player, uint64_t now_ns)
{
	uint64_t wake_ns = now_ns + LONGEST_SLEEP_NS;

	for (size_t i = 0; i < PLAYER_MAX_TRACKS; i++) {
		struct track *track = atomic_load(&player->tracks[i]);
		int ret;

		if (!track)
			continue;
		if (atomic_load(&track->stopping)) {
			let_go(player, i, track, track->moving ? 0 : darken(player, track));
			continue;
		}
		if (player->dark)
			continue;
		if (track->attached && track->step_ns)
			make_way(player, track->step_ns);
		/* The tracks before it took time, in which it may have come due. */
		ret = track_play(track, monotonic_ns(), &wake_ns);
		if (ret) {
			/* Part of the bus may still work, such as the rows beside a lost SPI. */
			darken(player, track);
			let_go(player, i, track, ret);
		}
	}
	return wake_ns;
}

static void take_rest(struct player *player, uint64_t now_ns)
{
	unsigned int share = atomic_load(&player->share);
	uint64_t owed_ns;

	if (share == REST_NEVER || now_ns - player->rest.wall_ns < REST_INTERVAL_NS)
		return;
	owed_ns = rest_owed(&player->rest, share, now_ns, clock_ns(CLOCK_THREAD_CPUTIME_ID));
	if (owed_ns < SHORTEST_SLEEP_NS)
		return;
	make_way(player, owed_ns);
	sleep_ns(owed_ns);
}

static void *run(void *argument)
{
	struct player *player = argument;

	own_player = player;
	prctl(PR_SET_NAME, player->name);
	prctl(PR_SET_TIMERSLACK, 1);
	while (!atomic_load(&player->quitting)) {
		uint64_t now_ns = monotonic_ns(), wake_ns;

		while (sem_trywait(&player->wake) == 0)
			;
		atomic_fetch_add(&player->turns, 1);
		watch_heartbeat(player, now_ns);
		wake_ns = play_tracks(player, now_ns);

		now_ns = monotonic_ns();
		if (wake_ns >= now_ns + SHORTEST_SLEEP_NS && !atomic_load(&player->quitting)) {
			struct timespec deadline = to_timespec(wake_ns);

			sem_clockwait(&player->wake, CLOCK_MONOTONIC, &deadline);
		} else {
			take_rest(player, now_ns);
		}
	}
	darken_all(player);
	atomic_store(&player->finished, true);
	return NULL;
}

static void swap_player(struct player *old, struct player *new)
{
	size_t i = 0;

	while (atomic_load(&players[i]) != old) {
		i++;
		assert(i < MAX_PLAYERS);
	}
	atomic_store(&players[i], new);
}

/* The thread gets only the signals that it causes itself. */
static int start_thread(struct player *player)
{
	static const int faults[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS };
	sigset_t blocked, before;
	int ret;

	sigfillset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
		sigdelset(&blocked, faults[i]);
	pthread_sigmask(SIG_SETMASK, &blocked, &before);
	ret = pthread_create(&player->thread, NULL, run, player);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return ret;
}

struct player *player_new(const char *name)
{
	struct player *player = calloc(1, sizeof(*player));
	int ret;

	if (!player)
		return NULL;
	player->name = name;
	atomic_init(&player->share, REST_NEVER);
	sem_init(&player->wake, 0, 0);
	ret = start_thread(player);
	if (ret) {
		free(player);
		errno = ret;
		return NULL;
	}
	swap_player(NULL, player);
	return player;
}

static void ask_to_quit(struct player *player)
{
	atomic_store(&player->quitting, true);
	sem_post(&player->wake);
}

void player_free(struct player *player)
{
	if (!player)
		return;
	swap_player(player, NULL);
	ask_to_quit(player);
	pthread_join(player->thread, NULL);
	sem_destroy(&player->wake);
	free(player);
}

pthread_t player_thread(const struct player *player)
{
	return player->thread;
}

void player_set_share(struct player *player, unsigned int share)
{
	atomic_store(&player->share, share);
}

static void enlist(struct player *player, struct track *track)
{
	size_t i = 0;

	while (atomic_load(&player->tracks[i])) {
		i++;
		assert(i < PLAYER_MAX_TRACKS);
	}
	atomic_store(&track->playing, true);
	atomic_store(&player->tracks[i], track);
	sem_post(&player->wake);
}

void player_add(struct player *player, struct track *track)
{
	track->attached = false;
	atomic_store(&track->stopping, false);
	enlist(player, track);
}

void player_poke(struct player *player, struct track *track)
{
	if (!atomic_exchange(&track->poked, true))
		sem_post(&player->wake);
}

void player_dismiss(struct player *player, struct track *track)
{
	atomic_store(&track->stopping, true);
	sem_post(&player->wake);
}

void player_remove(struct player *player, struct track *track)
{
	player_dismiss(player, track);
	while (atomic_load(&track->playing)) {
		/* A stuck bus is slow to let go, which must not darken the other chains. */
		atomic_fetch_add(&heartbeat, 1);
		sleep_ns(NS_PER_MS / 4);
	}
}

void player_remove_aside(struct player *player, struct track *track)
{
	struct player *helper = atomic_load(&track->stopping) ? NULL : player_new("darken");

	if (!helper) {
		player_remove(player, track);
		return;
	}
	track->moving = true;
	player_remove(player, track);
	track->moving = false;
	if (!track->error) {
		enlist(helper, track);
		player_remove(helper, track);
	}
	player_free(helper);
}

unsigned int player_turns(const struct player *player)
{
	return atomic_load(&player->turns);
}

bool players_heartbeat(void)
{
	atomic_fetch_add(&heartbeat, 1);
	return atomic_exchange(&heartbeat_missed, false);
}

void players_abort(void)
{
	unsigned int waited_ms = 0;

	for (size_t i = 0; i < MAX_PLAYERS; i++) {
		struct player *player = atomic_load(&players[i]);

		if (player)
			ask_to_quit(player);
	}
	/* The thread that was hit will not return to its loop. */
	if (own_player && !atomic_exchange(&own_player->finished, true))
		darken_all(own_player);
	for (size_t i = 0; i < MAX_PLAYERS; i++) {
		struct player *player = atomic_load(&players[i]);

		while (player && !atomic_load(&player->finished) && waited_ms++ < ABORT_WAIT_MS)
			sleep_ns(NS_PER_MS);
	}
}
