// SPDX-License-Identifier: MIT
/*
 * By default a socket can join only 20 IPv4 groups, but one that is bound to all addresses hears
 * the groups of every socket. So the memberships are spread over holders that are never read.
 * An endpoint with one address has to read its holders, and each of those has one destination.
 */
#include "daemon/net/groups.h"

#include "proto/sacn.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct holder {
	int fd;
	int family;
	unsigned int members; /* 0 for a free entry */
	bool full;
};

struct membership {
	struct {
		unsigned int link, epoch;
		struct in6_addr destination;
	} key;
	struct holder *holder; /* NULL if it could not be had */
};

/* Sorted by key. */
struct memberships {
	struct membership *items;
	size_t count;
};

struct groups {
	struct endpoint *endpoint;
	bool narrow;
	struct memberships joined;
	struct holder holders[ENDPOINT_SOCKETS_MAX];
};

struct groups *groups_new(struct endpoint *endpoint)
{
	struct groups *groups = calloc(1, sizeof(*groups));

	if (groups) {
		groups->endpoint = endpoint;
		groups->narrow = !address_is_any(&endpoint_binding(endpoint)->address);
	}
	return groups;
}

static void close_holder(struct groups *groups, const struct holder *holder)
{
	if (groups->narrow)
		endpoint_remove(groups->endpoint, holder->fd);
	else
		close(holder->fd);
}

void groups_free(struct groups *groups)
{
	if (!groups)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(groups->holders); i++) {
		if (groups->holders[i].members)
			close_holder(groups, &groups->holders[i]);
	}
	free(groups->joined.items);
	free(groups);
}

static int set_membership(const struct holder *holder, const struct membership *membership,
			  int option)
{
	union socket_address group = address_to_socket(&membership->key.destination, 0);
	struct group_req request = { .gr_interface = membership->key.link };
	int level = holder->family == AF_INET ? IPPROTO_IP : IPPROTO_IPV6;

	if (!address_is_multicast(&membership->key.destination))
		return 0;
	memcpy(&request.gr_group, &group, sizeof(group));
	return setsockopt(holder->fd, level, option, &request, sizeof(request)) ? -errno : 0;
}

static int join_with(struct holder *holder, struct membership *membership)
{
	int code = set_membership(holder, membership, MCAST_JOIN_GROUP);

	if (!code) {
		holder->members++;
		membership->holder = holder;
	}
	return code;
}

static int join_with_new(struct groups *groups, struct holder *holder,
			 struct membership *membership)
{
	int family = address_family(&membership->key.destination), fd, code;

	if (groups->narrow) {
		fd = endpoint_add(groups->endpoint, &membership->key.destination,
				  membership->key.link);
	} else {
		fd = socket(family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
		fd = fd < 0 ? -errno : fd;
	}
	if (fd < 0)
		return fd;
	*holder = (struct holder){ .fd = fd, .family = family, .full = groups->narrow };
	code = join_with(holder, membership);
	if (code)
		close_holder(groups, holder);
	return code;
}

static int join(struct groups *groups, struct membership *membership)
{
	struct holder *unused = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(groups->holders); i++) {
		struct holder *holder = &groups->holders[i];

		if (!holder->members) {
			unused = unused ? unused : holder;
		} else if (!holder->full &&
			   holder->family == address_family(&membership->key.destination)) {
			int code = join_with(holder, membership);

			if (code != -ENOBUFS && code != -ENOMEM)
				return code;
			holder->full = true;
		}
	}
	return unused ? join_with_new(groups, unused, membership) : -EMFILE;
}

static void leave(struct groups *groups, const struct membership *membership)
{
	struct holder *holder = membership->holder;

	set_membership(holder, membership, MCAST_LEAVE_GROUP);
	holder->full = false;
	if (!--holder->members)
		close_holder(groups, holder);
}

static int compare_memberships(const void *a, const void *b)
{
	const struct membership *first = a, *second = b;

	return memcmp(&first->key, &second->key, sizeof(first->key));
}

static void wish_for(struct memberships *list, const struct link *link, struct in6_addr destination)
{
	list->items[list->count++] =
		(struct membership){ .key = { link->index, link->epoch, destination } };
}

static void wish_for_universes(struct memberships *list, const struct link *link,
			       const struct group_wishes *wishes, bool ipv6)
{
	for (size_t i = 0; i < wishes->count; i++) {
		struct in6_addr group;

		sacn_group(wishes->universes[i], ipv6, group.s6_addr);
		wish_for(list, link, group);
	}
}

/* A link with no address is a bridge's port or the like, unless the user has named it. */
static bool suits(const struct link *link, const char *interface, bool ipv6)
{
	if (!(link->flags & IFF_RUNNING) || (ipv6 && !link->has_ipv6))
		return false;
	if (interface[0])
		return strcmp(link->name, interface) == 0;
	return link->flags & (IFF_MULTICAST | IFF_LOOPBACK) && (ipv6 || link->has_ipv4);
}

static void wish_on_all(struct memberships *list, const struct links *links,
			const struct group_wishes *wishes, const struct in6_addr *address)
{
	for (size_t i = 0; i < links->count; i++) {
		const struct link *link = &links->items[i];

		if (suits(link, wishes->interface, false))
			wish_for_universes(list, link, wishes, false);
		if (address_family(address) == AF_INET6 && suits(link, wishes->interface, true))
			wish_for_universes(list, link, wishes, true);
	}
}

static int wish_on_one(struct memberships *list, const struct links *links,
		       const struct group_wishes *wishes, const struct in6_addr *address,
		       struct error *error)
{
	const struct link_address *own = links_find_address(links, address);
	bool ipv6 = address_family(address) == AF_INET6, loopback = address_is_loopback(address);
	char text[INET6_ADDRSTRLEN];

	if (!own)
		return fail(error, -EADDRNOTAVAIL,
			    "no link has the address %s; correct \"listen\", or wait for the link",
			    address_format(address, text));

	for (size_t i = 0; i < links->count; i++) {
		const struct link *link = &links->items[i];

		if (wishes->interface[0] && !loopback ?
			    suits(link, wishes->interface, ipv6) :
			    link == own->link && link->flags & IFF_RUNNING)
			wish_for_universes(list, link, wishes, ipv6);
	}
	if (wishes->broadcasts && !IN6_ARE_ADDR_EQUAL(&own->broadcast, &own->address))
		wish_for(list, own->link, own->broadcast);
	if (wishes->broadcasts && !ipv6 && !loopback)
		wish_for(list, own->link, address_from_v4(INADDR_BROADCAST));
	return 0;
}

static int check_interface(const struct links *links, const char *interface, struct error *error)
{
	for (size_t i = 0; i < links->count; i++) {
		if (suits(&links->items[i], interface, false))
			return 0;
	}
	return fail(error, -ENODEV,
		    "the link \"%s\" is missing or down; multicast starts when it is up",
		    interface);
}

static void sort_without_repeats(struct memberships *list)
{
	size_t count = 0;

	qsort(list->items, list->count, sizeof(*list->items), compare_memberships);
	for (size_t i = 0; i < list->count; i++) {
		if (!count || compare_memberships(&list->items[count - 1], &list->items[i]))
			list->items[count++] = list->items[i];
	}
	list->count = count;
}

static int replace_memberships(struct groups *groups, struct memberships wanted,
			       struct error *error)
{
	size_t failures = 0;
	int cause = 0;

	for (size_t i = 0; i < groups->joined.count; i++) {
		const struct membership *had = &groups->joined.items[i];
		struct membership *kept =
			bsearch(had, wanted.items, wanted.count, sizeof(*had), compare_memberships);

		if (kept)
			kept->holder = had->holder;
		else if (had->holder)
			leave(groups, had);
	}
	free(groups->joined.items);
	groups->joined = wanted;

	for (size_t i = 0; i < wanted.count; i++) {
		int code = wanted.items[i].holder ? 0 : join(groups, &wanted.items[i]);

		failures += code != 0;
		cause = code ? code : cause;
	}
	if (!failures)
		return 0;
	return fail(error, cause, "cannot join %zu of %zu groups: %s; %s, or send by unicast",
		    failures, wanted.count, strerror(-cause),
		    groups->narrow ? "leave \"listen\" empty" : "name one link in \"interface\"");
}

int groups_update(struct groups *groups, const struct links *links,
		  const struct group_wishes *wishes, struct error *error)
{
	const struct in6_addr *address = &endpoint_binding(groups->endpoint)->address;
	/* Two families on each link, and two broadcast addresses. */
	struct memberships wanted = {
		malloc((2 * links->count * wishes->count + 2) * sizeof(*wanted.items)), 0
	};
	int code = 0, join_code;

	if (!wanted.items)
		return fail_no_memory(error);
	if (groups->narrow)
		code = wish_on_one(&wanted, links, wishes, address, error);
	else
		wish_on_all(&wanted, links, wishes, address);
	if (!code && wishes->interface[0] && !address_is_loopback(address))
		code = check_interface(links, wishes->interface, error);

	sort_without_repeats(&wanted);
	join_code = replace_memberships(groups, wanted, error);
	return join_code ? join_code : code;
}
