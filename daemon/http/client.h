/* SPDX-License-Identifier: MIT */
/* The open connections, and the rules that keep slow or numerous ones from starving the rest. */
#pragma once

#include <stdbool.h>
#include <sys/queue.h>
#include <uv.h>

#define CLIENTS_MAX 128

struct clients {
	LIST_HEAD(, client) list;
	uv_loop_t *loop;
	uint64_t timeout_ms;
};

struct client {
	LIST_ENTRY(client) link;
	struct clients *clients;
	struct engine *engine; /* NULL once it only lingers */
	int fd;
	struct in6_addr address; /* IPv4 is mapped */
	uint64_t active_ms, deadline_ms;
	bool admitted; /* has made a request that it had the right to */
	bool busy;     /* is within a request */
	bool waiting;  /* for us, so its time does not run */
	bool unread;   /* may still be sending a body that was refused */
	bool dropped;
	uv_poll_t linger;
};

/* Drops another if there are too many. The socket stays the engine's. NULL if out of memory. */
struct client *client_new(struct clients *clients, struct engine *engine, int fd,
			  const struct sockaddr *peer);

/* Called just before the engine closes the socket. */
void client_free(struct client *client);

/* Starts its timeout afresh, with the time to read this many bytes on top. */
void client_allow(struct client *client, size_t bytes);

/* Gives it the time that these bytes of a body have earned. */
void client_credit(struct client *client, size_t bytes);

/* Hangs up. The engine notices, and frees it. */
void client_drop(struct client *client);

/* Drops those whose time is up, and those that idle on any engine but this one. */
void clients_sweep(struct clients *clients, const struct engine *current);

/* Ends those that linger after their engines have closed. */
void clients_close(struct clients *clients);
