// SPDX-License-Identifier: MIT
#include "daemon/sign.h"

#include "daemon/log.h"
#include "daemon/net/net.h"
#include "daemon/notify.h"
#include "daemon/output/output.h"
#include "daemon/roster.h"

#include <stdlib.h>

#define POLL_MS 100

/* A configuration on its way to the file. */
struct save {
	uv_work_t work;
	struct config *replaced; /* NULL if the new one did not start */
	int result;
	struct error error;
	sign_replaced_fn *done; /* NULL while there is none */
	void *context;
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

	struct save save;
	bool reload_waits;
	char *warning;
};

static void on_stream_frame(void *context, size_t display, enum protocol protocol,
			    const struct stream_frame *frame)
{
	struct sign *sign = context;

	display_stream_frame(sign->roster.displays[display], SOURCE_SACN + protocol, frame);
}

static void on_stream_ended(void *context, size_t display, enum protocol protocol)
{
	struct sign *sign = context;

	display_stream_ended(sign->roster.displays[display], SOURCE_SACN + protocol);
}

static void on_state_changed(void *context)
{
	struct sign *sign = context;

	roster_save_state(&sign->roster);
}

int sign_new(uv_loop_t *loop, const struct sign_options *options, struct sign **result,
	     struct error *error)
{
	struct sign *sign = calloc(1, sizeof(*sign));
	int ret;

	if (!sign)
		return fail_no_memory(error);
	sign->loop = loop;
	sign->options = *options;
	sign->started_ns = monotonic_ns();
	uv_timer_init(loop, &sign->timer);
	sign->net = net_new(loop, &(struct net_listener){ on_stream_frame, on_stream_ended, sign });
	sign->roster.output = &sign->output;
	sign->roster.state = state_open(loop, options->state_dir);
	sign->roster.host = (struct display_host){ loop, fonts_new(), on_state_changed, sign };
	if (!sign->net || !sign->roster.state || !sign->roster.host.fonts)
		ret = fail_no_memory(error);
	else
		ret = output_start(&sign->output, options->simulate, error);
	*result = sign;
	return ret;
}

static int configure_inputs(struct sign *sign, const struct config *config, struct error *error)
{
	const struct sign_options *options = &sign->options;
	char host[48] = "127.0.0.1";
	unsigned int port;

	if (options->config_path)
		return net_configure(sign->net, config, NULL, error);
	if (options->listen)
		http_parse_listen(options->listen, host, &port, error);
	return net_configure(sign->net, config, host, error);
}

static int apply_to_sign(struct sign *sign, const struct config *config, bool strict,
			 struct error *error)
{
	int ret;

	output_configure(&sign->output, &config->output);
	ret = roster_apply(&sign->roster, config, strict, error);
	/* Going back cannot restore the senders of a dropped universe, so the chains come first. */
	return ret ? ret : configure_inputs(sign, config, error);
}

/* After a failure, go_back() must follow. The server comes last, and is then still as it was. */
static int apply(struct sign *sign, const struct config *config, bool strict, struct error *error)
{
	int ret = apply_to_sign(sign, config, strict, error);

	return ret ? ret : sign->serve(sign->server, &config->http, error);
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

	if (apply_to_sign(sign, sign->config, false, &error)) {
		/* Parts of both are running. A restart from the file sets that right. */
		log_error("cannot go back to the old configuration: %s", error.text);
		abort();
	}
	commit(sign);
	config_free(refused);
}

static void report_status(struct sign *sign)
{
	unsigned int offline = 0, degraded = 0;
	char line[128];

	for (unsigned int i = 0; i < sign->roster.feed_count; i++) {
		struct feed *feed = sign->roster.feeds[i];

		offline += feed_outage(feed) != NULL;
		degraded += !feed_outage(feed) && feed_report(feed)->trouble;
	}
	snprintf(line, sizeof(line), "Chains: %u ok, %u degraded, %u offline",
		 sign->roster.feed_count - offline - degraded, degraded, offline);
	notify_status(sign->roster.feed_count ? line : "No chains are set up yet");
}

static void on_poll(uv_timer_t *timer)
{
	struct sign *sign = container_of(timer, struct sign, timer);

	output_poll(&sign->output);
	for (unsigned int i = 0; i < sign->roster.feed_count; i++)
		feed_poll(sign->roster.feeds[i]);
	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		display_poll(sign->roster.displays[i]);
	report_status(sign);
	if (output_is_advancing(&sign->output))
		notify_alive();
}

/* A file that has started is one to fall back on. */
static void keep_copy(struct sign *sign)
{
	const char *path = sign->options.config_path;
	struct error error;

	if (path && config_keep_copy(sign->config, path, &error))
		log_info("no last good copy is kept: %s", error.text);
}

int sign_start(struct sign *sign, struct config *config, sign_serve_fn *serve, void *context,
	       struct error *error)
{
	int ret;

	sign->config = config;
	sign->serve = serve;
	sign->server = context;
	ret = apply(sign, config, false, error);
	if (ret)
		return ret;
	adopt(sign);
	keep_copy(sign);
	uv_timer_start(&sign->timer, on_poll, 0, POLL_MS);
	return 0;
}

void sign_warn(struct sign *sign, const char *text)
{
	free(sign->warning);
	sign->warning = text ? strdup(text) : NULL;
}

/* Takes the configuration. On success *replaced is the old one, which may yet be gone back to. */
static int try_config(struct sign *sign, struct config *config, struct config **replaced,
		      struct error *error)
{
	int ret = apply(sign, config, true, error);

	if (ret) {
		go_back(sign, config);
		return ret;
	}
	*replaced = sign->config;
	sign->config = config;
	return 0;
}

void sign_reload(struct sign *sign)
{
	const char *path = sign->options.config_path;
	struct config *config, *replaced;
	struct error error;
	bool recovered;

	sign->reload_waits = sign->save.done != NULL;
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
		keep_copy(sign);
		log_info("reloaded %s", path);
	}
	notify_ready();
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
	if (save.result)
		log_error("a new configuration was refused: %s", save.error.text);
	else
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
	uv_queue_work(sign->loop, &save->work, save_in_pool, on_saved);
	return 0;
}

void sign_stop(struct sign *sign)
{
	sign->stopped = true;
	roster_release(&sign->roster);
	output_stop(&sign->output);
	if (sign->net)
		net_close(sign->net);
	state_close(sign->roster.state);
	uv_close((uv_handle_t *)&sign->timer, NULL);
}

void sign_free(struct sign *sign)
{
	fonts_free(sign->roster.host.fonts);
	config_free(sign->config);
	free(sign->warning);
	free(sign);
}

uv_loop_t *sign_loop(struct sign *sign)
{
	return sign->loop;
}

const struct sign_options *sign_options(const struct sign *sign)
{
	return &sign->options;
}

struct fonts *sign_fonts(struct sign *sign)
{
	return sign->roster.host.fonts;
}

const struct config *sign_config(const struct sign *sign)
{
	return sign->config;
}

struct display *sign_display(struct sign *sign, const char *id)
{
	return roster_display(&sign->roster, id);
}

struct feed *sign_feed(struct sign *sign, const char *id)
{
	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		display_flush(sign->roster.displays[i]);
	return roster_feed(&sign->roster, id);
}

static json_t *list_warnings(const struct sign *sign)
{
	const struct warnings *warnings = &sign->config->warnings;
	json_t *list = json_array();

	/* An absent text gives NULL, which is not appended. */
	json_array_append_new(list, json_string(sign->warning));
	json_array_append_new(list, json_string(state_trouble(sign->roster.state)));
	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		json_array_append_new(list, json_string(display_trouble(sign->roster.displays[i])));
	for (size_t i = 0; i < warnings->count; i++)
		json_array_append_new(list, json_sprintf("%s: %s", warnings->items[i].place,
							 warnings->items[i].text));
	return list;
}

json_t *sign_status(struct sign *sign)
{
	json_t *displays = json_array(), *chains = json_array();
	json_int_t uptime_s = (json_int_t)((monotonic_ns() - sign->started_ns) / NS_PER_S);

	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		json_array_append_new(displays, display_status(sign->roster.displays[i]));
	for (unsigned int i = 0; i < sign->roster.feed_count; i++)
		json_array_append_new(chains, feed_status(sign->roster.feeds[i]));
	return json_pack("{s:s, s:s, s:I, s:b, s:s, s:o, s:o, s:o, s:o, s:o}", "version",
			 PACKAGE_VERSION, "name", sign->config->name, "uptime_s", uptime_s,
			 "simulated", sign->options.simulate, "config_etag", sign->config->etag,
			 "warnings", list_warnings(sign), "output", output_status(&sign->output),
			 "displays", displays, "chains", chains, "inputs", net_status(sign->net));
}

int sign_check_health(struct sign *sign, struct error *error)
{
	if (!output_is_advancing(&sign->output))
		return fail(error, -EIO, "the output thread has stopped");
	for (unsigned int i = 0; i < sign->roster.feed_count; i++) {
		if (feed_outage(sign->roster.feeds[i]))
			return fail(error, -ENODEV, "chain %s is offline",
				    feed_id(sign->roster.feeds[i]));
	}
	return 0;
}
