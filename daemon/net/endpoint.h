/* SPDX-License-Identifier: MIT */
/* The UDP sockets of one protocol, read as one queue. One thread at a time. */
#pragma once

#include "daemon/net/address.h"

#include <stddef.h>
#include <stdint.h>

#define RECEIVE_BUFFER_BYTES (4 << 20)
#define ENDPOINT_SOCKETS_MAX 640 /* leaves room under the usual limit of 1024 descriptors */

struct binding {
	struct in6_addr address; /* "::" stands for all addresses of both families */
	unsigned int port;
};

struct datagram {
	const uint8_t *bytes;
	size_t size;
	bool truncated;
	struct in6_addr address; /* its sender's */
	const union socket_address *from;
	uint64_t arrival;
};

struct batch {
	const struct datagram *datagrams;
	size_t count;
	bool full; /* more may be waiting */
};

struct endpoint;

/*
 * Gives a negative errno; -EADDRINUSE even if the port's owner would share it, since only one of
 * the two would get its packets. The exception is `replaced`, an endpoint about to close, or NULL.
 */
int endpoint_open(const struct binding *binding, size_t packet_size, struct endpoint *replaced,
		  struct endpoint **endpoint);
void endpoint_close(struct endpoint *endpoint);

const struct binding *endpoint_binding(const struct endpoint *endpoint);

/* Becomes readable when any socket does. */
int endpoint_fd(const struct endpoint *endpoint);

/*
 * A socket that is bound to one address hears no multicast or broadcast. This adds a socket for
 * such a destination on one link, and gives its descriptor or a negative errno.
 */
int endpoint_add(struct endpoint *endpoint, const struct in6_addr *destination, unsigned int link);
void endpoint_remove(struct endpoint *endpoint, int fd);

/* What is waiting, in order of arrival. It stays valid until the next call. */
struct batch endpoint_read(struct endpoint *endpoint);

/* Sends if it can do so without waiting. */
void endpoint_send(struct endpoint *endpoint, const union socket_address *to, const void *bytes,
		   size_t size);

/* Packets that the kernel had no room for, and whether it gave less room than was asked. */
uint64_t endpoint_drops(const struct endpoint *endpoint);
bool endpoint_buffer_is_small(const struct endpoint *endpoint);
