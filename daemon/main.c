// SPDX-License-Identifier: MIT
#include "daemon/asset.h"
#include "daemon/http/http.h"
#include "daemon/log.h"
#include "daemon/notify.h"
#include "daemon/options.h"

#include <stdlib.h>
#include <sys/stat.h>

#define EXIT_USAGE 2

static const int handled_signals[] = { SIGTERM, SIGINT, SIGHUP };

struct daemon {
	struct sign *sign;
	struct http *http;
	uv_signal_t signals[ARRAY_SIZE(handled_signals)];
};

static int serve(void *http, const struct http_config *config, struct error *error)
{
	return http_configure(http, config, error);
}

static void stop(struct daemon *daemon)
{
	notify_stopping();
	if (daemon->sign)
		sign_stop(daemon->sign);
	if (daemon->http)
		http_close(daemon->http);
	/* With the handlers gone, a second signal would cut the last writes short. */
	for (size_t i = 0; i < ARRAY_SIZE(handled_signals); i++) {
		uv_close((uv_handle_t *)&daemon->signals[i], NULL);
		signal(handled_signals[i], SIG_IGN);
	}
}

static void on_signal(uv_signal_t *handle, int number)
{
	struct daemon *daemon = handle->data;

	if (number == SIGHUP) {
		sign_reload(daemon->sign);
		return;
	}
	stop(daemon);
	log_info("stopped");
}

static void watch_signals(struct daemon *daemon, uv_loop_t *loop)
{
	/* Both are better met as the errors EPIPE and EFBIG. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	for (size_t i = 0; i < ARRAY_SIZE(handled_signals); i++) {
		uv_signal_init(loop, &daemon->signals[i]);
		daemon->signals[i].data = daemon;
		uv_signal_start(&daemon->signals[i], on_signal, handled_signals[i]);
	}
}

static void make_parents(const char *path)
{
	char parent[PATH_MAX];

	for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
		snprintf(parent, sizeof(parent), "%.*s", (int)(slash - path), path);
		mkdir(parent, slash[1] ? 0755 : 0700);
	}
}

static int make_state_dir(const char *path, struct error *error)
{
	struct stat status;

	if (!path)
		return 0;
	make_parents(path);
	if ((stat(path, &status) == 0 && S_ISDIR(status.st_mode)) || mkdir(path, 0700) == 0)
		return 0;
	return fail(error, -EIO,
		    "cannot make the state folder %s: %m; name another with --state-dir", path);
}

/* Takes the configuration. */
static int start(struct daemon *daemon, uv_loop_t *loop, const struct sign_options *options,
		 struct config *config, struct error *error)
{
	int ret = make_state_dir(options->state_dir, error);

	if (!ret)
		ret = sign_new(loop, options, &daemon->sign, error);
	if (!ret) {
		daemon->http = http_new(daemon->sign);
		if (daemon->http)
			return sign_start(daemon->sign, config, serve, daemon->http, error);
		ret = fail_no_memory(error);
	}
	config_free(config);
	return ret;
}

static int run(const struct sign_options *options, struct config *config, const char *warning)
{
	uv_loop_t *loop = uv_default_loop();
	struct daemon daemon = { 0 };
	struct error error;
	int ret;

	watch_signals(&daemon, loop);
	ret = start(&daemon, loop, options, config, &error);
	if (ret) {
		log_error("%s", error_flatten(&error));
		stop(&daemon);
	} else {
		sign_warn(daemon.sign, warning);
		notify_ready();
	}
	uv_run(loop, UV_RUN_DEFAULT);
	if (daemon.sign)
		sign_free(daemon.sign);
	uv_loop_close(loop);
	return ret ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int blank_chain(const struct chain_config *config, bool simulate, struct error *error)
{
	struct chain *chain = chain_new(config);
	struct sim *sim = simulate ? sim_new(config) : NULL;
	struct bus *bus = sim ? sim_bus(sim) : NULL;
	struct wiring wiring;
	int ret = 0;

	chain_config_wiring(config, &wiring);
	if (!chain || (simulate && !sim))
		ret = fail_no_memory(error);
	else if (!simulate)
		ret = bus_open(&wiring, &bus, error);
	if (!ret) {
		chain_attach(chain, bus);
		ret = chain_darken(chain);
		if (ret)
			chain_explain_failure(config, ret, error);
		bus_close(bus);
	}
	sim_free(sim);
	chain_free(chain);
	return ret;
}

static int blank(const struct config *config, bool simulate)
{
	int status = EXIT_SUCCESS;

	for (unsigned int i = 0; i < config->chain_count; i++) {
		struct error error;

		if (blank_chain(&config->chains[i].config, simulate, &error)) {
			log_error("cannot blank chain %s: %s", config->chains[i].id, error.text);
			status = EXIT_FAILURE;
		}
	}
	return status;
}

static int run_with_config(const struct options *options)
{
	const char *path = options->sign.config_path;
	const struct asset *demo = asset_find("examples/demo.json");
	int status = EXIT_SUCCESS;
	bool recovered = false;
	struct config *config;
	struct error error;

	if (path ? config_load(path, options->command != COMMAND_CHECK, &config, &recovered,
			       &error) :
		   config_parse(demo->data, demo->size, &config, &error)) {
		log_error("%s: %s", path ? path : demo->path, error_flatten(&error));
		return EXIT_USAGE;
	}
	if (recovered) {
		error_format(&error, "", "%s is damaged, so its last good copy is in use: %s", path,
			     error_flatten(&error));
		log_error("%s", error.text);
	}

	if (options->command == COMMAND_CHECK)
		config_print_report(config, stdout);
	else if (options->command == COMMAND_BLANK)
		status = blank(config, options->sign.simulate);
	else
		return run(&options->sign, config, recovered ? error.text : NULL);
	config_free(config);
	return status;
}

static void print_schema(void)
{
	json_t *schema = config_schema();

	json_dumpf(schema, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
	putchar('\n');
	json_decref(schema);
}

int main(int argc, char **argv)
{
	struct options options;
	int status = EXIT_SUCCESS;
	struct error error;

	if (options_parse(&options, argc, argv, &error)) {
		log_error("%s (see ledsignd --help)", error.text);
		return EXIT_USAGE;
	}
	if (options.command == COMMAND_HELP)
		fputs(options_usage, stdout);
	else if (options.command == COMMAND_VERSION)
		puts(PACKAGE_STRING);
	else if (options.command == COMMAND_SCHEMA)
		print_schema();
	else
		status = run_with_config(&options);
	if (fflush(stdout) || ferror(stdout)) {
		log_error("cannot write the output: %s", strerror(errno));
		return EXIT_FAILURE;
	}
	return status;
}
