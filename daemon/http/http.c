// SPDX-License-Identifier: MIT
#include "daemon/http/engine.h"
#include "daemon/http/events.h"
#include "daemon/http/listener.h"
#include "daemon/log.h"

#include <stdlib.h>
#include <string.h>

#define SWEEP_MS 500

static void close_engine(struct engine *engine)
{
	LIST_REMOVE(engine, link);
	engine_close(engine);
}

static void announce(const struct http *http)
{
	const struct listener *listener = http->listener;
	bool v6 = strchr(listener->host, ':');

	log_info("listening on %s://%s%s%s:%u/", http->config.key_file[0] ? "https" : "http",
		 v6 ? "[" : "", listener->host, v6 ? "]" : "", listener->port);
}

static void on_sweep(uv_timer_t *timer)
{
	struct http *http = container_of(timer, struct http, sweep);
	struct engine *current = LIST_FIRST(&http->engines);

	/* Not sooner: scripts take it to mean that the inputs, which start later, listen too. */
	if (!current->announced)
		announce(http);
	current->announced = true;

	listener_wake(http->listener);
	clients_sweep(&http->clients, current);
	for (struct engine *engine = current, *next; engine; engine = next) {
		next = LIST_NEXT(engine, link);
		if (engine == current || engine_has_connections(engine))
			engine_kick(engine);
		else
			close_engine(engine);
	}
}

struct http *http_new(struct sign *sign)
{
	struct http *http = calloc(1, sizeof(*http));

	if (!http)
		return NULL;
	http->events = events_new(sign);
	if (!http->events) {
		free(http);
		return NULL;
	}
	http->sign = sign;
	http->loop = http->clients.loop = sign_loop(sign);
	http->users = 1;
	TAILQ_INIT(&http->suspended);
	uv_timer_init(http->loop, &http->sweep);
	return http;
}

static void on_accept(void *context, int fd, const struct sockaddr *peer, socklen_t size)
{
	struct http *http = context;

	engine_add(LIST_FIRST(&http->engines), fd, peer, size);
}

/* The old engine stays until its requests have had their answers. */
static int replace_engine(struct http *http, const struct http_config *config,
			  struct identity *identity, struct error *error)
{
	struct engine *engine;
	int code = engine_new(http, identity, config->idle_timeout_s, &engine, error);

	if (code < 0)
		return code;
	if (strcmp(config->listen, http->config.listen) != 0)
		code = listener_move(&http->listener, http->loop, config->listen, on_accept, http,
				     error);
	if (code < 0) {
		engine_close(engine);
		return code;
	}
	LIST_INSERT_HEAD(&http->engines, engine, link);
	http->clients.timeout_ms = config->idle_timeout_s * UINT64_C(1000);
	uv_timer_start(&http->sweep, on_sweep, 0, SWEEP_MS);
	return 0;
}

int http_configure(struct http *http, const struct http_config *config, struct error *error)
{
	const struct sign_options *options = sign_options(http->sign);
	const struct engine *engine = LIST_FIRST(&http->engines);
	struct http_config wanted = *config;
	struct identity identity;
	bool moves, access_changed;
	int code = identity_load(&identity, config, error);

	if (code < 0)
		return code;
	if (options->listen)
		snprintf(wanted.listen, sizeof(wanted.listen), "%s", options->listen);
	moves = !engine || !identity_equal(&identity, &engine->identity) ||
		strcmp(wanted.listen, http->config.listen) != 0 ||
		wanted.idle_timeout_s != http->config.idle_timeout_s;
	if (moves)
		code = replace_engine(http, &wanted, &identity, error);
	identity_release(&identity);
	if (code < 0)
		return code;

	http->config = wanted;
	access_changed =
		access_configure(&http->access, &wanted, http->listener->host, options->state_dir);
	if (moves || access_changed)
		events_end_streams(http->events);
	return 0;
}

void http_release(struct http *http)
{
	if (--http->users)
		return;
	access_release(&http->access);
	free(http);
}

static void on_closed(uv_handle_t *handle)
{
	http_release(container_of(handle, struct http, sweep));
}

void http_close(struct http *http)
{
	if (!http)
		return;
	listener_close(http->listener);
	/* libmicrohttpd aborts if it is stopped with a connection suspended. */
	while (!TAILQ_EMPTY(&http->suspended))
		request_wake(TAILQ_FIRST(&http->suspended));
	while (!LIST_EMPTY(&http->engines))
		close_engine(LIST_FIRST(&http->engines));
	clients_close(&http->clients);
	events_close(http->events);
	uv_close((uv_handle_t *)&http->sweep, on_closed);
}
