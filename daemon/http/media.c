// SPDX-License-Identifier: MIT
#include "daemon/http/media.h"

#include <gnutls/gnutls.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static bool is_type(const char *text, const char *type)
{
	size_t length = strcspn(text, ",; \t");

	return length == strlen(type) && strncasecmp(text, type, length) == 0;
}

enum media media_of(const char *type)
{
	/* The defaults of curl and of a browser's fetch(). */
	if (!type || !type[0] || is_type(type, "application/x-www-form-urlencoded") ||
	    is_type(type, "text/plain"))
		return MEDIA_UNSTATED;
	if (is_type(type, "application/octet-stream"))
		return MEDIA_RAW;
	if (is_type(type, "application/json") || is_type(type, "application/merge-patch+json"))
		return MEDIA_JSON;
	return strncasecmp(type, "image/", 6) == 0 ? MEDIA_IMAGE : MEDIA_OTHER;
}

/* 3 if the range names the type, 2 its family, 1 anything; else 0. */
static int closeness(const char *range, const char *type)
{
	size_t family = strcspn(type, "/") + 1;

	if (is_type(range, type))
		return 3;
	if (strncasecmp(range, type, family) == 0 && range[family] == '*')
		return 2;
	return is_type(range, "*/*");
}

/* The weight of the closest range. A type that is named wins a tie with one that is implied. */
static double liking(const char *accept, const char *type)
{
	double weight = 0;
	int closest = 0;

	while (*(accept += strspn(accept, ", \t"))) {
		size_t length = strcspn(accept, ",");
		const char *q = memmem(accept, length, "q=", 2);
		int close = closeness(accept, type);

		if (close > closest) {
			closest = close;
			weight = q ? strtod(q + 2, NULL) : 1;
		}
		accept += length;
	}
	return weight * (1 + closest * 1e-6);
}

int media_choose(const char *accept, const char *const *types, size_t count)
{
	double most = 0;
	int best = -1;

	if (!accept || !accept[0])
		return 0;
	for (size_t i = 0; i < count; i++) {
		double weight = liking(accept, types[i]);

		if (weight > most) {
			most = weight;
			best = i;
		}
	}
	return best;
}

json_t *media_base64(const void *bytes, size_t size)
{
	gnutls_datum_t plain = { (void *)bytes, size }, coded;
	json_t *text;

	if (gnutls_base64_encode2(&plain, &coded) < 0)
		return NULL;
	text = json_stringn_nocheck((const char *)coded.data, coded.size);
	gnutls_free(coded.data);
	return text;
}
