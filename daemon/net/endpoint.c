// SPDX-License-Identifier: MIT
#include "daemon/net/endpoint.h"

#include "lib/util.h"

#include <errno.h>
#include <linux/sock_diag.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

/* These bound what one turn of the loop spends on a flood. */
#define BATCH_MAX 512
#define BATCH_BYTES_MAX (1 << 20)

struct slot {
	union socket_address from;
	struct iovec vector;
	_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct timespec))];
};

struct endpoint {
	struct binding binding;
	/* Has a socket for each destination, so that only timestamps tell the order of packets. */
	bool narrow;
	int epoll;
	size_t own_count, count; /* those that endpoint_open() made come first */
	int sockets[ENDPOINT_SOCKETS_MAX];
	uint64_t closed_drops;

	size_t capacity;
	uint8_t *bytes;
	struct slot slots[BATCH_MAX];
	struct mmsghdr headers[BATCH_MAX];
	struct datagram datagrams[BATCH_MAX];
};

static int set_option(int fd, int level, int name, int value)
{
	return setsockopt(fd, level, name, &value, sizeof(value));
}

static int bind_socket(const struct endpoint *endpoint, int fd, const struct in6_addr *address,
		       unsigned int link, bool shared)
{
	union socket_address local = address_to_socket(address, endpoint->binding.port);

	/* Without CAP_NET_ADMIN, net.core.rmem_max limits the size. */
	if (set_option(fd, SOL_SOCKET, SO_RCVBUFFORCE, RECEIVE_BUFFER_BYTES))
		set_option(fd, SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_BYTES);
	if (set_option(fd, SOL_SOCKET, SO_REUSEADDR, shared) ||
	    set_option(fd, SOL_SOCKET, SO_TIMESTAMPNS, endpoint->narrow) ||
	    /* At boot, the address may not be there yet. */
	    set_option(fd, IPPROTO_IP, IP_FREEBIND, true) ||
	    (local.any.sa_family == AF_INET6 && set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, true)) ||
	    (link && set_option(fd, SOL_SOCKET, SO_BINDTOIFINDEX, link)))
		return -1;
	return bind(fd, &local.any, sizeof(local));
}

static int add_socket(struct endpoint *endpoint, const struct in6_addr *address, unsigned int link,
		      bool shared)
{
	struct epoll_event event = { .events = EPOLLIN };
	int fd, code;

	if (endpoint->count == ENDPOINT_SOCKETS_MAX)
		return -EMFILE;
	fd = socket(address_family(address), SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	event.data.fd = fd;
	if (bind_socket(endpoint, fd, address, link, shared) ||
	    epoll_ctl(endpoint->epoll, EPOLL_CTL_ADD, fd, &event)) {
		code = -errno;
		close(fd);
		return code;
	}
	endpoint->sockets[endpoint->count++] = fd;
	return fd;
}

/*
 * A sender on this machine often binds the port on all addresses. It may, if we hold just one
 * address: our packets still come to us.
 */
static void share_port(struct endpoint *endpoint, bool shared)
{
	for (size_t i = 0; i < endpoint->own_count; i++)
		set_option(endpoint->sockets[i], SOL_SOCKET, SO_REUSEADDR,
			   shared || endpoint->narrow);
}

static int add_own_sockets(struct endpoint *endpoint, bool shared)
{
	const struct in6_addr *address = &endpoint->binding.address;
	struct in6_addr any_v4 = address_from_v4(INADDR_ANY);
	int code = add_socket(endpoint, address, 0, shared);

	if (IN6_IS_ADDR_UNSPECIFIED(address) && (code >= 0 || code == -EAFNOSUPPORT))
		code = add_socket(endpoint, &any_v4, 0, shared);
	endpoint->own_count = endpoint->count;
	share_port(endpoint, false);
	return MIN(code, 0);
}

static void prepare_slot(struct endpoint *endpoint, size_t index)
{
	struct slot *slot = &endpoint->slots[index];

	endpoint->headers[index].msg_hdr = (struct msghdr){
		.msg_name = &slot->from,
		.msg_namelen = sizeof(slot->from),
		.msg_iov = &slot->vector,
		.msg_iovlen = 1,
		.msg_control = slot->control,
		.msg_controllen = sizeof(slot->control),
	};
}

static int set_up(struct endpoint *endpoint, size_t packet_size, struct endpoint *replaced)
{
	bool overlaps = replaced && replaced->binding.port == endpoint->binding.port;
	int code;

	endpoint->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (endpoint->epoll < 0)
		return -errno;
	endpoint->capacity = MIN(BATCH_MAX, BATCH_BYTES_MAX / packet_size);
	endpoint->bytes = malloc(endpoint->capacity * packet_size);
	if (!endpoint->bytes)
		return -ENOMEM;
	for (size_t i = 0; i < endpoint->capacity; i++) {
		endpoint->slots[i].vector =
			(struct iovec){ endpoint->bytes + i * packet_size, packet_size };
		prepare_slot(endpoint, i);
	}

	if (overlaps)
		share_port(replaced, true);
	code = add_own_sockets(endpoint, overlaps);
	if (overlaps)
		share_port(replaced, false);
	return code;
}

int endpoint_open(const struct binding *binding, size_t packet_size, struct endpoint *replaced,
		  struct endpoint **result)
{
	struct endpoint *endpoint = calloc(1, sizeof(*endpoint));
	int code;

	if (!endpoint)
		return -ENOMEM;
	endpoint->binding = *binding;
	endpoint->narrow = !address_is_any(&binding->address);
	code = set_up(endpoint, packet_size, replaced);
	if (code)
		endpoint_close(endpoint);
	else
		*result = endpoint;
	return code;
}

void endpoint_close(struct endpoint *endpoint)
{
	if (!endpoint)
		return;
	for (size_t i = 0; i < endpoint->count; i++)
		close(endpoint->sockets[i]);
	if (endpoint->epoll >= 0)
		close(endpoint->epoll);
	free(endpoint->bytes);
	free(endpoint);
}

const struct binding *endpoint_binding(const struct endpoint *endpoint)
{
	return &endpoint->binding;
}

int endpoint_fd(const struct endpoint *endpoint)
{
	return endpoint->epoll;
}

int endpoint_add(struct endpoint *endpoint, const struct in6_addr *destination, unsigned int link)
{
	return add_socket(endpoint, destination, link, true);
}

static uint32_t socket_memory(int fd, unsigned int item)
{
	uint32_t items[SK_MEMINFO_VARS] = { 0 };
	socklen_t size = sizeof(items);

	getsockopt(fd, SOL_SOCKET, SO_MEMINFO, items, &size);
	return items[item];
}

void endpoint_remove(struct endpoint *endpoint, int fd)
{
	for (size_t i = endpoint->own_count; i < endpoint->count; i++) {
		if (endpoint->sockets[i] == fd)
			endpoint->sockets[i] = endpoint->sockets[--endpoint->count];
	}
	endpoint->closed_drops += socket_memory(fd, SK_MEMINFO_DROPS);
	close(fd);
}

static uint64_t arrival_of(const struct msghdr *header)
{
	const struct cmsghdr *control = CMSG_FIRSTHDR(header);
	struct timespec time = { 0 };

	if (control)
		memcpy(&time, CMSG_DATA(control), sizeof(time));
	return (uint64_t)time.tv_sec * NS_PER_S + time.tv_nsec;
}

/* Gives the new count. */
static size_t read_socket(struct endpoint *endpoint, int fd, size_t count)
{
	int received = recvmmsg(fd, endpoint->headers + count, endpoint->capacity - count, 0, NULL);

	for (; received > 0; received--, count++) {
		const struct mmsghdr *header = &endpoint->headers[count];
		const struct slot *slot = &endpoint->slots[count];

		endpoint->datagrams[count] = (struct datagram){
			.bytes = slot->vector.iov_base,
			.size = header->msg_len,
			.truncated = header->msg_hdr.msg_flags & MSG_TRUNC,
			.address = address_from_socket(&slot->from.any),
			.from = &slot->from,
			.arrival = arrival_of(&header->msg_hdr),
		};
		prepare_slot(endpoint, count);
	}
	return count;
}

static int compare_arrivals(const void *a, const void *b)
{
	const struct datagram *first = a, *second = b;

	if (first->arrival != second->arrival)
		return first->arrival < second->arrival ? -1 : 1;
	return first->bytes < second->bytes ? -1 : 1;
}

struct batch endpoint_read(struct endpoint *endpoint)
{
	struct epoll_event events[64];
	size_t count = 0, before;
	bool several = false;
	int last = -1;

	/* To sort is right only once every socket is empty. */
	do {
		int ready = epoll_wait(endpoint->epoll, events, ARRAY_SIZE(events), 0);

		before = count;
		for (int i = 0; i < ready && count < endpoint->capacity; i++) {
			several |= last >= 0 && last != events[i].data.fd;
			last = events[i].data.fd;
			count = read_socket(endpoint, last, count);
		}
	} while (endpoint->narrow && count > before && count < endpoint->capacity);

	if (endpoint->narrow && several)
		qsort(endpoint->datagrams, count, sizeof(endpoint->datagrams[0]), compare_arrivals);
	return (struct batch){ endpoint->datagrams, count, count == endpoint->capacity };
}

void endpoint_send(struct endpoint *endpoint, const union socket_address *to, const void *bytes,
		   size_t size)
{
	/* Of two sockets of its own, the first is for IPv6. */
	int fd = endpoint->sockets[to->any.sa_family == AF_INET6 ? 0 : endpoint->own_count - 1];

	sendto(fd, bytes, size, 0, &to->any, sizeof(*to));
}

uint64_t endpoint_drops(const struct endpoint *endpoint)
{
	uint64_t drops = endpoint->closed_drops;

	for (size_t i = 0; i < endpoint->count; i++)
		drops += socket_memory(endpoint->sockets[i], SK_MEMINFO_DROPS);
	return drops;
}

bool endpoint_buffer_is_small(const struct endpoint *endpoint)
{
	/* The kernel doubles what it grants. */
	return socket_memory(endpoint->sockets[0], SK_MEMINFO_RCVBUF) / 2 < RECEIVE_BUFFER_BYTES;
}
