/* SPDX-License-Identifier: MIT */
/* Turns the packets of E1.31 or Art-Net into frames. One thread at a time; the time never falls. */
#pragma once

#include "proto/assembly.h"
#include "proto/strays.h"
#include "proto/sync.h"

/* Its user may read all of it. */
struct dmx_receiver {
	struct rules rules;
	struct counters *counters;
	size_t universe_count;
	struct universe *universes; /* in rising order */
	size_t assembly_count;
	struct assembly *assemblies; /* one for each patch */
	struct sync_table sync;
	struct strays strays;
	uint64_t next_expiry;
};

/* Takes one patch or more, and adds to the counters while it lives. NULL if out of memory. */
struct dmx_receiver *dmx_receiver_new(const struct rules *rules, const struct patch *patches,
				      size_t count, struct counters *counters);
void dmx_receiver_free(struct dmx_receiver *receiver);

/* Moves into a new receiver the streams of an old one, which is then good only for freeing. */
void dmx_receiver_adopt(struct dmx_receiver *receiver, struct dmx_receiver *old, uint64_t now);

/* NULL if no patch uses it. */
struct universe *dmx_receiver_universe(const struct dmx_receiver *receiver, unsigned int number);

void dmx_receiver_take(struct dmx_receiver *receiver, const struct dmx_packet *packet,
		       uint64_t now);

/* Does what is due, and gives the time of the next call, which any packet may bring forward. */
uint64_t dmx_receiver_advance(struct dmx_receiver *receiver, uint64_t now);
