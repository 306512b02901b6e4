/* SPDX-License-Identifier: MIT */
/*
 * Server-sent events. Only the newest event of each topic is kept, and streams share it, so a
 * slow client skips events and holds one at most. Event loop only.
 */
#pragma once

#include "daemon/sign/sign.h"

/* NULL if out of memory. */
struct events *events_new(struct sign *sign);

/* Makes every client connect again, and so prove its right again. */
void events_end_streams(struct events *events);

/* The streams' requests must have ended. */
void events_close(struct events *events);
