/* SPDX-License-Identifier: MIT */
/* What E1.31 and Art-Net packets have in common. */
#pragma once

#include "proto/sender.h"

#define START_CODE_LEVELS 0x00
#define START_CODE_PRIORITIES 0xdd

enum packet_kind {
	PACKET_OTHER, /* well-formed, and of no use to a receiver */
	PACKET_DATA,
	PACKET_SYNC,
	PACKET_DISCOVERY, /* a sender lists its universes */
	PACKET_POLL,	  /* a controller looks for receivers */
};

struct dmx_packet {
	enum packet_kind kind;
	struct sender sender; /* the parsers leave the address to their caller */
	int sequence;	      /* or NO_SEQUENCE */
	bool sequence_may_repeat;
	unsigned int sync_address; /* 0 for none */

	unsigned int universe;
	unsigned int last_universe; /* a poll asks about a range */
	unsigned int priority;
	unsigned int start_code;
	bool preview, terminated, force_sync;

	/* These point into the datagram: slots, or big-endian universe numbers for discovery. */
	const uint8_t *values;
	unsigned int count;
};
