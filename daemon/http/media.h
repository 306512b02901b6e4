/* SPDX-License-Identifier: MIT */
/* Media types, and bytes inside JSON. Any thread. */
#pragma once

#include <jansson.h>
#include <stdint.h>

enum media {
	MEDIA_UNSTATED, /* none, or one that a client sends when it was not told which */
	MEDIA_RAW,
	MEDIA_JSON,
	MEDIA_IMAGE,
	MEDIA_OTHER,
};

/* Takes a Content-Type, or NULL. */
enum media media_of(const char *type);

/* The index of the type that an Accept header likes best, the first of equals; -1 for none. */
int media_choose(const char *accept, const char *const *types, size_t count);

/* A new string; NULL if out of memory. */
json_t *media_base64(const void *bytes, size_t size);
