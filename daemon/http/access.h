/* SPDX-License-Identifier: MIT */
/* Who may do what: the tokens, and the checks of Host and Origin. */
#pragma once

#include "daemon/http/settings.h"

#include <limits.h>
#include <netinet/in.h>

#define TOKEN_SIZE 129

/* Each may do all that those before it may. */
enum role {
	ROLE_NONE,
	ROLE_CONTENT,
	ROLE_ADMIN,
	ROLE_COUNT,
};

struct access {
	struct http_config config;
	char tokens[ROLE_COUNT][TOKEN_SIZE]; /* padded with NULs; empty for none */
	char folder[PATH_MAX];		     /* of the tokens' files; empty if there is none */
	bool temporary;
};

/* What a request says about itself. The headers are NULL where absent. */
struct credentials {
	struct in6_addr peer; /* IPv4 is mapped */
	const char *authorization, *host, *origin, *fetch_site;
};

/*
 * Takes the settings and reads the tokens again, making the main one if it is missing. Trouble
 * with the files is logged, and locks out rather than stops the sign. Returns whether anything
 * has changed. state_dir may be NULL.
 */
bool access_configure(struct access *access, const struct http_config *config,
		      const char *listen_host, const char *state_dir);

/* Removes a temporary folder. */
void access_release(struct access *access);

/* Gives the request's role, or fails with -EACCES if it comes from a foreign page. */
int access_check(const struct access *access, const struct credentials *credentials,
		 enum role *role, struct error *error);

/* These touch only the file of a role's token. They block, on any thread. */
int token_create(const char *folder, enum role role, char token[TOKEN_SIZE], struct error *error);
int token_remove(const char *folder, enum role role, struct error *error);
