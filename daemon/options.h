/* SPDX-License-Identifier: MIT */
/* The command line. */
#pragma once

#include "daemon/sign/sign.h"

enum command {
	COMMAND_RUN,
	COMMAND_DEMO,
	COMMAND_CHECK,
	COMMAND_BLANK,
	COMMAND_SCHEMA,
	COMMAND_HELP,
	COMMAND_VERSION,
};

struct options {
	enum command command;
	struct sign_options sign; /* points into argv */
};

extern const char options_usage[];

int options_parse(struct options *options, int argc, char **argv, struct error *error);
