// SPDX-License-Identifier: MIT
#include "daemon/net/address.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define V4_PREFIX_BITS 96
#define V4_OFFSET (V4_PREFIX_BITS / 8)

struct in6_addr address_from_v4(in_addr_t network_order)
{
	return (struct in6_addr){ .s6_addr32 = { 0, 0, htonl(0xffff), network_order } };
}

bool address_parse(const char *text, struct in6_addr *address)
{
	struct in_addr v4;

	if (inet_pton(AF_INET, text, &v4) != 1)
		return inet_pton(AF_INET6, text, address) == 1;
	*address = address_from_v4(v4.s_addr);
	return true;
}

bool address_parse_range(const char *text, struct address_range *range)
{
	size_t length = strcspn(text, "/");
	char host[INET6_ADDRSTRLEN], *end;
	unsigned long bits, skipped;

	if (length >= sizeof(host))
		return false;
	snprintf(host, sizeof(host), "%.*s", (int)length, text);
	if (!address_parse(host, &range->base))
		return false;
	range->bits = 128;
	if (!text[length])
		return true;

	skipped = strchr(host, ':') ? 0 : V4_PREFIX_BITS;
	bits = strtoul(text + length + 1, &end, 10);
	range->bits = skipped + bits;
	return isdigit((unsigned char)text[length + 1]) && !*end && bits <= 128 - skipped;
}

bool address_in_range(const struct in6_addr *address, const struct address_range *range)
{
	unsigned int whole = range->bits / 8, rest = range->bits % 8;

	if (memcmp(address->s6_addr, range->base.s6_addr, whole) != 0)
		return false;
	return !rest || (address->s6_addr[whole] ^ range->base.s6_addr[whole]) >> (8 - rest) == 0;
}

const char *address_format(const void *address, char text[INET6_ADDRSTRLEN])
{
	struct in6_addr aligned;

	memcpy(&aligned, address, sizeof(aligned));
	if (address_family(&aligned) == AF_INET)
		return inet_ntop(AF_INET, aligned.s6_addr + V4_OFFSET, text, INET6_ADDRSTRLEN);
	return inet_ntop(AF_INET6, &aligned, text, INET6_ADDRSTRLEN);
}

struct in6_addr address_from_socket(const struct sockaddr *socket)
{
	const union socket_address *address = (const void *)socket;

	if (socket->sa_family == AF_INET)
		return address_from_v4(address->v4.sin_addr.s_addr);
	return address->v6.sin6_addr;
}

union socket_address address_to_socket(const struct in6_addr *address, unsigned int port)
{
	union socket_address socket = { .v6 = { .sin6_family = address_family(address),
						.sin6_port = htons(port) } };

	if (socket.any.sa_family == AF_INET)
		socket.v4.sin_addr.s_addr = address->s6_addr32[3];
	else
		socket.v6.sin6_addr = *address;
	return socket;
}

int address_family(const struct in6_addr *address)
{
	return IN6_IS_ADDR_V4MAPPED(address) ? AF_INET : AF_INET6;
}

bool address_is_any(const struct in6_addr *address)
{
	if (address_family(address) == AF_INET)
		return address->s6_addr32[3] == INADDR_ANY;
	return IN6_IS_ADDR_UNSPECIFIED(address);
}

bool address_is_loopback(const struct in6_addr *address)
{
	if (address_family(address) == AF_INET)
		return address->s6_addr[V4_OFFSET] == IN_LOOPBACKNET;
	return IN6_IS_ADDR_LOOPBACK(address);
}

bool address_is_multicast(const struct in6_addr *address)
{
	if (address_family(address) == AF_INET)
		return IN_MULTICAST(ntohl(address->s6_addr32[3]));
	return IN6_IS_ADDR_MULTICAST(address);
}
