/* SPDX-License-Identifier: MIT */
/* Tells the service manager how the daemon is. Does nothing without one. Event loop only. */
#pragma once

void notify_ready(void);
void notify_reloading(void);
void notify_stopping(void);

/* Sends the line only if it has changed. */
void notify_status(const char *line);

/* Feeds the watchdog, as often as it needs and no more. */
void notify_alive(void);
