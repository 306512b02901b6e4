// SPDX-License-Identifier: MIT
/* Any bytes give an error that can be shown, or a configuration that survives being saved. */
#include "daemon/config/config.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void expect_json(json_t *value)
{
	assert(value);
	json_decref(value);
}

static void expect_round_trip(const struct config *config)
{
	char *text = config_text(config);
	struct config *again;
	struct error error;
	int code = config_parse(text, strlen(text), &again, &error);

	assert(code == 0 && strcmp(config->etag, again->etag) == 0);
	code = config_check_remote(again, config, &error);
	assert(code == 0);
	config_free(again);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct config *config;
	struct error error = { 0 };

	if (config_parse(data, size, &config, &error)) {
		assert(error.text[0]);
		expect_json(json_pack("[ss]", error.place, error.text));
		return 0;
	}
	expect_json(config_report(config));
	expect_round_trip(config);
	config_free(config);
	return 0;
}
