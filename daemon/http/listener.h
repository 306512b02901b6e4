/* SPDX-License-Identifier: MIT */
/* A listening socket. Event loop only. */
#pragma once

#include "lib/error.h"

#include <stdbool.h>
#include <uv.h>

/* Takes the non-blocking socket. */
typedef void listener_accept_fn(void *context, int fd, const struct sockaddr *peer, socklen_t size);

struct listener {
	uv_poll_t poll;
	int fd;
	char host[48];
	unsigned int port; /* the real one, where 0 was asked for */
	listener_accept_fn *accept;
	void *context;
};

/*
 * Replaces *listener, which may be NULL, by one on "ADDR:PORT". The two may overlap, as
 * 127.0.0.1:80 and 0.0.0.0:80 do. On failure the old one goes on.
 */
int listener_move(struct listener **listener, uv_loop_t *loop, const char *address,
		  listener_accept_fn *accept, void *context, struct error *error);

/* A listener that has run out of descriptors rests until this is called. */
void listener_wake(struct listener *listener);

void listener_close(struct listener *listener);
