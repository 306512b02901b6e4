/* SPDX-License-Identifier: MIT */
/* The insides of the sign, shared by its parts. */
#pragma once

#include "daemon/net/net.h"
#include "daemon/output/output.h"
#include "daemon/sign/roster.h"
#include "daemon/sign/sign.h"

/* A configuration on its way to the file. */
struct save {
	uv_work_t work;
	struct config *replaced; /* NULL if the new one did not start */
	int result;
	struct error error;
	sign_replaced_fn *done; /* NULL while there is none */
	void *context;
};

/* A reloaded configuration on its way to the last good copy. */
struct copy {
	uv_work_t work;
	const struct config *config; /* NULL while there is none */
};

struct sign {
	uv_loop_t *loop;
	struct sign_options options;
	sign_serve_fn *serve;
	void *server;
	uint64_t started_ns;
	uv_timer_t timer;
	bool stopped;

	struct config *config;
	struct output output;
	struct roster roster;
	struct net *net;

	/* These take turns at the files. */
	struct save save;
	struct copy copy;
	bool reload_waits;
	char *warning;
};

/* Runs sign->config for the first time. */
int sign_run_first_config(struct sign *sign, struct error *error);

/* Gives the service manager its status line. */
void sign_notify_status(struct sign *sign);
