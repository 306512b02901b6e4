/* SPDX-License-Identifier: MIT */
/* One request, from its headers to the last byte of its reply. Event loop only, unless said. */
#pragma once

#include "daemon/http/access.h"
#include "daemon/json/json.h"
#include "daemon/sign/sign.h"

#include <microhttpd.h>
#include <sys/queue.h>

/* Bodies and replies above the first size share the second. */
#define REQUEST_SMALL_BYTES (512u << 10)
#define REQUESTS_MAX_BYTES (64u << 20)
#define REQUESTS_MAX_WAITING 32

/* Each lane runs one job at a time, in order. That leaves one of the pool's threads for saving. */
enum lane {
	LANE_PICTURES,
	LANE_REPORTS,
	LANE_SETTINGS,
	LANE_COUNT,
};

struct request;

struct job {
	enum lane lane;
	/* In the pool: it may use the request's body and data, and reply. */
	void (*run)(struct request *request);
	/* Back on the loop, unless run has replied. It replies, or calls request_resume() later. */
	void (*finish)(struct request *request);
};

struct request {
	struct http *http;
	struct sign *sign;
	struct MHD_Connection *connection; /* NULL if the server closed while it waited */
	struct client *client;
	const struct route *route;
	enum role role;

	/* What the path names. The pointers are for the handler, and stale once the loop turns. */
	const char *path;
	char id[2 * ID_SIZE];
	struct display *display;
	struct feed *feed;

	uint8_t *body; /* never NULL in a handler */
	size_t size, capacity, declared_size;

	/* The handler's own; see request_attach(). */
	void *data;
	void (*release)(void *data);

	unsigned int status; /* 0 until there is a reply */
	struct MHD_Response *response;
	size_t response_size;

	size_t held_bytes;
	bool suspended;
	bool waiting; /* a job or a callback has its address */
	TAILQ_ENTRY(request) link;
	const struct job *job; /* until it has run */
	uv_work_t work;
};

/* libmicrohttpd's callbacks. The first takes the server as its context. */
enum MHD_Result request_advance(void *context, struct MHD_Connection *connection, const char *path,
				const char *method, const char *version, const char *upload,
				size_t *upload_size, void **state);
void request_completed(void *context, struct MHD_Connection *connection, void **state,
		       enum MHD_RequestTerminationCode reason);

/* NULL if absent. */
const char *request_header(const struct request *request, const char *name);

/* These reply with the fault when they return false or NULL. */

/* Fills a zeroed structure from the query, with defaults. A NULL table allows no parameter. */
bool request_query(struct request *request, const struct setting *table, void *structure);
/* Whether the Content-Type allows a body of JSON. */
bool request_expect_json(struct request *request);
/* The body as a new object. */
json_t *request_json(struct request *request);
/* Gives it zeroed data, which ends with it. release, if any, frees what the data points to. */
void *request_attach(struct request *request, size_t size, void (*release)(void *data));
/* Puts off the reply. The request then stays valid until request_resume(), which must follow. */
bool request_wait(struct request *request);

void request_resume(struct request *request);

/* Waits, runs the job, and resumes. */
void request_start_job(struct request *request, const struct job *job);

/* For streams: stops and restarts the connection. Waking one that is awake does nothing. */
void request_sleep(struct request *request);
void request_wake(struct request *request);
