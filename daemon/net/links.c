// SPDX-License-Identifier: MIT
#include "daemon/net/links.h"

#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <netpacket/packet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* An address's label may be the link's name with a suffix, such as "eth0:1". */
static struct link *find_link(const struct links *links, const char *label)
{
	size_t length = strcspn(label, ":");

	for (size_t i = 0; i < links->count; i++) {
		if (strlen(links->items[i].name) == length &&
		    strncmp(links->items[i].name, label, length) == 0)
			return &links->items[i];
	}
	return NULL;
}

static void add_link(struct links *links, const struct ifaddrs *entry, const struct links *old)
{
	const struct sockaddr_ll *hardware = (const void *)entry->ifa_addr;
	const struct link *before = find_link(old, entry->ifa_name);
	struct link *link = &links->items[links->count++];

	link->index =
		hardware ? (unsigned int)hardware->sll_ifindex : if_nametoindex(entry->ifa_name);
	link->flags = entry->ifa_flags;
	link->epoch = before ? before->epoch : ++links->last_epoch;
	snprintf(link->name, sizeof(link->name), "%s", entry->ifa_name);
	if (hardware && hardware->sll_halen == sizeof(link->mac))
		memcpy(link->mac, hardware->sll_addr, sizeof(link->mac));
}

static void add_address(struct links *links, const struct ifaddrs *entry)
{
	struct in6_addr address = address_from_socket(entry->ifa_addr), broadcast = address;
	struct link *link = find_link(links, entry->ifa_name);

	if (!link)
		return;
	if (entry->ifa_addr->sa_family == AF_INET) {
		in_addr_t hosts = ~address_from_socket(entry->ifa_netmask).s6_addr32[3];

		if (ntohl(hosts) > 1)
			broadcast.s6_addr32[3] |= hosts;
		link->has_ipv4 = true;
	} else {
		link->has_ipv6 = true;
	}
	links->addresses[links->address_count++] =
		(struct link_address){ link, address, broadcast };
}

/* A failure keeps the old lists. */
static int refresh(struct links *links)
{
	struct links old = { .count = links->count, .items = links->items };
	struct link_address *addresses;
	struct ifaddrs *entries;
	struct link *items;
	size_t count = 1;

	if (getifaddrs(&entries))
		return -errno;
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next)
		count++;
	items = calloc(count, sizeof(*items));
	addresses = calloc(count, sizeof(*addresses));
	if (!items || !addresses) {
		free(items);
		free(addresses);
		freeifaddrs(entries);
		return -ENOMEM;
	}

	free(links->addresses);
	links->items = items;
	links->addresses = addresses;
	links->count = links->address_count = 0;
	/* The links come before the addresses. */
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		int family = entry->ifa_addr ? entry->ifa_addr->sa_family : AF_PACKET;

		if (family == AF_PACKET)
			add_link(links, entry, &old);
		else if (family == AF_INET || family == AF_INET6)
			add_address(links, entry);
	}
	free(old.items);
	freeifaddrs(entries);
	return 0;
}

/* An index of 0 stands for every link. */
static void start_epoch(struct links *links, unsigned int index)
{
	for (size_t i = 0; i < links->count; i++) {
		if (!index || links->items[i].index == index)
			links->items[i].epoch = ++links->last_epoch;
	}
}

/* A link may be back by the time its news is read, so the lists alone would not show it. */
static void read_news(struct links *links)
{
	struct {
		struct nlmsghdr header;
		struct ifinfomsg link;
	} news;
	ssize_t size;

	/* Each event is a datagram, whose start is enough. */
	while ((size = recv(links->netlink, &news, sizeof(news), 0)) > 0 ||
	       (size < 0 && errno == ENOBUFS)) {
		if (size < 0)
			start_epoch(links, 0);
		else if (size == sizeof(news) && (news.header.nlmsg_type == RTM_DELLINK ||
						  (news.header.nlmsg_type == RTM_NEWLINK &&
						   !(news.link.ifi_flags & IFF_RUNNING))))
			start_epoch(links, news.link.ifi_index);
	}
}

static void on_news(uv_poll_t *poll, int status, int events)
{
	struct links *links = poll->data;

	read_news(links);
	/* An overrun is an error on the socket, at which libuv stops watching it. */
	if (status < 0)
		uv_poll_start(poll, UV_READABLE, on_news);
	if (!refresh(links))
		links->changed(links->context);
}

static void links_free(struct links *links)
{
	if (links->netlink >= 0)
		close(links->netlink);
	free(links->items);
	free(links->addresses);
	free(links);
}

int links_watch(uv_loop_t *loop, void (*changed)(void *context), void *context,
		struct links **result)
{
	struct sockaddr_nl groups = { .nl_family = AF_NETLINK,
				      .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR |
						   RTMGRP_IPV6_IFADDR };
	struct links *links = calloc(1, sizeof(*links));
	int code;

	if (!links)
		return -ENOMEM;
	links->changed = changed;
	links->context = context;
	links->netlink = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);
	if (links->netlink < 0 || bind(links->netlink, (struct sockaddr *)&groups, sizeof(groups)))
		code = -errno;
	else
		code = refresh(links);
	if (!code)
		code = uv_poll_init(loop, &links->poll, links->netlink);
	if (code) {
		links_free(links);
		return code;
	}
	links->poll.data = links;
	uv_poll_start(&links->poll, UV_READABLE, on_news);
	*result = links;
	return 0;
}

static void on_closed(uv_handle_t *handle)
{
	links_free(handle->data);
}

void links_close(struct links *links)
{
	if (links)
		uv_close((uv_handle_t *)&links->poll, on_closed);
}

const struct link_address *links_find_address(const struct links *links,
					      const struct in6_addr *address)
{
	const struct link_address *found = NULL;

	for (size_t i = 0; i < links->address_count; i++) {
		const struct link_address *entry = &links->addresses[i];

		if (IN6_ARE_ADDR_EQUAL(&entry->address, address))
			return entry;
		/* Loopback has all of 127.0.0.0/8, and lists one address. */
		if (address_family(address) == AF_INET &&
		    address_family(&entry->address) == AF_INET && address_is_loopback(address) &&
		    address_is_loopback(&entry->address))
			found = entry;
	}
	return found;
}
