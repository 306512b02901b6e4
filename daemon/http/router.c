// SPDX-License-Identifier: MIT
#include "daemon/http/router.h"

#include "daemon/http/reply.h"
#include "daemon/http/server.h"
#include "daemon/log.h"
#include "daemon/net/address.h"
#include "lib/content/image.h"

#include <string.h>

#define DISPLAY API "/displays/{id}"
#define CHAIN API "/chains/{id}"
#define JSON_MAX_BYTES (64u << 10)

const struct route routes[] = {
	{ "PUT", DISPLAY "/frame", put_frame, ROLE_CONTENT, IMAGE_MAX_BYTES, true },
	{ "GET", DISPLAY "/frame", get_frame, ROLE_CONTENT, 0, true },
	{ "DELETE", DISPLAY "/frame", delete_frame, ROLE_CONTENT, 0, false },
	{ "GET", DISPLAY, get_display, ROLE_CONTENT, 0, false },
	{ "PATCH", DISPLAY, patch_display, ROLE_CONTENT, JSON_MAX_BYTES, false },
	{ "PUT", DISPLAY "/message", put_message, ROLE_CONTENT, JSON_MAX_BYTES, false },
	{ "DELETE", DISPLAY "/message", delete_message, ROLE_CONTENT, 0, false },
	{ "PUT", DISPLAY "/test", put_test, ROLE_CONTENT, JSON_MAX_BYTES, false },
	{ "DELETE", DISPLAY "/test", delete_test, ROLE_CONTENT, 0, false },
	{ "GET", DISPLAY "/faults", get_faults, ROLE_CONTENT, 0, false },
	{ "POST", DISPLAY "/pixel-test", post_pixel_test, ROLE_ADMIN, 0, false },

	{ "GET", CHAIN, get_chain, ROLE_CONTENT, 0, false },
	{ "PATCH", CHAIN, patch_chain, ROLE_ADMIN, JSON_MAX_BYTES, false },
	{ "GET", CHAIN "/schema", get_chain_schema, ROLE_CONTENT, 0, false },
	{ "GET", CHAIN "/sim", get_sim, ROLE_CONTENT, 0, false },
	{ "PATCH", CHAIN "/sim", patch_sim, ROLE_ADMIN, JSON_MAX_BYTES, false },
	{ "GET", CHAIN "/trace", get_trace, ROLE_CONTENT, 0, false },

	{ "GET", API "/config", get_config, ROLE_CONTENT, 0, false },
	{ "PUT", API "/config", put_config, ROLE_ADMIN, CONFIG_MAX_BYTES, false },
	{ "POST", API "/config/check", post_config_check, ROLE_ADMIN, CONFIG_MAX_BYTES, false },
	{ "GET", API "/config/schema", get_config_schema, ROLE_NONE, 0, false },

	{ "GET", API "/access", get_access, ROLE_CONTENT, 0, false },
	{ "POST", API "/token", post_token, ROLE_ADMIN, 0, false },
	{ "POST", API "/content-token", post_content_token, ROLE_ADMIN, 0, false },
	{ "DELETE", API "/content-token", delete_content_token, ROLE_ADMIN, 0, false },

	{ "GET", API "/devices", get_devices, ROLE_ADMIN, 0, false },
	{ "GET", API "/examples", get_examples, ROLE_CONTENT, 0, false },
	{ "GET", API "/fonts", get_fonts, ROLE_CONTENT, 0, false },
	{ "GET", API "/message/schema", get_message_schema, ROLE_CONTENT, 0, false },
	{ "GET", API "/test/schema", get_test_schema, ROLE_CONTENT, 0, false },
	{ "GET", API "/openapi.json", get_openapi, ROLE_CONTENT, 0, false },

	{ "GET", API "/status", get_status, ROLE_CONTENT, 0, false },
	{ "GET", API "/events", get_events, ROLE_CONTENT, 0, true },
	{ "GET", "/metrics", get_metrics, ROLE_CONTENT, 0, false },
	{ "GET", "/healthz", get_health, ROLE_NONE, 0, false },
	{ "GET", "/", get_file, ROLE_NONE, 0, false },
	{ 0 },
};

static bool matches(struct request *request, const struct route *route)
{
	const char *hole = strchr(route->path, '{');
	const char *id;
	size_t length;

	if (route->handle == get_file)
		return find_file(request->path);
	if (!hole)
		return strcmp(route->path, request->path) == 0;
	if (strncmp(route->path, request->path, hole - route->path) != 0)
		return false;
	id = request->path + (hole - route->path);
	length = strcspn(id, "/");
	if (!length || strcmp(id + length, hole + strlen("{id}")) != 0)
		return false;
	/* There is room for more than the longest id, so one that is cut short names nothing. */
	memcpy(request->id, id, MIN(length, sizeof(request->id) - 1));
	return true;
}

static const struct route *find_route(struct request *request, const char *method)
{
	if (strcmp(method, "HEAD") == 0)
		method = "GET";
	for (const struct route *route = routes; route->method; route++) {
		if (strcmp(route->method, method) == 0 && matches(request, route))
			return route;
	}
	return NULL;
}

static void refuse_route(struct request *request, const char *method)
{
	char allow[64] = "";
	size_t length = 0;

	for (const struct route *route = routes; route->method; route++) {
		if (matches(request, route))
			length += snprintf(allow + length, sizeof(allow) - length, "%s%s%s",
					   length ? ", " : "", route->method,
					   strcmp(route->method, "GET") == 0 ? ", HEAD" : "");
	}
	if (!length) {
		reply_problem(request, 404,
			      "there is nothing at %.200s; " API "/openapi.json lists the routes",
			      request->path);
		return;
	}
	reply_problem(request, 405, "%.200s takes %s, not %.20s", request->path, allow, method);
	reply_header(request, "Allow", allow);
}

static void refuse_role(struct request *request, const struct credentials *credentials)
{
	char address[INET6_ADDRSTRLEN];

	if (request->role == ROLE_CONTENT) {
		reply_problem(request, 403, "the content token cannot do this; use the main token");
		return;
	}
	reply_problem(
		request, 401,
		"%s; send \"Authorization: Bearer\" with what the file \"token\" in the state folder holds",
		credentials->authorization ? "the token is wrong" : "a token is needed");
	reply_header(request, "WWW-Authenticate", "Bearer realm=\"ledsignd\"");
	if (credentials->authorization)
		log_warning("refused a wrong token from %s",
			    address_format(&credentials->peer, address));
}

bool router_admit(struct request *request, const char *method)
{
	const struct credentials credentials = {
		.peer = request->client->address,
		.authorization = request_header(request, "Authorization"),
		.host = request_header(request, "Host"),
		.origin = request_header(request, "Origin"),
		.fetch_site = request_header(request, "Sec-Fetch-Site"),
	};
	const char *encoding = request_header(request, "Content-Encoding");
	struct error error;

	request->route = find_route(request, method);
	if (access_check(&request->http->access, &credentials, &request->role, &error) < 0)
		reply_fault(request, 403, &error);
	else if (!request->route)
		refuse_route(request, method);
	else if (request->role < request->route->role)
		refuse_role(request, &credentials);
	else if (encoding && strcasecmp(encoding, "identity") != 0)
		reply_problem(request, 415, "send the body as it is, not with Content-Encoding %s",
			      encoding);
	return !request->status;
}

static void refuse_id(struct request *request, bool is_display)
{
	const struct config *config = sign_config(request->sign);
	unsigned int count = is_display ? config->display_count : config->chain_count;
	char ids[MAX(CONFIG_MAX_DISPLAYS, CONFIG_MAX_CHAINS) * (ID_SIZE + 2)] = "none";
	size_t length = 0;

	for (unsigned int i = 0; i < count; i++)
		length += snprintf(ids + length, sizeof(ids) - length, "%s%s", i ? ", " : "",
				   is_display ? config->displays[i].id : config->chains[i].id);
	reply_problem(request, 404, "there is no %s \"%s\"; this sign has: %s",
		      is_display ? "display" : "chain", request->id, ids);
}

void router_dispatch(struct request *request)
{
	const struct route *route = request->route;
	bool is_display = strncmp(route->path, DISPLAY, strlen(DISPLAY)) == 0;

	if (is_display)
		request->display = sign_display(request->sign, request->id);
	else if (request->id[0])
		request->feed = sign_feed(request->sign, request->id);
	if (request->id[0] && !request->display && !request->feed) {
		refuse_id(request, is_display);
		return;
	}
	/* A query on a GET is harmless, but a change must not go ahead with options ignored. */
	if (route->has_query || strcmp(route->method, "GET") == 0 ||
	    request_query(request, NULL, NULL))
		route->handle(request);
}
