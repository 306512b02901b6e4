// SPDX-License-Identifier: MIT
#include "daemon/http/listener.h"

#include "daemon/http/settings.h"
#include "daemon/log.h"
#include "daemon/net/address.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* So that a flood of connections leaves time for those that are already in. */
#define ACCEPTS_PER_TURN 8

static void on_readable(uv_poll_t *poll, int status, int events)
{
	struct listener *listener = container_of(poll, struct listener, poll);

	for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
		union socket_address peer;
		socklen_t size = sizeof(peer);
		int fd = accept4(listener->fd, &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);

		if (fd >= 0) {
			listener->accept(listener->context, fd, &peer.any, size);
			continue;
		}
		if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
			log_warning("cannot accept a connection: %s", strerror(errno));
			uv_poll_stop(poll);
		}
		return;
	}
}

void listener_wake(struct listener *listener)
{
	if (!uv_is_active((uv_handle_t *)&listener->poll))
		uv_poll_start(&listener->poll, UV_READABLE, on_readable);
}

static int open_socket(struct listener *listener)
{
	union socket_address local = { 0 };
	socklen_t size = sizeof(local);
	int on = 1, off = 0, fd, code;

	if (uv_ip4_addr(listener->host, listener->port, &local.v4) < 0)
		uv_ip6_addr(listener->host, listener->port, &local.v6);
	fd = socket(local.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	if (local.any.sa_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof(off));
	if (bind(fd, &local.any, size) < 0 || listen(fd, SOMAXCONN) < 0 ||
	    getsockname(fd, &local.any, &size) < 0) {
		code = -errno;
		close(fd);
		return code;
	}
	listener->fd = fd;
	listener->port =
		ntohs(local.any.sa_family == AF_INET6 ? local.v6.sin6_port : local.v4.sin_port);
	return 0;
}

static int open_beside(struct listener *listener, const struct listener *old)
{
	int code = open_socket(listener);

	if (code != -EADDRINUSE || !old || old->port != listener->port)
		return code;
	/* A socket that is shut down makes way, yet keeps its address and can listen again. */
	shutdown(old->fd, SHUT_RD);
	code = open_socket(listener);
	if (code < 0 && listen(old->fd, SOMAXCONN) < 0)
		log_error("cannot listen on port %u again: %s", old->port, strerror(errno));
	return code;
}

static const char *remedy(int code)
{
	switch (code) {
	case -EADDRINUSE:
		return "stop the program that has the port, or choose another";
	case -EACCES:
		return "choose a port above 1023, or grant CAP_NET_BIND_SERVICE";
	default:
		return "choose an address that this machine has, or 0.0.0.0";
	}
}

int listener_move(struct listener **listener, uv_loop_t *loop, const char *address,
		  listener_accept_fn *accept, void *context, struct error *error)
{
	struct listener *new = calloc(1, sizeof(*new));
	int code;

	if (!new)
		return fail_no_memory(error);
	code = http_parse_listen(address, new->host, &new->port, error);
	if (code < 0)
		goto free_new;
	code = open_beside(new, *listener);
	if (code == 0) {
		code = uv_poll_init_socket(loop, &new->poll, new->fd);
		if (code < 0)
			close(new->fd);
	}
	if (code < 0) {
		error_format(error, "http.listen", "cannot listen on %s: %s; %s", address,
			     strerror(-code), remedy(code));
		goto free_new;
	}
	new->accept = accept;
	new->context = context;
	listener_wake(new);
	listener_close(*listener);
	*listener = new;
	return 0;

free_new:
	free(new);
	return code;
}

static void on_closed(uv_handle_t *handle)
{
	free(container_of(handle, struct listener, poll));
}

void listener_close(struct listener *listener)
{
	if (!listener)
		return;
	uv_close((uv_handle_t *)&listener->poll, on_closed);
	close(listener->fd);
}
