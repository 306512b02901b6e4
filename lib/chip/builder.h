/* SPDX-License-Identifier: MIT */
/* Fills in a chain's configuration key by key, for programs that have no file. Plain data. */
#pragma once

#include "lib/chip/chain.h"

struct chain_builder {
	struct chain_config config;
	/* Whether the field that starts at each byte of config has been set. */
	bool given[sizeof(struct chain_config)];
};

int builder_init(struct chain_builder *builder, const char *part, const char *bus_type,
		 struct error *error);

/* Sets a key such as "bus.din" to the text or, if that is NULL, to the number. */
int builder_set(struct chain_builder *builder, const char *key, const char *text, double number,
		struct error *error);

/* Gives a checked configuration, or fails on what is missing or wrong. */
int builder_finish(const struct chain_builder *builder, struct chain_config *config,
		   struct error *error);
