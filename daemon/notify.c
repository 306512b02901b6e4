// SPDX-License-Identifier: MIT
#include "daemon/notify.h"

#include "lib/util.h"

#include <inttypes.h>
#include <stdio.h>

#ifdef HAVE_SYSTEMD
#include <systemd/sd-daemon.h>
#else
static int sd_notify(int unset, const char *state)
{
	return 0;
}

static int sd_watchdog_enabled(int unset, uint64_t *timeout_us)
{
	return 0;
}
#endif

void notify_ready(void)
{
	sd_notify(0, "READY=1");
}

void notify_reloading(void)
{
	char state[64];

	snprintf(state, sizeof(state), "RELOADING=1\nMONOTONIC_USEC=%" PRIu64,
		 monotonic_ns() / NS_PER_US);
	sd_notify(0, state);
}

void notify_stopping(void)
{
	sd_notify(0, "STOPPING=1");
}

void notify_status(const char *line)
{
	static char sent[256];
	char state[sizeof(sent)];

	snprintf(state, sizeof(state), "STATUS=%s", line);
	if (strcmp(state, sent) == 0)
		return;
	memcpy(sent, state, sizeof(sent));
	sd_notify(0, state);
}

void notify_alive(void)
{
	static uint64_t due_ns;
	uint64_t now_ns = monotonic_ns(), timeout_us;

	if (now_ns < due_ns || sd_watchdog_enabled(0, &timeout_us) <= 0)
		return;
	due_ns = now_ns + timeout_us * NS_PER_US / 4;
	sd_notify(0, "WATCHDOG=1");
}
