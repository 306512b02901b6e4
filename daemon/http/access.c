// SPDX-License-Identifier: MIT
#include "daemon/http/access.h"

#include "daemon/file.h"
#include "daemon/log.h"
#include "daemon/net/address.h"

#include <gnutls/crypto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TOKEN_RANDOM_BYTES 16
#define TOKEN_MIN_LENGTH 16
#define TOKEN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~+/="
#define TOKEN_PATH_SIZE (PATH_MAX + 16)
#define SPACE " \t\r\n"
#define HOST_SIZE 256

static void token_path(const char *folder, enum role role, char path[TOKEN_PATH_SIZE])
{
	snprintf(path, TOKEN_PATH_SIZE, "%s/%s", folder,
		 role == ROLE_ADMIN ? "token" : "content-token");
}

int token_create(const char *folder, enum role role, char token[TOKEN_SIZE], struct error *error)
{
	char path[TOKEN_PATH_SIZE], line[2 * TOKEN_RANDOM_BYTES + 1];
	uint8_t random[TOKEN_RANDOM_BYTES];
	int code;

	if (gnutls_rnd(GNUTLS_RND_KEY, random, sizeof(random)) < 0)
		return fail(error, -EIO, "the system gave no random bytes for a token");
	for (size_t i = 0; i < sizeof(random); i++)
		snprintf(line + 2 * i, 3, "%02x", random[i]);
	line[sizeof(line) - 1] = '\n';
	token_path(folder, role, path);
	code = file_replace(path, line, sizeof(line), 0600, error);
	if (code < 0)
		return code;
	memset(token, 0, TOKEN_SIZE);
	memcpy(token, line, sizeof(line) - 1);
	return 0;
}

int token_remove(const char *folder, enum role role, struct error *error)
{
	char path[TOKEN_PATH_SIZE];
	int code;

	token_path(folder, role, path);
	if (unlink(path) == 0 || errno == ENOENT)
		return 0;
	code = -errno;
	return fail(error, code, "cannot remove %s: %s", path, strerror(-code));
}

static int read_token(const char *path, char token[TOKEN_SIZE], struct error *error)
{
	size_t size, length;
	char *text, *start;
	struct stat status;
	int code = file_read_text(path, 4096, &text, &size, error);

	if (code < 0)
		return code;
	start = text + strspn(text, SPACE);
	length = strspn(start, TOKEN_CHARACTERS);
	if (length < TOKEN_MIN_LENGTH || length >= TOKEN_SIZE ||
	    start + length + strspn(start + length, SPACE) != text + size)
		code = fail(
			error, -EINVAL,
			"%s must hold %d to %d ASCII letters and digits; mend or delete it, then reload",
			path, TOKEN_MIN_LENGTH, TOKEN_SIZE - 1);
	else
		memcpy(token, start, length);
	free(text);
	if (stat(path, &status) == 0 && (status.st_mode & S_IRWXO))
		log_warning("every user can get at %s; run chmod 600 on it", path);
	return code;
}

static void load_token(struct access *access, enum role role)
{
	char path[TOKEN_PATH_SIZE];
	struct error error;
	int code;

	token_path(access->folder, role, path);
	memset(access->tokens[role], 0, TOKEN_SIZE);
	code = read_token(path, access->tokens[role], &error);
	if (code == -ENOENT && role == ROLE_CONTENT)
		return;
	if (code == -ENOENT)
		code = token_create(access->folder, role, access->tokens[role], &error);
	if (code < 0)
		log_error("a token is out of use: %s", error.text);
}

static void make_temporary_folder(struct access *access)
{
	const char *parent = getenv("TMPDIR");

	snprintf(access->folder, sizeof(access->folder), "%s/ledsignd-XXXXXX",
		 parent && parent[0] ? parent : "/tmp");
	access->temporary = mkdtemp(access->folder) != NULL;
	if (access->temporary)
		return;
	log_error("there is no token, as %s cannot be made: %s; give --state-dir", access->folder,
		  strerror(errno));
	access->folder[0] = '\0';
}

static bool needs_token(const struct http_config *config, const struct in6_addr *address)
{
	return config->require_token == REQUIRE_TOKEN_ALWAYS ||
	       (config->require_token == REQUIRE_TOKEN_REMOTE && !address_is_loopback(address));
}

bool access_configure(struct access *access, const struct http_config *config,
		      const char *listen_host, const char *state_dir)
{
	const struct access old = *access;
	struct in6_addr address;
	bool changed;

	address_parse(listen_host, &address);
	access->config = *config;
	if (state_dir)
		snprintf(access->folder, sizeof(access->folder), "%s", state_dir);
	else if (!access->folder[0] && needs_token(config, &address))
		make_temporary_folder(access);
	if (access->folder[0]) {
		load_token(access, ROLE_ADMIN);
		load_token(access, ROLE_CONTENT);
	}

	changed = memcmp(old.tokens, access->tokens, sizeof(old.tokens)) != 0 ||
		  memcmp(old.config.allowed_hosts, config->allowed_hosts,
			 sizeof(config->allowed_hosts)) != 0 ||
		  old.config.require_token != config->require_token;
	if (!changed && strcmp(old.config.listen, config->listen) == 0)
		return false;
	if (needs_token(config, &address) && access->tokens[ROLE_ADMIN][0])
		log_info("the API's token is in %s/token", access->folder);
	if (config->require_token == REQUIRE_TOKEN_NEVER && !address_is_loopback(&address))
		log_warning(
			"http.require_token is \"never\": the whole network can drive this sign");
	return changed;
}

void access_release(struct access *access)
{
	struct error error;

	if (!access->temporary)
		return;
	token_remove(access->folder, ROLE_ADMIN, &error);
	token_remove(access->folder, ROLE_CONTENT, &error);
	rmdir(access->folder);
}

/* Compares whole padded buffers, so that the time tells neither content nor length. */
static enum role token_role(const struct access *access, const char *authorization)
{
	char offered[TOKEN_SIZE] = "";
	enum role found = ROLE_NONE;
	size_t length;

	if (!authorization || strncasecmp(authorization, "Bearer ", 7) != 0)
		return ROLE_NONE;
	authorization += 7 + strspn(authorization + 7, SPACE);
	length = strcspn(authorization, SPACE);
	if (!length || length >= TOKEN_SIZE)
		return ROLE_NONE;
	memcpy(offered, authorization, length);
	for (enum role role = ROLE_CONTENT; role < ROLE_COUNT; role++) {
		if (gnutls_memcmp(offered, access->tokens[role], TOKEN_SIZE) == 0)
			found = role;
	}
	return found;
}

/* The name in "name:port" or "[address]:port"; empty if there is more to it than that. */
static void bare_host(const char *authority, char host[HOST_SIZE])
{
	bool bracketed = authority[0] == '[';
	const char *name = authority + bracketed;
	size_t length = strcspn(name, bracketed ? "]" : ":");
	const char *rest = name + length + (name[length] == ']');

	if (rest[0] == ':')
		rest += 1 + strspn(rest + 1, "0123456789");
	if (rest[0] || length >= HOST_SIZE)
		length = 0;
	memcpy(host, name, length);
	host[length] = '\0';
}

static bool is_listed(const struct http_config *config, const char *host)
{
	for (unsigned int i = 0; i < config->allowed_host_count; i++) {
		if (strcasecmp(config->allowed_hosts[i], host) == 0)
			return true;
	}
	return false;
}

static bool is_machine_name(const char *host)
{
	char name[HOST_NAME_MAX + 1] = "";
	size_t length;

	gethostname(name, sizeof(name) - 1);
	length = strlen(name);
	return length && strncasecmp(host, name, length) == 0 &&
	       (!host[length] || strcasecmp(host + length, ".local") == 0);
}

/* A stranger can point a name of his own at our address, and his page is then "same origin". */
static bool is_own_host(const struct access *access, const struct credentials *credentials)
{
	bool open = access->config.require_token == REQUIRE_TOKEN_NEVER;
	struct in6_addr address;
	char host[HOST_SIZE];

	bare_host(credentials->host, host);
	if (is_listed(&access->config, host))
		return true;
	if (address_parse(host, &address))
		return open || address_is_loopback(&address) || address_is_any(&address);
	return strcasecmp(host, "localhost") == 0 || (open && is_machine_name(host));
}

static bool is_own_origin(const struct access *access, const struct credentials *credentials)
{
	const char *authority = strstr(credentials->origin, "://");
	char host[HOST_SIZE];

	if (!authority)
		return false;
	authority += 3;
	if (credentials->host && strcasecmp(authority, credentials->host) == 0)
		return true;
	/* Behind a proxy that rewrites Host, the browser still knows; no page can forge this. */
	if (credentials->fetch_site && strcmp(credentials->fetch_site, "same-origin") == 0)
		return true;
	bare_host(authority, host);
	return is_listed(&access->config, host);
}

int access_check(const struct access *access, const struct credentials *credentials,
		 enum role *role, struct error *error)
{
	/* A foreign page has no token, so a request with one needs no further check. */
	*role = token_role(access, credentials->authorization);
	if (*role != ROLE_NONE || needs_token(&access->config, &credentials->peer))
		return 0;
	if (credentials->host && !is_own_host(access, credentials))
		return fail(
			error, -EACCES,
			"the Host \"%.128s\" is not this sign's; add the name to http.allowed_hosts, or send the token",
			credentials->host);
	if (credentials->origin && !is_own_origin(access, credentials))
		return fail(
			error, -EACCES,
			"the Origin \"%.128s\" is another site; if it is a proxy for this sign, add its name to http.allowed_hosts",
			credentials->origin);
	*role = ROLE_ADMIN;
	return 0;
}
