/* SPDX-License-Identifier: MIT */
/* IP addresses of both families as one type, with IPv4 mapped into IPv6. Any thread. */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>

struct address_range {
	struct in6_addr base;
	unsigned int bits;
};

union socket_address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

/* These take numeric text alone; a range is "ADDRESS" or "ADDRESS/BITS". */
bool address_parse(const char *text, struct in6_addr *address);
bool address_parse_range(const char *text, struct address_range *range);
bool address_in_range(const struct in6_addr *address, const struct address_range *range);

/* Gives back text. */
const char *address_format(const void *address, char text[INET6_ADDRSTRLEN]);

struct in6_addr address_from_v4(in_addr_t network_order);
struct in6_addr address_from_socket(const struct sockaddr *socket);
union socket_address address_to_socket(const struct in6_addr *address, unsigned int port);

int address_family(const struct in6_addr *address);
bool address_is_any(const struct in6_addr *address);
bool address_is_loopback(const struct in6_addr *address);
bool address_is_multicast(const struct in6_addr *address);
