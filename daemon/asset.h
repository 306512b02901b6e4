/* SPDX-License-Identifier: MIT */
/* Files compiled into the binary: all of web/, and the JSON of examples/ and proto/. */
#pragma once

#include <stddef.h>

struct asset {
	const char *path;	   /* from the top of the source tree, such as "web/index.html" */
	const unsigned char *data; /* followed by a NUL that size does not count */
	size_t size;
};

/* Sorted by path; ends with a row whose path is NULL. */
extern const struct asset assets[];

/* Returns NULL if there is no such file. Any thread. */
const struct asset *asset_find(const char *path);
