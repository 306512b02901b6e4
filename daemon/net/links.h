/* SPDX-License-Identifier: MIT */
/* The machine's network links and their addresses, kept up to date. Event loop only. */
#pragma once

#include "daemon/net/address.h"

#include <net/if.h>
#include <uv.h>

struct link {
	unsigned int index;
	char name[IF_NAMESIZE];
	unsigned int flags; /* IFF_* */
	uint8_t mac[6];
	bool has_ipv4, has_ipv6;
	/* Changes when the link goes down or away, after which its groups need joining again. */
	unsigned int epoch;
};

struct link_address {
	const struct link *link;
	struct in6_addr address;
	struct in6_addr broadcast; /* IPv4 alone; the address itself where there is none */
};

/* Its user may read the lists, which stay until the loop turns. */
struct links {
	size_t count, address_count;
	struct link *items;
	struct link_address *addresses;

	void (*changed)(void *context);
	void *context;
	unsigned int last_epoch;
	int netlink;
	uv_poll_t poll;
};

/* Gives a negative errno. */
int links_watch(uv_loop_t *loop, void (*changed)(void *context), void *context,
		struct links **links);
void links_close(struct links *links);

/* NULL if no link has the address. */
const struct link_address *links_find_address(const struct links *links,
					      const struct in6_addr *address);
