/* SPDX-License-Identifier: MIT */
/* Who is sending sync packets, and which sync addresses the data names. Starts out zeroed. */
#pragma once

#include "proto/packet.h"

#define SYNC_CLOCKS_MAX 16
#define SYNC_ADDRESSES_MAX 8

/* One sender's sync packets for one address. */
struct sync_clock {
	unsigned int address;
	struct sender sender;
	int sequence;
	uint64_t expires;
	bool followed; /* its sender's data waits for it */
};

struct sync_table {
	struct sync_clock clocks[SYNC_CLOCKS_MAX];

	/* The multicast groups that are worth joining; 0 for a free entry. */
	unsigned int named[SYNC_ADDRESSES_MAX];
	uint64_t named_until[SYNC_ADDRESSES_MAX];
	bool named_changed; /* the user clears it */
};

/* Gives the packet's clock, or NULL if the packet is late or there is no room. */
const struct sync_clock *sync_tick(struct sync_table *table, const struct rules *rules,
				   const struct dmx_packet *packet, uint64_t now);

/*
 * The running clock that a sender's data follows, or NULL. That is its own if it has one, so that
 * a backup's sync packets cannot cut the main sender's frames.
 */
const struct sync_clock *sync_find(struct sync_table *table, const struct rules *rules,
				   unsigned int address, const struct sender *sender, uint64_t now);

void sync_name(struct sync_table *table, unsigned int address, uint64_t now);
