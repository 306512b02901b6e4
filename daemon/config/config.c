// SPDX-License-Identifier: MIT
#include "daemon/config/config.h"

#include "daemon/config/chain_entry.h"
#include "daemon/config/check.h"
#include "daemon/json/json.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FNV_BASIS UINT64_C(0xcbf29ce484222325)
#define FNV_PRIME UINT64_C(0x100000001b3)

static const struct setting config_settings[] = {
	{ "$schema", "Schema", "Where an editor finds this schema; the daemon ignores it.",
	  SETTING_TEXT, SETTING_ADVANCED, SETTING_FIELD(struct config, schema) },
	{ "version", "Format version", "The version of this file's format, which is 1.",
	  SETTING_UINT, SETTING_REQUIRED, SETTING_FIELD(struct config, version),
	  .values = (const unsigned int[]){ CONFIG_VERSION, 0 } },
	{ "name", "Sign name", "What the web page and lighting consoles call this sign.",
	  SETTING_TEXT, SETTING_FIELD(struct config, name) },
	{ "chains", "Chains", "Each is a run of chips of one part on one bus.", SETTING_GROUP,
	  SETTING_REQUIRED | SETTING_MAY_BE_EMPTY | SETTING_HEAP,
	  SETTING_POINTER(struct config, chains, chain_count, CONFIG_MAX_CHAINS) },
	{ "displays", "Displays",
	  "Each is a rectangle of pixels on the LEDs of one or more chains.", SETTING_GROUP,
	  SETTING_REQUIRED | SETTING_MAY_BE_EMPTY | SETTING_HEAP,
	  SETTING_POINTER(struct config, displays, display_count, CONFIG_MAX_DISPLAYS),
	  .members = display_settings },
	{ "http", "Web page and API", "Where the daemon listens, and who may use it.",
	  SETTING_GROUP, SETTING_FIELD(struct config, http), .members = http_settings },
	{ "sacn", "sACN (E1.31)", "How sACN is received, for the displays that use it.",
	  SETTING_GROUP, SETTING_FIELD(struct config, sacn), .members = sacn_settings },
	{ "artnet", "Art-Net", "How Art-Net is received, for the displays that use it.",
	  SETTING_GROUP, SETTING_FIELD(struct config, artnet), .members = artnet_settings },
	{ "ddp", "DDP", "How DDP is received, for the displays that use it.", SETTING_GROUP,
	  SETTING_FIELD(struct config, ddp), .members = ddp_settings },
	{ "input", "All streams", "What holds for sACN, Art-Net and DDP alike.", SETTING_GROUP,
	  SETTING_FIELD(struct config, input), .members = input_settings },
	{ "output", "Output thread", "How the thread that drives the chips is scheduled.",
	  SETTING_GROUP, SETTING_ADVANCED, SETTING_FIELD(struct config, output),
	  .members = output_settings },
	{ 0 },
};

/* Before all else, since a newer format will have keys that look like mistakes here. */
static int check_version(json_t *document, struct error *error)
{
	json_t *version = json_object_get(document, "version");

	if (!json_is_object(document))
		return fail(error, -EINVAL,
			    "a configuration is an object in { }, with \"version\", \"chains\" and "
			    "\"displays\"");
	if (json_number_value(version) >= CONFIG_VERSION + 1)
		return fail_at(
			error, -EINVAL, "version",
			"format version %.15g is newer than this ledsignd, which reads version "
			"%d; upgrade ledsignd",
			json_number_value(version), CONFIG_VERSION);
	return 0;
}

static int read_document(struct config *config, struct error *error)
{
	json_t *chains = json_object_get(config->document, "chains");
	int code = check_version(config->document, error);

	if (!code)
		code = settings_from_json(config_settings, config->document, config, error);
	for (unsigned int i = 0; !code && i < config->chain_count; i++) {
		code = chain_entry_from_json(json_array_get(chains, i), &config->chains[i], error);
		if (code)
			error_within(error, "chains[%u]", i);
	}
	return code;
}

static int add_to_hash(const char *bytes, size_t size, void *context)
{
	uint64_t *hash = context;

	for (size_t i = 0; i < size; i++)
		*hash = (*hash ^ (uint8_t)bytes[i]) * FNV_PRIME;
	return 0;
}

static int make_etag(struct config *config, struct error *error)
{
	uint64_t hash = FNV_BASIS;

	if (json_dump_callback(config->document, add_to_hash, &hash, JSON_COMPACT) < 0)
		return fail_no_memory(error);
	snprintf(config->etag, sizeof(config->etag), "\"%016" PRIx64 "\"", hash);
	return 0;
}

int config_parse(const void *bytes, size_t size, struct config **config, struct error *error)
{
	struct config *parsed;
	int code;

	*config = NULL;
	if (size > CONFIG_MAX_BYTES)
		return fail(error, -EINVAL, "the configuration has %zu bytes; the limit is %u",
			    size, CONFIG_MAX_BYTES);
	parsed = calloc(1, sizeof(*parsed));
	if (!parsed)
		return fail_no_memory(error);
	setting_defaults(config_settings, parsed);

	code = json_read(bytes, size, &parsed->document, error);
	if (!code)
		code = read_document(parsed, error);
	if (!code)
		code = config_check(parsed, error);
	if (!code)
		code = make_etag(parsed, error);
	if (code) {
		config_free(parsed);
		return code == -ENOMEM ? code : -EINVAL;
	}
	*config = parsed;
	return 0;
}

void config_free(struct config *config)
{
	if (!config)
		return;
	for (unsigned int i = 0; i < config->display_count; i++) {
		if (config->displays[i].map)
			map_free(config->displays[i].map);
	}
	setting_release(config_settings, config);
	json_decref(config->document);
	free(config);
}

const struct chain_entry *config_find_chain(const struct config *config, const char *id)
{
	for (unsigned int i = 0; i < config->chain_count; i++) {
		if (strcmp(config->chains[i].id, id) == 0)
			return &config->chains[i];
	}
	return NULL;
}

json_t *config_schema(void)
{
	json_t *schema = json_pack("{ss ss}", "$schema", "http://json-schema.org/draft-07/schema#",
				   "title", "ledsignd configuration");

	json_object_update_new(schema, settings_schema(config_settings));
	json_object_set_new(schema_property(schema, "chains"), "items", chain_entry_schema());
	config_restrict_id(json_object_get(schema_property(schema, "displays"), "items"));
	return schema;
}
