// SPDX-License-Identifier: MIT
#include "daemon/options.h"

#include <getopt.h>
#include <stdlib.h>

const char options_usage[] =
	"usage: ledsignd --config FILE [--simulate] [--state-dir DIR] [--listen ADDR:PORT]\n"
	"       ledsignd --demo [--listen ADDR:PORT]\n"
	"       ledsignd --check --config FILE\n"
	"       ledsignd --blank --config FILE\n"
	"\n"
	"Turns LED driver chips into a network display.\n"
	"\n"
	"  --config FILE       the sign's configuration, in JSON\n"
	"  --simulate          drive chip models in place of every bus\n"
	"  --state-dir DIR     keep the message, brightness and tokens here\n"
	"                      (default: $STATE_DIRECTORY, or else keep nothing)\n"
	"  --listen ADDR:PORT  serve the UI and the API here, whatever the file says\n"
	"  --demo              run a built-in simulated sign\n"
	"  --check             validate, and report size, universes, rates, current and heat\n"
	"  --blank             turn every output off and exit\n"
	"  --schema            print the configuration's JSON Schema\n"
	"  --help              print this\n"
	"  --version           print the version\n";

enum {
	OPTION_CONFIG = COMMAND_VERSION + 1,
	OPTION_SIMULATE,
	OPTION_STATE_DIR,
	OPTION_LISTEN
};

static const struct option long_options[] = {
	{ "demo", no_argument, NULL, COMMAND_DEMO },
	{ "check", no_argument, NULL, COMMAND_CHECK },
	{ "blank", no_argument, NULL, COMMAND_BLANK },
	{ "schema", no_argument, NULL, COMMAND_SCHEMA },
	{ "help", no_argument, NULL, COMMAND_HELP },
	{ "version", no_argument, NULL, COMMAND_VERSION },
	{ "config", required_argument, NULL, OPTION_CONFIG },
	{ "simulate", no_argument, NULL, OPTION_SIMULATE },
	{ "state-dir", required_argument, NULL, OPTION_STATE_DIR },
	{ "listen", required_argument, NULL, OPTION_LISTEN },
	{ 0 },
};

static const char *name_of(int value)
{
	const struct option *option = long_options;

	while (option->name && option->val != value)
		option++;
	return option->name;
}

static int take(struct options *options, int value, const char *word, struct error *error)
{
	switch (value) {
	case OPTION_CONFIG:
		options->sign.config_path = optarg;
		return 0;
	case OPTION_SIMULATE:
		options->sign.simulate = true;
		return 0;
	case OPTION_STATE_DIR:
		options->sign.state_dir = optarg;
		return 0;
	case OPTION_LISTEN:
		options->sign.listen = optarg;
		return 0;
	case ':':
		return fail(error, -EINVAL, "%s needs a value", word);
	case '?':
		return fail(error, -EINVAL, "%s is not an option", word);
	case 'h':
	case COMMAND_HELP:
		options->command = COMMAND_HELP;
		return 0;
	default:
		if (options->command != COMMAND_RUN && (int)options->command != value)
			return fail(error, -EINVAL, "--%s and --%s do not go together",
				    name_of(options->command), name_of(value));
		options->command = value;
		return 0;
	}
}

static int check(const struct options *options, struct error *error)
{
	enum command command = options->command;
	unsigned int port;
	char host[48];

	if (command == COMMAND_DEMO && options->sign.config_path)
		return fail(error, -EINVAL,
			    "--demo has a configuration of its own; to try yours, use --simulate");
	if (!options->sign.config_path &&
	    (command == COMMAND_RUN || command == COMMAND_CHECK || command == COMMAND_BLANK))
		return fail(error, -EINVAL,
			    "name a configuration with --config FILE, or try --demo");
	if (options->sign.listen && http_parse_listen(options->sign.listen, host, &port, error))
		return fail(error, -EINVAL, "--listen: %s", error->text);
	return 0;
}

int options_parse(struct options *options, int argc, char **argv, struct error *error)
{
	*options = (struct options){ .sign.state_dir = getenv("STATE_DIRECTORY") };
	opterr = 0;
	while (optind < argc && options->command != COMMAND_HELP) {
		const char *word = argv[optind];
		int value = getopt_long(argc, argv, "+:h", long_options, NULL);
		int ret = value < 0 ?
				  fail(error, -EINVAL,
				       "%s is not an option; a file goes after --config", word) :
				  take(options, value, word, error);

		if (ret)
			return ret;
	}
	if (options->command == COMMAND_DEMO)
		options->sign.simulate = true;
	return check(options, error);
}
