/* SPDX-License-Identifier: MIT */
/* The whole configuration, checked. It never changes once made. Any thread. */
#pragma once

#include "daemon/display/settings.h"
#include "daemon/http/settings.h"
#include "daemon/output/settings.h"

#include <stdio.h>

#define CONFIG_VERSION 1
#define CONFIG_MAX_CHAINS 16
#define CONFIG_MAX_DISPLAYS 16
#define CONFIG_MAX_BYTES (16u << 20)
#define CONFIG_MAX_LEDS (1u << 20)     /* of all chains */
#define CONFIG_MAX_CHANNELS (4u << 20) /* of all displays, whose layouts may have holes */

struct chain_entry {
	char id[ID_SIZE];
	struct chain_config config;
};

/* Both lists may be empty. A chain belongs to one display at most. */
struct config {
	json_t *document; /* as it was written, with no defaults filled in */
	char etag[24];	  /* of the document, with its quotes */
	struct warnings warnings;

	char schema[512];
	unsigned int version;
	char name[129];
	struct http_config http;
	struct output_config output;
	struct input_config input;
	struct protocol_config sacn, artnet, ddp;
	unsigned int chain_count;
	struct chain_entry *chains;
	unsigned int display_count;
	struct display_config *displays;
};

/* Parses and checks, touching no device. A fault in the bytes is -EINVAL. */
int config_parse(const void *bytes, size_t size, struct config **config, struct error *error);
void config_free(struct config *config);

/* NULL if there is none. */
const struct chain_entry *config_find_chain(const struct config *config, const char *id);

/* Refuses what only the file's owner may set: any new file but a real bus device. */
int config_check_remote(const struct config *config, const struct config *running,
			struct error *error);

/* The JSON Schema of the file, as a new object. */
json_t *config_schema(void);

/* Sizes, layouts, universes, frame rates, currents, heat and warnings: as a new object, or text. */
json_t *config_report(const struct config *config);
void config_print_report(const struct config *config, FILE *stream);

/*
 * Reads a file. With `recover`, one that is cut short gives way to the last good copy, and
 * *recovered is set, with the fault in error.
 */
int config_load(const char *path, bool recover, struct config **config, bool *recovered,
		struct error *error);

/* The document as config_save() writes it, for the caller to free. NULL if out of memory. */
char *config_text(const struct config *config);

/*
 * Makes a configuration that was loaded from path, and has started, the last good copy. Writes
 * only if the copy differs. Blocks.
 */
int config_keep_copy(const struct config *config, const char *path, struct error *error);

/* Finds a full or read-only disk before the configuration is run. Changes nothing. Blocks. */
int config_try_save(const struct config *config, const char *path, struct error *error);

/* Saves atomically, and keeps the last good copy. Blocks. */
int config_save(const struct config *config, const char *path, struct error *error);
