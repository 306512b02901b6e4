/* SPDX-License-Identifier: MIT */
/* The packets of the Distributed Display Protocol. */
#pragma once

#include "proto/rules.h"

#define DDP_HEADER_SIZE 10
#define DDP_PACKET_MAX 9216 /* fills a jumbo frame */

enum ddp_kind {
	DDP_OTHER,
	DDP_DATA, /* perhaps none, with a push */
	DDP_STATUS_QUERY,
};

struct ddp_packet {
	enum ddp_kind kind;
	bool push;
	bool rgbw;	       /* the data's type says so */
	unsigned int sequence; /* 1 to 15, or 0 for none */
	uint32_t offset;
	uint64_t delay;	     /* until the time that a push names; 0 for at once */
	const uint8_t *data; /* points into the datagram */
	size_t length;
};

/* Gives NULL, or what is wrong with the packet as constant text. Timecodes go by unix_time. */
const char *ddp_parse(const uint8_t *bytes, size_t size, uint64_t unix_time,
		      struct ddp_packet *packet);

/* The header of the answer to a status query, for length bytes of JSON. */
void ddp_write_status_header(uint8_t bytes[DDP_HEADER_SIZE], size_t length);
