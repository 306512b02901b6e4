/* SPDX-License-Identifier: MIT */
/* The "http" group. Plain data. */
#pragma once

#include "lib/setting.h"

enum require_token {
	REQUIRE_TOKEN_REMOTE,
	REQUIRE_TOKEN_ALWAYS,
	REQUIRE_TOKEN_NEVER,
};

struct http_config {
	char listen[64];
	enum require_token require_token;
	unsigned int allowed_host_count;
	char allowed_hosts[8][128];
	/* PEM files, for HTTPS; both empty without. */
	char certificate_file[256];
	char key_file[256];
	unsigned int idle_timeout_s;
};

extern const struct setting http_settings[];

/* Checks what the table cannot, with no I/O. Places are relative to the group. */
int http_check_config(const struct http_config *config, struct error *error);

/* Splits "ADDR:PORT" or "[ADDR]:PORT". host gets the bare numeric address. */
int http_parse_listen(const char *listen, char host[48], unsigned int *port, struct error *error);
