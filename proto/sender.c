// SPDX-License-Identifier: MIT
#include "proto/sender.h"

#include <string.h>

#define RATE_WINDOW MILLISECONDS(1000)

bool sender_equal(const struct sender *a, const struct sender *b)
{
	return memcmp(a->cid, b->cid, sizeof(a->cid)) == 0 &&
	       (a->unique_cid || memcmp(a->address, b->address, sizeof(a->address)) == 0);
}

static double window_rate(const struct traffic *traffic, uint64_t now)
{
	return traffic->window_packets * 1e9 / (double)(now - traffic->window_start);
}

void traffic_count(struct traffic *traffic, uint64_t now)
{
	if (!traffic->packets++) {
		traffic->window_start = now;
		return;
	}
	traffic->window_packets++;
	if (now - traffic->window_start >= RATE_WINDOW) {
		traffic->rate = window_rate(traffic, now);
		traffic->window_start = now;
		traffic->window_packets = 0;
	}
}

double traffic_rate(const struct traffic *traffic, uint64_t now)
{
	return now - traffic->window_start < 2 * RATE_WINDOW ? traffic->rate :
							       window_rate(traffic, now);
}
