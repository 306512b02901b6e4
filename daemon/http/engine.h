/* SPDX-License-Identifier: MIT */
/* One libmicrohttpd daemon, driven by the event loop through its epoll descriptor. */
#pragma once

#include "daemon/http/server.h"

/* PEM text; both NULL for plain HTTP. */
struct identity {
	char *certificate, *key;
};

/* Reads the files that the settings name, and checks that they make a pair. Blocks briefly. */
int identity_load(struct identity *identity, const struct http_config *config, struct error *error);
bool identity_equal(const struct identity *a, const struct identity *b);
void identity_release(struct identity *identity);

struct engine {
	LIST_ENTRY(engine) link;
	struct http *http;
	struct MHD_Daemon *daemon;
	struct identity identity;
	uv_poll_t poll;
	uv_idle_t kick;
	bool announced; /* in the log */
};

/* Takes the identity if it succeeds. */
int engine_new(struct http *http, struct identity *identity, unsigned int timeout_s,
	       struct engine **engine, struct error *error);

/* Takes the socket. */
void engine_add(struct engine *engine, int fd, const struct sockaddr *peer, socklen_t size);

/* Has it run on the loop's next turn. Safe within its own callbacks. */
void engine_kick(struct engine *engine);

bool engine_has_connections(struct engine *engine);

/* None of its connections may be suspended. */
void engine_close(struct engine *engine);
