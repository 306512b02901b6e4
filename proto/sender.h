/* SPDX-License-Identifier: MIT */
/* Who sends a stream, and how well it arrives. */
#pragma once

#include "proto/rules.h"

#define SENDER_NAME_SIZE 65
#define NO_SEQUENCE (-1)

struct sender {
	uint8_t address[16];	     /* IPv6, or IPv4 mapped into it */
	uint8_t cid[16];	     /* E1.31 alone */
	bool unique_cid;	     /* if not, the address is part of the identity */
	char name[SENDER_NAME_SIZE]; /* as it was sent, so in any encoding */
};

/* Of one sender on one universe. */
struct traffic {
	uint64_t packets, lost, late;
	uint64_t window_start, window_packets;
	double rate;
};

/* Of one protocol. */
struct counters {
	uint64_t lost, late; /* packets, by their sequence numbers */
	uint64_t refused;    /* packets of senders that found no room */
	uint64_t timeouts;   /* sources that fell silent */
	uint64_t frames;
};

bool sender_equal(const struct sender *a, const struct sender *b);

/* How far a sequence number lies ahead of another: from -128 to 127. */
static inline int sequence_step(int from, int to)
{
	return ((to - from + 128) & 0xff) - 128;
}

/* A repeat or a small step back. A greater one is a sender's restart. */
static inline bool sequence_is_late(int step)
{
	return step <= 0 && step > -20;
}

void traffic_count(struct traffic *traffic, uint64_t now);

/* In packets a second. */
double traffic_rate(const struct traffic *traffic, uint64_t now);
