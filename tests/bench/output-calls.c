// SPDX-License-Identifier: MIT
/* Counts what the player must not call: the linker wraps functions, and seccomp traps the rest. */
#include "tests/bench/output.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define FAILED 255

static volatile sig_atomic_t calls;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
#define WRAP(type, name, parameters, ...)          \
	type __real_##name parameters;             \
	type __wrap_##name parameters;             \
	type __wrap_##name parameters              \
	{                                          \
		calls++;                           \
		return __real_##name(__VA_ARGS__); \
	}

/* clang-format off */
WRAP(void *, malloc, (size_t size), size)
WRAP(void *, calloc, (size_t count, size_t size), count, size)
WRAP(void *, realloc, (void *old, size_t size), old, size)
WRAP(void *, aligned_alloc, (size_t alignment, size_t size), alignment, size)
WRAP(void, free, (void *pointer), pointer)
WRAP(int, pthread_mutex_lock, (pthread_mutex_t *lock), lock)
WRAP(int, pthread_spin_lock, (pthread_spinlock_t *lock), lock)
WRAP(int, sem_wait, (sem_t *semaphore), semaphore)
/* clang-format on */
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void count_system_call(int signal)
{
	calls++;
}

static bool trap_system_calls(void)
{
	struct sock_filter filter[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_rt_sigreturn, 2, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 1, 0),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog program = { ARRAY_SIZE(filter), filter };
	struct sigaction action = { .sa_handler = count_system_call, .sa_flags = SA_SIGINFO };

	return !sigaction(SIGSYS, &action, NULL) && !prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) &&
	       !prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program);
}

/* In a child, because a filter cannot be taken off. */
static double count_calls(void (*run)(struct chain *chain), struct chain *chain)
{
	pid_t child = fork();
	int status;

	if (child == 0) {
		if (!trap_system_calls())
			_exit(FAILED);
		calls = 0;
		run(chain);
		syscall(SYS_exit_group, MIN(calls, FAILED - 1));
	}
	if (waitpid(child, &status, 0) != child || !WIFEXITED(status) ||
	    WEXITSTATUS(status) == FAILED)
		return NAN;
	return WEXITSTATUS(status);
}

static void call_one_of_each(struct chain *chain)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	void *volatile nothing = NULL;

	free(nothing);
	pthread_mutex_lock(&lock);
	syscall(SYS_getpid);
}

/* Some kernels need a system call for the clock, which is read only between slots. */
static uint64_t tick(struct bus *bus)
{
	static uint64_t ns;

	return ns += 100 * NS_PER_US;
}

static void init(struct port *port, struct bus_ops *ops, enum port_kind kind,
		 volatile uint32_t *block, const struct wiring *wiring, const unsigned int *offsets)
{
	port_init(port, ops, kind, block, wiring, offsets);
	port_calibrate(port, wiring->clock_hz, 1);
	ops->now = tick;
}

void bench_calls(void)
{
	struct chain *chain = wall_new(WALL_CHIPS);
	double planted = count_calls(call_one_of_each, NULL), found = 0;

	for (enum port_kind kind = PORT_BCM; kind <= PORT_RP1; kind++) {
		wall_attach_port(chain, kind, init);
		wall_play_frame(chain);
		wall_submit_noise(chain);
		found += count_calls(wall_play_frame, chain);
	}
	report("Allocations, locks and system calls in a frame", planted == 3 ? found : NAN,
	       AT_MOST, 0, "the counter caught %.0f of 3 planted", planted);
	chain_free(chain);
}
