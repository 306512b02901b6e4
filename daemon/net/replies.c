// SPDX-License-Identifier: MIT
#include "daemon/net/replies.h"

#include "proto/artnet.h"

#include <string.h>
#include <unistd.h>

#define REPLY_INTERVAL_NS (500 * NS_PER_MS)
#define REPLY_BURST 4
#define BIND_INDEX_MAX 255

/* An answer is larger than its question, whose sender's address may be forged. */
static bool may_reply(struct input *input, uint64_t now)
{
	uint64_t paid_until = MAX(input->replies_paid_until, now) + REPLY_INTERVAL_NS;

	if (paid_until > now + REPLY_BURST * REPLY_INTERVAL_NS)
		return false;
	input->replies_paid_until = paid_until;
	return true;
}

static const char *sign_name(const struct input *input)
{
	return input->context->config->name[0] ? input->context->config->name : PACKAGE_NAME;
}

/* Controllers send to the address that a reply names. Connecting only asks for the route. */
static struct in6_addr address_towards(const struct input *input, const union socket_address *peer)
{
	struct in6_addr address = endpoint_binding(input->endpoint)->address;
	int fd = address_is_any(&address) ? socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0) : -1;
	union socket_address local = { 0 };
	socklen_t size = sizeof(local);

	if (fd < 0)
		return address;
	if (!connect(fd, &peer->any, sizeof(*peer)) && !getsockname(fd, &local.any, &size))
		address = address_from_socket(&local.any);
	close(fd);
	return address;
}

/* The protocol's port is where replies belong, but some controllers listen only on their own. */
static void send_node(struct input *input, const struct artnet_node *node,
		      const struct datagram *poll)
{
	union socket_address standard = address_to_socket(&poll->address, node->port);
	uint8_t bytes[ARTNET_REPLY_SIZE];

	artnet_write_reply(node, bytes);
	endpoint_send(input->endpoint, &standard, bytes, sizeof(bytes));
	if (poll->from->v4.sin_port != standard.v4.sin_port)
		endpoint_send(input->endpoint, poll->from, bytes, sizeof(bytes));
}

/* Fills the node's ports with universes from `next` on, and gives the first that is left. */
static size_t fill_ports(struct artnet_node *node, const struct dmx_receiver *receiver, size_t next)
{
	for (node->count = 0; node->count < ARTNET_REPLY_PORTS && next < receiver->universe_count;
	     next++) {
		const struct universe *universe = &receiver->universes[next];

		if (node->count && universe->number >> 4 != node->universes[0] >> 4)
			break;
		node->active[node->count] = universe->sources;
		node->universes[node->count++] = universe->number;
	}
	return next;
}

void reply_to_art_poll(struct input *input, const struct dmx_packet *poll,
		       const struct datagram *datagram, uint64_t now)
{
	const struct dmx_receiver *receiver = input->streams.dmx;
	struct artnet_node node = { .port = endpoint_binding(input->endpoint)->port,
				    .name = sign_name(input) };
	const struct link_address *own;
	struct in6_addr address;

	if (!may_reply(input, now))
		return;
	address = address_towards(input, datagram->from);
	memcpy(node.address, &address.s6_addr32[3], sizeof(node.address));
	own = links_find_address(input->context->links, &address);
	if (own)
		memcpy(node.mac, own->link->mac, sizeof(node.mac));

	for (size_t next = 0;
	     next < receiver->universe_count && node.bind_index < BIND_INDEX_MAX;) {
		next = fill_ports(&node, receiver, next);
		node.bind_index++;
		if (node.universes[0] <= poll->last_universe &&
		    node.universes[node.count - 1] >= poll->universe)
			send_node(input, &node, datagram);
	}
}

void reply_to_ddp_query(struct input *input, const struct datagram *datagram, uint64_t now)
{
	uint8_t bytes[1200];
	size_t room = sizeof(bytes) - DDP_HEADER_SIZE, length;
	json_t *status;

	if (!may_reply(input, now))
		return;
	status = json_pack("{s{ss ss ss sb}}", "status", "man", PACKAGE_NAME, "mod",
			   sign_name(input), "ver", PACKAGE_VERSION, "push", true);
	length = json_dumpb(status, (char *)bytes + DDP_HEADER_SIZE, room, JSON_COMPACT);
	json_decref(status);
	if (!length || length > room)
		return;
	ddp_write_status_header(bytes, length);
	endpoint_send(input->endpoint, datagram->from, bytes, DDP_HEADER_SIZE + length);
}
