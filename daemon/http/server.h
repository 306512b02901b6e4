/* SPDX-License-Identifier: MIT */
/*
 * What the files of the server share. A listener accepts sockets and gives them to an engine,
 * which is libmicrohttpd. Each socket is a client, whose requests the router passes to handlers.
 */
#pragma once

#include "daemon/http/access.h"
#include "daemon/http/client.h"
#include "daemon/http/http.h"
#include "daemon/http/request.h"

struct http {
	struct sign *sign;
	uv_loop_t *loop;
	struct http_config config; /* with the command line's address */
	struct listener *listener;
	LIST_HEAD(, engine) engines; /* the first takes new connections; the rest are retired */
	struct clients clients;
	struct access access;
	struct events *events;
	uv_timer_t sweep;

	TAILQ_HEAD(, request) suspended; /* oldest first */
	unsigned int waiting;		 /* those of them that are not event streams */
	bool lane_busy[LANE_COUNT];
	size_t held_bytes; /* in large bodies and replies */

	unsigned int users; /* the owner, and each request */
};

/* Frees the server when its last user has gone. */
void http_release(struct http *http);
