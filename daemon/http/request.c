// SPDX-License-Identifier: MIT
#include "daemon/http/engine.h"
#include "daemon/http/media.h"
#include "daemon/http/reply.h"
#include "daemon/http/router.h"

#include <stdlib.h>
#include <string.h>

#define SIZE_UNKNOWN SIZE_MAX

const char *request_header(const struct request *request, const char *name)
{
	return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

/* Sets its share of the memory. One request alone always gets what it needs. */
static bool hold(struct request *request, size_t bytes)
{
	size_t others = request->http->held_bytes - request->held_bytes;

	if (bytes <= REQUEST_SMALL_BYTES)
		bytes = 0;
	if (bytes && others && others + bytes > REQUESTS_MAX_BYTES) {
		reply_busy(request,
			   "other large transfers are using the memory set aside for them");
		return false;
	}
	request->held_bytes = bytes;
	request->http->held_bytes = others + bytes;
	return true;
}

static void drop_body(struct request *request)
{
	free(request->body);
	request->body = NULL;
	hold(request, 0);
}

static void free_request(struct request *request)
{
	drop_body(request);
	if (request->response)
		MHD_destroy_response(request->response);
	if (request->release)
		request->release(request->data);
	free(request->data);
	http_release(request->http);
	free(request);
}

static void refuse_size(struct request *request)
{
	if (request->route->max_body)
		reply_problem(request, 413,
			      "the body is too large; this route takes up to %zu bytes",
			      request->route->max_body);
	else
		reply_problem(request, 413, "this route takes no body");
}

/* Routes that want no body overlook a small one, such as the "{}" of a generated client. */
static size_t body_limit(const struct request *request)
{
	return MAX(request->route->max_body, 1024);
}

/* Memory follows the bytes that have come, so merely announcing a large body takes none. */
static bool reserve(struct request *request, size_t size)
{
	size_t capacity = MAX(MAX(size, 2 * request->capacity), REQUEST_SMALL_BYTES);
	uint8_t *body;

	if (request->body && size <= request->capacity)
		return true;
	capacity = MAX(size, MIN(capacity, MIN(request->declared_size, body_limit(request))));
	if (!hold(request, capacity))
		return false;
	body = realloc(request->body, capacity + 1);
	if (!body) {
		reply_no_memory(request);
		return false;
	}
	request->body = body;
	request->capacity = capacity;
	return true;
}

static void receive(struct request *request, const char *bytes, size_t size)
{
	if (request->status)
		return;
	client_credit(request->client, size);
	if (size > body_limit(request) - request->size) {
		refuse_size(request);
	} else if (reserve(request, request->size + size)) {
		memcpy(request->body + request->size, bytes, size);
		request->size += size;
		return;
	}
	/* libmicrohttpd sends no reply in the middle of a body, so the rest is passed over. */
	drop_body(request);
}

static enum MHD_Result deliver(struct request *request)
{
	drop_body(request);
	/* The report of a configuration that now runs must not turn into a refusal. */
	if (request->route && strcmp(request->route->method, "PUT") != 0)
		hold(request, request->response_size);
	if (!request->response)
		return MHD_NO;
	if (request->client->engine != LIST_FIRST(&request->http->engines))
		reply_header(request, "Connection", "close");
	client_allow(request->client, request->response_size);
	return MHD_queue_response(request->connection, request->status, request->response);
}

static size_t declared_size(const struct request *request)
{
	const char *length = request_header(request, "Content-Length");
	unsigned long long size = length ? strtoull(length, NULL, 10) : 0;

	if (request_header(request, "Transfer-Encoding"))
		return SIZE_UNKNOWN;
	return MIN(size, SIZE_UNKNOWN - 1);
}

static enum MHD_Result begin(struct request *request, const char *method)
{
	request->client->busy = true;
	request->declared_size = declared_size(request);
	if (router_admit(request, method)) {
		request->client->admitted |= request->role != ROLE_NONE;
		client_allow(request->client, 0);
		if (request->declared_size == SIZE_UNKNOWN ||
		    request->declared_size <= body_limit(request))
			return MHD_YES;
		refuse_size(request);
	}
	/* A reply before the body ends the connection, which a small body is not worth. */
	if (request->declared_size <= REQUEST_SMALL_BYTES && !request_header(request, "Expect"))
		return MHD_YES;
	request->client->unread = true;
	return deliver(request);
}

static struct request *new_request(struct http *http, struct MHD_Connection *connection)
{
	struct client *client =
		MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
			->socket_context;
	struct request *request = client && !client->dropped ? calloc(1, sizeof(*request)) : NULL;

	if (!request)
		return NULL;
	http->users++;
	request->http = http;
	request->sign = http->sign;
	request->connection = connection;
	request->client = client;
	return request;
}

enum MHD_Result request_advance(void *context, struct MHD_Connection *connection, const char *path,
				const char *method, const char *version, const char *upload,
				size_t *upload_size, void **state)
{
	struct request *request = *state;

	if (!request) {
		*state = request = new_request(context, connection);
		if (!request)
			return MHD_NO;
		request->path = path;
		return begin(request, method);
	}
	if (*upload_size) {
		receive(request, upload, *upload_size);
		*upload_size = 0;
		return MHD_YES;
	}
	if (!request->waiting && !request->status && reserve(request, request->size))
		router_dispatch(request);
	return request->waiting ? MHD_YES : deliver(request);
}

void request_completed(void *context, struct MHD_Connection *connection, void **state,
		       enum MHD_RequestTerminationCode reason)
{
	struct request *request = *state;

	if (!request)
		return;
	*state = NULL;
	request->client->busy = false;
	client_allow(request->client, 0);
	request->connection = NULL;
	request->client = NULL;
	/* A job that has not started never will; anything else that it waits for frees it. */
	if (!request->waiting || (request->job && !request->work.data))
		free_request(request);
}

struct query {
	json_t *object;
	struct error error;
	int code;
};

static enum MHD_Result add_parameter(void *context, enum MHD_ValueKind kind, const char *key,
				     size_t key_size, const char *value, size_t value_size)
{
	struct query *query = context;

	if (!key_size && !value)
		return MHD_YES;
	if (!value || !value_size)
		query->code = fail_at(&query->error, -EINVAL, key, "a value is missing");
	else if (json_object_get(query->object, key))
		query->code = fail_at(&query->error, -EINVAL, key, "it is given twice");
	else if (strlen(key) != key_size || strlen(value) != value_size ||
		 json_object_set_new(query->object, key, json_string(value)) < 0)
		query->code = fail_at(&query->error, -EINVAL, key, "it is not UTF-8 text");
	return query->code < 0 ? MHD_NO : MHD_YES;
}

bool request_query(struct request *request, const struct setting *table, void *structure)
{
	struct query query;

	setting_defaults(table, structure);
	if (MHD_get_connection_values_n(request->connection, MHD_GET_ARGUMENT_KIND, NULL, NULL) < 1)
		return true;
	if (!table) {
		reply_problem(request, 400,
			      "this route takes no query; its options go in the body");
		return false;
	}
	query = (struct query){ .object = json_object() };
	MHD_get_connection_values_n(request->connection, MHD_GET_ARGUMENT_KIND, add_parameter,
				    &query);
	if (query.code == 0)
		query.code = settings_from_json(table, query.object, structure, &query.error);
	json_decref(query.object);
	if (query.code < 0) {
		error_within(&query.error, "query");
		reply_error(request, query.code, &query.error);
	}
	return query.code == 0;
}

bool request_expect_json(struct request *request)
{
	const char *type = request_header(request, "Content-Type");
	enum media media = media_of(type);

	if (media == MEDIA_JSON || media == MEDIA_UNSTATED)
		return true;
	reply_problem(request, 415, "this route takes application/json, not %s", type);
	return false;
}

json_t *request_json(struct request *request)
{
	struct error error;
	json_t *body;
	int code;

	if (!request_expect_json(request))
		return NULL;
	code = json_read(request->body, request->size, &body, &error);
	if (code < 0) {
		reply_error(request, code, &error);
		return NULL;
	}
	if (json_is_object(body))
		return body;
	json_decref(body);
	reply_problem(request, 400, "the body must be a JSON object, in { and }");
	return NULL;
}

void *request_attach(struct request *request, size_t size, void (*release)(void *data))
{
	request->data = calloc(1, size);
	if (request->data)
		request->release = release;
	else
		reply_no_memory(request);
	return request->data;
}

void request_sleep(struct request *request)
{
	request->suspended = true;
	TAILQ_INSERT_TAIL(&request->http->suspended, request, link);
	MHD_suspend_connection(request->connection);
}

void request_wake(struct request *request)
{
	if (!request->suspended)
		return;
	request->suspended = false;
	TAILQ_REMOVE(&request->http->suspended, request, link);
	MHD_resume_connection(request->connection);
	/* Nothing else tells libmicrohttpd, when it has no thread of its own. */
	engine_kick(request->client->engine);
}

bool request_wait(struct request *request)
{
	if (request->http->waiting == REQUESTS_MAX_WAITING) {
		reply_busy(request, "too many slow requests are waiting");
		return false;
	}
	request->http->waiting++;
	request->waiting = request->client->waiting = true;
	request_sleep(request);
	return true;
}

void request_resume(struct request *request)
{
	request->http->waiting--;
	request->waiting = false;
	if (!request->connection) {
		free_request(request);
		return;
	}
	request->client->waiting = false;
	client_allow(request->client, 0);
	request_wake(request);
}
