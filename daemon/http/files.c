// SPDX-License-Identifier: MIT
/* The files that are compiled in: the UI, and the API's description. */
#include "daemon/asset.h"
#include "daemon/http/reply.h"
#include "daemon/http/router.h"

#include <gnutls/crypto.h>
#include <inttypes.h>
#include <string.h>

#define CONTENT_SECURITY_POLICY                                                      \
	"default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; " \
	"img-src 'self' data: blob:; connect-src 'self'; manifest-src 'self'; "      \
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

static const char *type_of(const char *path)
{
	static const char *const types[][2] = {
		{ ".html", "text/html; charset=utf-8" },
		{ ".css", "text/css; charset=utf-8" },
		{ ".js", "text/javascript; charset=utf-8" },
		{ ".mjs", "text/javascript; charset=utf-8" },
		{ ".json", "application/json" },
		{ ".svg", "image/svg+xml" },
		{ ".png", "image/png" },
	};
	const char *extension = strrchr(path, '.');

	for (size_t i = 0; extension && i < ARRAY_SIZE(types); i++) {
		if (strcmp(extension, types[i][0]) == 0)
			return types[i][1];
	}
	return "text/plain; charset=utf-8";
}

static void reply_asset(struct request *request, const struct asset *asset)
{
	const char *known = request_header(request, "If-None-Match");
	uint64_t digest[4] = { 0 };
	char etag[24];

	gnutls_hash_fast(GNUTLS_DIG_SHA256, asset->data, asset->size, digest);
	snprintf(etag, sizeof(etag), "\"%016" PRIx64 "\"", digest[0]);
	/* libmicrohttpd leaves the body out of a 304. */
	reply_with(request, known && strstr(known, etag) ? 304 : 200, type_of(asset->path),
		   MHD_create_response_from_buffer(asset->size, (void *)asset->data,
						   MHD_RESPMEM_PERSISTENT),
		   0);
	reply_header(request, "ETag", etag);
	reply_header(request, "Content-Security-Policy", CONTENT_SECURITY_POLICY);
}

const struct asset *find_file(const char *path)
{
	char name[256];

	snprintf(name, sizeof(name), "web%s", strcmp(path, "/") == 0 ? "/index.html" : path);
	return asset_find(name);
}

void get_file(struct request *request)
{
	reply_asset(request, find_file(request->path));
}

void get_openapi(struct request *request)
{
	reply_asset(request, asset_find("proto/openapi.json"));
}
