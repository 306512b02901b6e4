// SPDX-License-Identifier: MIT
#include "daemon/http/client.h"

#include "daemon/log.h"
#include "daemon/net/address.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define SLOWEST_BYTES_PER_MS 4
#define LINGER_MS 5000
/* In a flood, this keeps a working client ahead of strangers that came a little later. */
#define ADMITTED_LEAD_MS 5000

static unsigned int count_from(const struct clients *clients, const struct in6_addr *address)
{
	unsigned int count = 0;
	struct client *client;

	LIST_FOREACH(client, &clients->list, link)
		count += !client->dropped &&
			 (!address || IN6_ARE_ADDR_EQUAL(address, &client->address));
	return count;
}

/* The one that has been quiet for longest, from the address that has the most. */
static struct client *least_deserving(const struct clients *clients)
{
	struct client *client, *found = NULL;
	unsigned int most = 0;
	uint64_t oldest = 0;

	LIST_FOREACH(client, &clients->list, link) {
		uint64_t active = client->active_ms + (client->admitted ? ADMITTED_LEAD_MS : 0);
		unsigned int share = count_from(clients, &client->address);

		if (client->dropped || client->waiting)
			continue;
		if (share > most || (share == most && active <= oldest)) {
			found = client;
			most = share;
			oldest = active;
		}
	}
	return found;
}

static void make_room(struct clients *clients)
{
	struct client *client;

	if (count_from(clients, NULL) < CLIENTS_MAX)
		return;
	log_warning("more than %d HTTP connections; closing the quietest", CLIENTS_MAX);
	client = least_deserving(clients);
	if (client)
		client_drop(client);
}

struct client *client_new(struct clients *clients, struct engine *engine, int fd,
			  const struct sockaddr *peer)
{
	struct client *client = calloc(1, sizeof(*client));

	if (!client)
		return NULL;
	make_room(clients);
	client->clients = clients;
	client->engine = engine;
	client->fd = fd;
	client->address = address_from_socket(peer);
	client_allow(client, 0);
	LIST_INSERT_HEAD(&clients->list, client, link);
	return client;
}

void client_allow(struct client *client, size_t bytes)
{
	client->active_ms = uv_now(client->clients->loop);
	client->deadline_ms =
		client->active_ms + client->clients->timeout_ms + bytes / SLOWEST_BYTES_PER_MS;
}

void client_credit(struct client *client, size_t bytes)
{
	client->active_ms = uv_now(client->clients->loop);
	client->deadline_ms = MIN(client->deadline_ms + bytes / SLOWEST_BYTES_PER_MS,
				  client->active_ms + client->clients->timeout_ms);
}

static void on_linger_closed(uv_handle_t *handle)
{
	free(container_of(handle, struct client, linger));
}

static void end_linger(struct client *client)
{
	LIST_REMOVE(client, link);
	uv_close((uv_handle_t *)&client->linger, on_linger_closed);
	close(client->fd);
}

static void on_linger_readable(uv_poll_t *poll, int status, int events)
{
	struct client *client = container_of(poll, struct client, linger);
	char discarded[1 << 16];
	ssize_t size = recv(client->fd, discarded, sizeof(discarded), MSG_TRUNC);

	if (status < 0 || size == 0 || (size < 0 && errno != EAGAIN))
		end_linger(client);
}

/*
 * Closing a socket with unread data resets it, and a client that sends its whole body before it
 * reads would never see why it was refused. So a copy of the socket swallows the rest.
 */
static bool start_linger(struct client *client)
{
	client->fd = fcntl(client->fd, F_DUPFD_CLOEXEC, 0);
	if (client->fd < 0)
		return false;
	if (uv_poll_init_socket(client->clients->loop, &client->linger, client->fd) < 0) {
		close(client->fd);
		return false;
	}
	uv_poll_start(&client->linger, UV_READABLE, on_linger_readable);
	client->engine = NULL;
	client->deadline_ms = uv_now(client->clients->loop) + LINGER_MS;
	return true;
}

void client_free(struct client *client)
{
	if (client->unread && !client->dropped && start_linger(client))
		return;
	LIST_REMOVE(client, link);
	free(client);
}

void client_drop(struct client *client)
{
	client->dropped = true;
	if (client->engine)
		shutdown(client->fd, SHUT_RDWR);
	else
		end_linger(client);
}

/*
 * libmicrohttpd polls for edges, and misses an end of input that arrives along with data. Shutting
 * the side that has ended anyway makes another edge.
 */
static void point_out_end(const struct client *client)
{
	struct pollfd probe = { .fd = client->fd, .events = POLLRDHUP };

	if (poll(&probe, 1, 0) > 0)
		shutdown(client->fd, SHUT_RD);
}

void clients_sweep(struct clients *clients, const struct engine *current)
{
	for (struct client *client = LIST_FIRST(&clients->list), *next; client; client = next) {
		bool late = !client->waiting && uv_now(clients->loop) >= client->deadline_ms;
		bool left_over = client->engine && client->engine != current && !client->busy;

		next = LIST_NEXT(client, link);
		if (late || left_over)
			client_drop(client);
		else
			point_out_end(client);
	}
}

void clients_close(struct clients *clients)
{
	while (!LIST_EMPTY(&clients->list))
		end_linger(LIST_FIRST(&clients->list));
}
