/* SPDX-License-Identifier: MIT */
/* One protocol at work on one address and port. Event loop only. */
#pragma once

#include "daemon/net/groups.h"
#include "daemon/net/streams.h"

struct protocol_info {
	const char *key;  /* in the configuration and the status */
	const char *name; /* for people */
	size_t packet_size;
};

extern const struct protocol_info protocols[PROTOCOL_COUNT];

/* These outlive an input, so that they never fall. */
struct input_counters {
	struct counters streams;
	uint64_t packets, bad, denied;
	uint64_t earlier_drops; /* of inputs that have closed */
};

/* What the inputs share. */
struct input_context {
	uv_loop_t *loop;
	struct net_listener listener;
	const struct config *config;
	struct links *links;
	struct address_range allowed[ALLOW_MAX];
	struct input_counters counters[PROTOCOL_COUNT];
};

struct input {
	enum protocol protocol;
	struct input_context *context;
	struct input_counters *counters;
	struct endpoint *endpoint;
	struct groups *groups;
	struct streams streams;

	int timer_fd; /* libuv's timers count whole milliseconds */
	uv_poll_t poll, timer;
	unsigned int open_handles;

	uint64_t replies_paid_until;
	uint64_t next_drop_check;
	bool drops_logged;
	struct error link_trouble; /* its text is empty if there is none */
	const char *fault;	   /* of the last bad packet, or NULL */
	struct in6_addr fault_address;
};

/* It receives nothing until input_start(). `replaced` may be NULL. */
int input_open(struct input_context *context, enum protocol protocol, const struct binding *binding,
	       struct input *replaced, struct input **input, struct error *error);
void input_close(struct input *input);

/* Takes the streams in place of those it had, for the context's configuration. */
void input_start(struct input *input, const struct streams *streams);

void input_join_groups(struct input *input);

/* What to do about packets that the kernel drops, as constant text. */
const char *input_drop_cure(const struct input *input);
