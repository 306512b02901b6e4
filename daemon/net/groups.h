/* SPDX-License-Identifier: MIT */
/* The multicast groups and broadcast addresses that an endpoint hears, link by link. */
#pragma once

#include "daemon/net/endpoint.h"
#include "daemon/net/links.h"
#include "lib/error.h"

struct group_wishes {
	const char *interface;	       /* empty for every link that suits the endpoint's address */
	const unsigned int *universes; /* of E1.31; repeats do no harm */
	size_t count;
	bool broadcasts;
};

struct groups;

/* Free it before closing the endpoint. NULL if out of memory. */
struct groups *groups_new(struct endpoint *endpoint);
void groups_free(struct groups *groups);

/*
 * Joins and leaves so as to match the wishes, and disturbs nothing else. It does all that it can,
 * and fails with what it could not; call it again when the links change.
 */
int groups_update(struct groups *groups, const struct links *links,
		  const struct group_wishes *wishes, struct error *error);
