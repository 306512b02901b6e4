/* SPDX-License-Identifier: MIT */
/* The API and the UI's files. Event loop only. */
#pragma once

#include "daemon/sign/sign.h"

struct http;

/* Opens nothing. The sign must outlive the loop's last turn. NULL if out of memory. */
struct http *http_new(struct sign *sign);

/*
 * Starts to listen, or moves if the settings have changed; a request in progress still gets its
 * answer. Logs "listening on http://ADDR:PORT/" with the real port. The command line's --listen
 * outranks config->listen. A failure changes nothing.
 */
int http_configure(struct http *http, const struct http_config *config, struct error *error);

/* Stops serving at once, and frees everything as the loop runs on. */
void http_close(struct http *http);
