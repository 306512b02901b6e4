// SPDX-License-Identifier: MIT
/* output [LEDSIGND]: the MY9268 path against its targets. Speeds need LEDSIGND. */
#include "tests/bench/output.h"

#include "lib/sim/sim.h"
#include "tests/unit/support/my9268.h"
#include "tests/unit/support/random.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static bool missed;

void report(const char *measure, double value, enum bound bound, double target, const char *note,
	    ...)
{
	bool holds = bound == AT_LEAST ? value >= target : value <= target;
	va_list arguments;

	missed |= !holds;
	printf("%-48s %6.2f  %s %-4g %-6s ", measure, value,
	       bound == AT_LEAST ? ">=" : "<=", target, holds ? "ok" : "MISSED");
	va_start(arguments, note);
	vprintf(note, arguments);
	va_end(arguments);
	putchar('\n');
	fflush(stdout);
}

void *need(void *pointer)
{
	if (!pointer) {
		perror("output");
		exit(EXIT_FAILURE);
	}
	return pointer;
}

static double cpu_us(clockid_t clock)
{
	struct timespec time;

	return clock_gettime(clock, &time) ? NAN : time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

void race(struct job *jobs, size_t count, unsigned int rounds)
{
	for (size_t turn = 0; turn < count * rounds; turn++) {
		struct job *job = &jobs[turn % count];
		double start_us, took_us;

		job->run(job->argument); /* warms the caches */
		start_us = cpu_us(CLOCK_THREAD_CPUTIME_ID);
		job->run(job->argument);
		took_us = cpu_us(CLOCK_THREAD_CPUTIME_ID) - start_us;
		job->best_us = turn < count ? took_us : MIN(job->best_us, took_us);
	}
}

struct chain *wall_new(unsigned int chips)
{
	struct chain_config config;

	my9268_configure(&config, 16, chips, 8);
	return need(chain_new(&config));
}

void wall_submit_noise(struct chain *chain)
{
	static uint64_t seed;
	size_t size = chain_config_leds(&chain->config) * sizeof(uint16_t);
	union chain_controls controls;
	uint16_t *levels = need(malloc(size));

	random_fill(&seed, levels, size);
	chain_default_controls(&chain->config, &controls);
	chain_submit(chain, &(struct chain_picture){ levels, 1, &controls });
	free(levels);
}

void wall_play_frame(struct chain *chain)
{
	uint64_t due_ns, before;

	/* Of the steps of a running chain, only the instruction has no GCK. */
	do {
		before = chain->report.gck_cycles;
		chain_step(chain, &due_ns);
	} while (chain->report.gck_cycles != before || chain->report.frames == 0);
}

void wall_attach_port(struct chain *chain, enum port_kind kind, __typeof__(port_init) *init)
{
	static uint32_t block[0x30000 / sizeof(uint32_t)];
	static struct bus_ops ops;
	static struct port port;
	unsigned int offsets[WIRING_MAX_PINS];

	for (unsigned int pin = 0; pin < WIRING_MAX_PINS; pin++)
		offsets[pin] = pin * 5 % 28;
	init(&port, &ops, kind, block, &chain->wiring, offsets);
	chain_attach(chain, &port.bus);
	wall_submit_noise(chain);
	wall_play_frame(chain);
}

static void bench_bus_time(void)
{
	struct chain *chain = wall_new(WALL_CHIPS);
	struct sim *sim = need(sim_new(&chain->config));
	struct bus *bus = sim_bus(sim);
	uint64_t start_ns;

	chain_attach(chain, bus);
	wall_play_frame(chain);
	start_ns = bus->ops->now(bus);
	for (unsigned int frame = 0; frame < 20; frame++) {
		wall_submit_noise(chain);
		wall_play_frame(chain);
	}
	sim_publish(sim);
	report("Largest sign: new frames a second of bus time",
	       (chain->report.frames - 1) * 1e9 / (bus->ops->now(bus) - start_ns), AT_LEAST, 60,
	       "simulated; 16 lanes of 96 chips, 16 MHz, 100 ns");
	report("Largest sign: violations in the models", sim_view(sim)->violations, AT_MOST, 0,
	       "simulated");
	sim_free(sim);
	chain_free(chain);
}

static void play_frame(void *chain)
{
	wall_play_frame(chain);
}

static void store_bare(void *count)
{
	static volatile uint32_t target;

	for (uint64_t left = *(uint64_t *)count; left > 0; left--)
		target = left;
	(void)target;
}

static void bench_player(const char *measure, enum port_kind kind)
{
	struct chain *chain = wall_new(WALL_CHIPS);
	uint64_t writes = count_writes(kind);
	struct job jobs[] = { { play_frame, chain, 0 }, { store_bare, &writes, 0 } };

	wall_attach_port(chain, kind, port_init);
	race(jobs, ARRAY_SIZE(jobs), 300);
	report(measure, jobs[0].best_us / jobs[1].best_us, AT_MOST, 2,
	       "%.0f us a frame; %.0f us for %.0f stores", jobs[0].best_us, jobs[1].best_us,
	       (double)writes);
	chain_free(chain);
}

/* The whole daemon's CPU time, or NAN if it does not run. */
static double demo_percent(const char *ledsignd)
{
	const char *arguments[] = { ledsignd, "--demo", "--listen", "127.0.0.1:0", NULL };
	posix_spawn_file_actions_t actions;
	double start_us, percent = NAN;
	uint64_t start_ns;
	clockid_t clock;
	int ret;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
	ret = posix_spawn(&pid, ledsignd, &actions, NULL, (char **)arguments, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (ret)
		return NAN;

	sleep(1);
	if (clock_getcpuclockid(pid, &clock) == 0) {
		start_ns = monotonic_ns();
		start_us = cpu_us(clock);
		sleep(3);
		percent =
			100 * (cpu_us(clock) - start_us) * NS_PER_US / (monotonic_ns() - start_ns);
	}
	if (waitpid(pid, NULL, WNOHANG) != 0)
		return NAN;
	kill(pid, SIGTERM);
	waitpid(pid, NULL, 0);
	return percent;
}

int main(int argc, char **argv)
{
	printf("%-48s %6s  %s\n", "Output", "Result", "Target");
	bench_bus_time();
	bench_writes();
	bench_calls();
	if (argc > 1) {
		bench_player("Player over bare stores, RP1", PORT_RP1);
		bench_player("Player over bare stores, BCM", PORT_BCM);
		bench_encoder();
		report("Simulating the demo: percent of one core", demo_percent(argv[1]), AT_MOST,
		       20, "the whole daemon");
		bench_stalls();
	}
	return missed ? EXIT_FAILURE : EXIT_SUCCESS;
}
