/* SPDX-License-Identifier: MIT */
/* All that one configuration sets running: chains, displays and inputs. Event loop only. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/display/display.h"
#include "daemon/output/feed.h"

#include <uv.h>

struct sign_options {
	const char *config_path; /* NULL for the demo, which saves nothing */
	const char *state_dir;	 /* exists; NULL to keep no state */
	const char *listen;	 /* --listen, or NULL */
	bool simulate;
};

/* Applies the "http" group, which belongs to a server that is built on the sign. */
typedef int sign_serve_fn(void *context, const struct http_config *config, struct error *error);

struct sign;

/* Copies the options, and starts the output thread. If *sign is set, stop it even on failure. */
int sign_new(uv_loop_t *loop, const struct sign_options *options, struct sign **sign,
	     struct error *error);

/* Takes the first configuration and runs it. A chain that cannot be opened is only offline. */
int sign_start(struct sign *sign, struct config *config, sign_serve_fn *serve, void *context,
	       struct error *error);

/* Shows a warning in the status until the next configuration. */
void sign_warn(struct sign *sign, const char *text);

/* Runs the configuration file anew, or logs why the old one stays. */
void sign_reload(struct sign *sign);

/* Turns every chain off and closes the inputs. Call sign_free() once the loop has run dry. */
void sign_stop(struct sign *sign);
void sign_free(struct sign *sign);

/* These never change, so any thread may read them. */
const struct sign_options *sign_options(const struct sign *sign);

uv_loop_t *sign_loop(struct sign *sign);
struct fonts *sign_fonts(struct sign *sign);

/* These stay valid until the loop turns. The last two give NULL for an unknown id. */
const struct config *sign_config(const struct sign *sign);
struct display *sign_display(struct sign *sign, const char *id);
struct feed *sign_feed(struct sign *sign, const char *id);

/* The answer of /status, as a new object. */
json_t *sign_status(struct sign *sign);

/* Fails with the reason if the output has stopped or a chain is offline. */
int sign_check_health(struct sign *sign, struct error *error);

/* code is 0, -ENODEV if the configuration could not start, or else the errno of saving it. */
typedef void sign_replaced_fn(void *context, int code, const struct error *error);

/*
 * Takes the configuration, runs it and saves it; on any failure the old one runs and stays in the
 * file. Returns -EBUSY, and never calls done, while another is being saved. Otherwise it calls
 * done exactly once, on a later turn of the loop.
 */
int sign_replace_config(struct sign *sign, struct config *config, sign_replaced_fn *done,
			void *context);
