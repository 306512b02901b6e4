// SPDX-License-Identifier: MIT
#include "daemon/output/output.h"

#include "daemon/log.h"

#include <signal.h>
#include <string.h>

/* Models of a large sign would take a whole CPU, and at realtime priority. */
#define SIMULATION_SHARE 50
#define STOPPED_AFTER_NS (2 * NS_PER_S)

static const int fatal_signals[] = {
	SIGABRT, SIGALRM, SIGBUS,  SIGFPE,  SIGILL, SIGQUIT, SIGSEGV,	SIGSYS,
	SIGTRAP, SIGUSR1, SIGUSR2, SIGXCPU, SIGIO,  SIGPWR,  SIGVTALRM,
};
static struct sigaction earlier_actions[NSIG];

static void on_fatal_signal(int number)
{
	players_abort();
	sigaction(number, &earlier_actions[number], NULL);
	raise(number);
}

static void catch_fatal_signals(void)
{
	/* An overflowed stack has no room for the handler. */
	static char stack[64 * 1024];
	struct sigaction action = { .sa_handler = on_fatal_signal, .sa_flags = SA_ONSTACK };

	sigaltstack(&(stack_t){ .ss_sp = stack, .ss_size = sizeof(stack) }, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(fatal_signals); i++) {
		struct sigaction *earlier = &earlier_actions[fatal_signals[i]];

		/* One that the parent has us ignore is not fatal. */
		sigaction(fatal_signals[i], NULL, earlier);
		if (earlier->sa_handler != SIG_IGN)
			sigaction(fatal_signals[i], &action, NULL);
	}
}

int output_start(struct output *output, bool simulate, struct error *error)
{
	*output = (struct output){ .simulate = simulate, .advanced_ns = monotonic_ns() };
	output->player = player_new("output");
	if (!output->player)
		return fail(error, -EAGAIN, "cannot start the output thread: %m");
	catch_fatal_signals();
	if (!simulate) {
		/* A terminal would suspend the output thread with a row lit. */
		signal(SIGTSTP, SIG_IGN);
		signal(SIGTTOU, SIG_IGN);
	}
	return 0;
}

void output_stop(struct output *output)
{
	player_free(output->player);
	output->player = NULL;
}

static unsigned int cpu_share(const struct output *output)
{
	unsigned int share = rest_share(&output->realtime.facts);

	return output->simulate ? MIN(share, SIMULATION_SHARE) : share;
}

void output_configure(struct output *output, const struct output_config *config)
{
	struct realtime realtime;

	realtime_apply(&realtime, player_thread(output->player), config, !output->simulate);
	if (strcmp(realtime.message, output->realtime.message) != 0)
		log_line(realtime.refused && !output->simulate ? LOG_WARNING : LOG_INFO,
			 "output thread: %s", realtime.message);
	output->realtime = realtime;
	player_set_share(output->player, cpu_share(output));
}

void output_poll(struct output *output)
{
	unsigned int turns = player_turns(output->player);

	if (players_heartbeat())
		log_warning("the event loop stood still, and the sign was dark until now");
	if (turns != output->last_turns)
		output->advanced_ns = monotonic_ns();
	output->last_turns = turns;
}

bool output_is_advancing(const struct output *output)
{
	return player_turns(output->player) != output->last_turns ||
	       monotonic_ns() - output->advanced_ns < STOPPED_AFTER_NS;
}

json_t *output_status(const struct output *output)
{
	const struct realtime *realtime = &output->realtime;

	return json_pack("{s:b, s:b, s:o*, s:i, s:s}", "realtime", realtime->facts.realtime,
			 "memory_locked", realtime->memory_locked, "cpu",
			 realtime->cpu < 0 ? NULL : json_integer(realtime->cpu),
			 "cpu_limit_percent", cpu_share(output), "message", realtime->message);
}
