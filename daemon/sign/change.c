// SPDX-License-Identifier: MIT
/* Running a configuration, saving it, and going back to the old one if either fails. */
#include "daemon/log.h"
#include "daemon/notify.h"
#include "daemon/sign/internal.h"

#include <stdlib.h>

enum occasion {
	STARTING,
	CHANGING,   /* every chain must open; after a failure, go_back() must follow */
	GOING_BACK, /* leaves the server alone, whose failure changes nothing */
};

static int prepare_inputs(struct sign *sign, const struct config *config, struct error *error)
{
	const struct sign_options *options = &sign->options;
	char host[48] = "127.0.0.1";
	unsigned int port;

	if (options->config_path)
		return net_prepare(sign->net, config, NULL, error);
	if (options->listen)
		http_parse_listen(options->listen, host, &port, error);
	return net_prepare(sign->net, config, host, error);
}

/* The inputs change last, because going back cannot restore the senders of a dropped universe. */
static int apply(struct sign *sign, const struct config *config, enum occasion occasion,
		 struct error *error)
{
	int ret = prepare_inputs(sign, config, error);

	if (ret)
		return ret;
	output_configure(&sign->output, &config->output);
	ret = roster_apply(&sign->roster, config, occasion == CHANGING, error);
	if (!ret && occasion != GOING_BACK)
		ret = sign->serve(sign->server, &config->http, error);
	if (ret)
		net_abandon(sign->net);
	else
		net_commit(sign->net, config);
	return ret;
}

static void commit(struct sign *sign)
{
	struct roster *roster = &sign->roster;

	roster_commit(roster);
	for (unsigned int i = 0; i < roster->display_count; i++) {
		for (enum protocol protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
			if (!net_is_live(sign->net, i, protocol))
				display_stream_ended(roster->displays[i], SOURCE_SACN + protocol);
		}
	}
}

static void adopt(struct sign *sign)
{
	const struct warnings *warnings = &sign->config->warnings;

	commit(sign);
	sign_warn(sign, NULL);
	for (size_t i = 0; i < warnings->count; i++)
		log_warning("%s: %s", warnings->items[i].place, warnings->items[i].text);
}

static void go_back(struct sign *sign, struct config *refused)
{
	struct error error;

	if (apply(sign, sign->config, GOING_BACK, &error)) {
		/* Parts of both are running. A restart from the file sets that right. */
		log_error("cannot go back to the old configuration: %s", error.text);
		abort();
	}
	commit(sign);
	config_free(refused);
}

/* A file that has started is one to fall back on. */
static void keep_copy(const struct config *config, const char *path)
{
	struct error error;

	if (path && config_keep_copy(config, path, &error))
		log_info("no last good copy is kept: %s", error.text);
}

int sign_run_first_config(struct sign *sign, struct error *error)
{
	int ret = apply(sign, sign->config, STARTING, error);

	if (ret)
		return ret;
	adopt(sign);
	keep_copy(sign->config, sign->options.config_path);
	return 0;
}

/* Takes the configuration. On success *replaced is the old one, which may yet be gone back to. */
static int try_config(struct sign *sign, struct config *config, struct config **replaced,
		      struct error *error)
{
	int ret = apply(sign, config, CHANGING, error);

	if (ret) {
		go_back(sign, config);
		return ret;
	}
	*replaced = sign->config;
	sign->config = config;
	return 0;
}

static void save_in_pool(uv_work_t *work)
{
	struct sign *sign = container_of(work, struct sign, save.work);
	struct save *save = &sign->save;

	if (save->replaced && sign->options.config_path)
		save->result = config_save(sign->config, sign->options.config_path, &save->error);
}

static void on_saved(uv_work_t *work, int status)
{
	struct sign *sign = container_of(work, struct sign, save.work);
	struct save save = sign->save;
	struct error error;

	sign->save.done = NULL;
	if (!save.result)
		log_info("a new configuration is running");

	if (save.replaced && save.result && !sign->stopped) {
		struct config *refused = sign->config;

		sign->config = save.replaced;
		go_back(sign, refused);
		if (sign->serve(sign->server, &sign->config->http, &error))
			log_error("the API keeps the refused settings: %s", error.text);
	} else if (save.replaced) {
		if (!sign->stopped)
			adopt(sign);
		config_free(save.replaced);
	}
	save.done(save.context, save.result, &save.error);
	if (sign->reload_waits && !sign->stopped)
		sign_reload(sign);
}

int sign_replace_config(struct sign *sign, struct config *config, sign_replaced_fn *done,
			void *context)
{
	struct save *save = &sign->save;

	if (save->done) {
		config_free(config);
		return -EBUSY;
	}
	*save = (struct save){ .done = done, .context = context };
	if (try_config(sign, config, &save->replaced, &save->error))
		save->result = -ENODEV;
	if (!sign->copy.config)
		uv_queue_work(sign->loop, &save->work, save_in_pool, on_saved);
	return 0;
}

/* An SD card can take seconds to sync, which on the loop would darken the sign. */
static void copy_in_pool(uv_work_t *work)
{
	struct sign *sign = container_of(work, struct sign, copy.work);

	keep_copy(sign->copy.config, sign->options.config_path);
}

static void on_copied(uv_work_t *work, int status)
{
	struct sign *sign = container_of(work, struct sign, copy.work);

	sign->copy.config = NULL;
	if (sign->save.done)
		uv_queue_work(sign->loop, &sign->save.work, save_in_pool, on_saved);
	else if (sign->reload_waits && !sign->stopped)
		sign_reload(sign);
}

void sign_reload(struct sign *sign)
{
	const char *path = sign->options.config_path;
	struct config *config, *replaced;
	struct error error;
	bool recovered;

	sign->reload_waits = sign->save.done || sign->copy.config;
	if (!path || sign->reload_waits)
		return;
	notify_reloading();
	if (config_load(path, false, &config, &recovered, &error) ||
	    try_config(sign, config, &replaced, &error)) {
		error_format(&error, "", "%s was not reloaded: %s", path, error_flatten(&error));
		log_error("%s", error.text);
		sign_warn(sign, error.text);
	} else {
		adopt(sign);
		config_free(replaced);
		sign->copy.config = config;
		uv_queue_work(sign->loop, &sign->copy.work, copy_in_pool, on_copied);
		log_info("reloaded %s", path);
	}
	notify_ready();
}
