// SPDX-License-Identifier: MIT
#include "daemon/http/engine.h"

#include "daemon/file.h"

#include <gnutls/gnutls.h>
#include <stdlib.h>
#include <string.h>

#define PEM_MAX_BYTES (256u << 10)
/* Half of it is for reading, so a frame of 128x96 takes one turn of the loop and not three. */
#define CONNECTION_BYTES (80u << 10)
#define TLS_PRIORITIES "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"

static int read_pem(const char *path, const char *place, char **text, struct error *error)
{
	size_t size;
	int code = file_read_text(path, PEM_MAX_BYTES, text, &size, error);

	if (code < 0) {
		*text = NULL;
		error_within(error, "%s", place);
	}
	return code;
}

/* libmicrohttpd would only say that it did not start. */
static int check_pair(const struct identity *identity, const struct http_config *config,
		      struct error *error)
{
	gnutls_datum_t chain = { (void *)identity->certificate, strlen(identity->certificate) };
	gnutls_datum_t key = { (void *)identity->key, strlen(identity->key) };
	gnutls_certificate_credentials_t credentials;
	int code;

	if (gnutls_certificate_allocate_credentials(&credentials) < 0)
		return fail_no_memory(error);
	code = gnutls_certificate_set_x509_key_mem(credentials, &chain, &key, GNUTLS_X509_FMT_PEM);
	gnutls_certificate_free_credentials(credentials);
	if (code < 0)
		return fail_at(
			error, -EINVAL, "http.certificate_file",
			"%s and %s must be a PEM certificate and its key, with no passphrase (%s)",
			config->certificate_file, config->key_file, gnutls_strerror(code));
	return 0;
}

int identity_load(struct identity *identity, const struct http_config *config, struct error *error)
{
	int code;

	*identity = (struct identity){ 0 };
	if (!config->certificate_file[0])
		return 0;
	code = read_pem(config->certificate_file, "http.certificate_file", &identity->certificate,
			error);
	if (code == 0)
		code = read_pem(config->key_file, "http.key_file", &identity->key, error);
	if (code == 0)
		code = check_pair(identity, config, error);
	if (code < 0)
		identity_release(identity);
	return code;
}

bool identity_equal(const struct identity *a, const struct identity *b)
{
	/* A certificate fits only one key. */
	if (a->certificate && b->certificate)
		return strcmp(a->certificate, b->certificate) == 0;
	return a->certificate == b->certificate;
}

void identity_release(struct identity *identity)
{
	free(identity->certificate);
	free(identity->key);
	*identity = (struct identity){ 0 };
}

/*
 * A timeout of 0 means work that the descriptor does not show. Longer ones are those of silent
 * connections, for which the server's sweep kicks often enough.
 */
static void pump(struct engine *engine)
{
	MHD_UNSIGNED_LONG_LONG timeout;

	uv_idle_stop(&engine->kick);
	MHD_run(engine->daemon);
	if (MHD_get_timeout(engine->daemon, &timeout) == MHD_YES && timeout == 0)
		engine_kick(engine);
}

static void on_kick(uv_idle_t *kick)
{
	pump(container_of(kick, struct engine, kick));
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
	pump(container_of(poll, struct engine, poll));
}

void engine_kick(struct engine *engine)
{
	uv_idle_start(&engine->kick, on_kick);
}

static void on_connection(void *context, struct MHD_Connection *connection, void **client,
			  enum MHD_ConnectionNotificationCode what)
{
	struct engine *engine = context;
	const struct sockaddr *peer;
	int fd;

	if (what == MHD_CONNECTION_NOTIFY_CLOSED) {
		if (*client)
			client_free(*client);
		return;
	}
	fd = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
	peer = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
	*client = client_new(&engine->http->clients, engine, fd, peer);
}

static struct MHD_Daemon *start_daemon(struct engine *engine, const struct identity *identity,
				       unsigned int timeout_s)
{
	struct MHD_OptionItem tls[] = {
		{ MHD_OPTION_HTTPS_MEM_CERT, 0, identity->certificate },
		{ MHD_OPTION_HTTPS_MEM_KEY, 0, identity->key },
		{ MHD_OPTION_HTTPS_PRIORITIES, 0, (void *)TLS_PRIORITIES },
		{ MHD_OPTION_END, 0, NULL },
	};
	struct MHD_OptionItem options[] = {
		{ MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)on_connection, engine },
		{ MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)request_completed, NULL },
		{ MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_BYTES, NULL },
		{ MHD_OPTION_CONNECTION_TIMEOUT, timeout_s, NULL },
		/* Clients that were dropped to make room count until the next run. */
		{ MHD_OPTION_CONNECTION_LIMIT, 2 * (intptr_t)CLIENTS_MAX, NULL },
		{ identity->key ? MHD_OPTION_ARRAY : MHD_OPTION_END, 0, tls },
		{ MHD_OPTION_END, 0, NULL },
	};
	unsigned int flags = MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME |
			     (identity->key ? MHD_USE_TLS : 0);

	return MHD_start_daemon(flags, 0, NULL, NULL, request_advance, engine->http,
				MHD_OPTION_ARRAY, options, MHD_OPTION_END);
}

int engine_new(struct http *http, struct identity *identity, unsigned int timeout_s,
	       struct engine **engine, struct error *error)
{
	struct engine *new = calloc(1, sizeof(*new));
	int fd;

	if (!new)
		return fail_no_memory(error);
	new->http = http;
	new->daemon = start_daemon(new, identity, timeout_s);
	if (!new->daemon)
		goto free_new;
	fd = MHD_get_daemon_info(new->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
	if (uv_poll_init(http->loop, &new->poll, fd) < 0)
		goto stop_daemon;
	uv_poll_start(&new->poll, UV_READABLE, on_readable);
	uv_idle_init(http->loop, &new->kick);
	new->identity = *identity;
	*identity = (struct identity){ 0 };
	*engine = new;
	return 0;

stop_daemon:
	MHD_stop_daemon(new->daemon);
free_new:
	free(new);
	return fail(error, -EIO, "libmicrohttpd did not start; it must be built with epoll%s",
		    identity->key ? " and TLS" : "");
}

void engine_add(struct engine *engine, int fd, const struct sockaddr *peer, socklen_t size)
{
	/* It closes the socket if it fails. */
	MHD_add_connection(engine->daemon, fd, peer, size);
	engine_kick(engine);
}

bool engine_has_connections(struct engine *engine)
{
	return MHD_get_daemon_info(engine->daemon, MHD_DAEMON_INFO_CURRENT_CONNECTIONS)
		->num_connections;
}

static void on_kick_closed(uv_handle_t *handle)
{
	free(container_of(handle, struct engine, kick));
}

static void on_poll_closed(uv_handle_t *handle)
{
	uv_close((uv_handle_t *)&container_of(handle, struct engine, poll)->kick, on_kick_closed);
}

void engine_close(struct engine *engine)
{
	uv_close((uv_handle_t *)&engine->poll, on_poll_closed);
	MHD_stop_daemon(engine->daemon);
	uv_idle_stop(&engine->kick);
	identity_release(&engine->identity);
}
