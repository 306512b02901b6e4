// SPDX-License-Identifier: MIT
/* The configuration's file, and the last good copy beside it. */
#include "daemon/config/config.h"
#include "daemon/file.h"
#include "daemon/json/json.h"
#include "daemon/log.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define COPY_SUFFIX ".last-good"
#define COPY_PATH_SIZE (PATH_MAX + sizeof(COPY_SUFFIX))

/* Beside the real file, whose folder is the one that the daemon may write to. */
static void find_copy(const char *path, char copy[COPY_PATH_SIZE])
{
	char real[PATH_MAX];

	snprintf(copy, COPY_PATH_SIZE, "%s" COPY_SUFFIX, realpath(path, real) ? real : path);
}

static mode_t mode_of(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 ? status.st_mode & 0777 : 0644;
}

static bool load_copy(const char *path, struct config **config)
{
	char copy[COPY_PATH_SIZE];
	struct error ignored;

	find_copy(path, copy);
	return config_load(copy, false, config, NULL, &ignored) == 0;
}

int config_load(const char *path, bool recover, struct config **config, bool *recovered,
		struct error *error)
{
	char *bytes;
	size_t size;
	int code = file_read(path, CONFIG_MAX_BYTES, &bytes, &size, error);
	bool use_copy;

	*config = NULL;
	if (recovered)
		*recovered = false;
	if (code)
		return code;
	code = config_parse(bytes, size, config, error);
	use_copy = code && recover && json_is_cut_short(bytes, size);
	free(bytes);
	if (!use_copy || !load_copy(path, config))
		return code;
	if (recovered)
		*recovered = true;
	return 0;
}

/* 15 digits write 2.2 as 2.2, but only 17 are sure to give every number back. */
static bool needs_all_digits(json_t *value)
{
	const char *key;
	json_t *member;
	size_t index;

	if (json_is_real(value)) {
		char text[32];

		snprintf(text, sizeof(text), "%.15g", json_real_value(value));
		return strtod(text, NULL) != json_real_value(value);
	}
	json_array_foreach(value, index, member) {
		if (needs_all_digits(member))
			return true;
	}
	json_object_foreach(value, key, member) {
		if (needs_all_digits(member))
			return true;
	}
	return false;
}

char *config_text(const struct config *config)
{
	size_t precision = JSON_REAL_PRECISION(needs_all_digits(config->document) ? 17 : 15);
	size_t flags = JSON_INDENT(2) | precision;
	size_t size = json_dumpb(config->document, NULL, 0, flags);
	char *text;

	/* Indenting a long table could make a file that is too large to read back. */
	if (size >= CONFIG_MAX_BYTES) {
		flags = JSON_COMPACT | precision;
		size = json_dumpb(config->document, NULL, 0, flags);
	}
	text = size ? malloc(size + 2) : NULL;
	if (!text || json_dumpb(config->document, text, size, flags) != size) {
		free(text);
		return NULL;
	}
	memcpy(text + size, "\n", 2);
	return text;
}

static bool holds(const char *path, const char *text)
{
	struct error ignored;
	char *bytes;
	size_t size;
	bool same = file_read(path, strlen(text), &bytes, &size, &ignored) == 0 &&
		    strcmp(bytes, text) == 0;

	free(bytes);
	return same;
}

static int write_copy(const char *path, const char *text, struct error *error)
{
	char copy[COPY_PATH_SIZE];

	find_copy(path, copy);
	return holds(copy, text) ? 0 : file_replace(copy, text, strlen(text), mode_of(path), error);
}

int config_keep_copy(const struct config *config, const char *path, struct error *error)
{
	char *text = config_text(config);
	int code = text ? write_copy(path, text, error) : fail_no_memory(error);

	free(text);
	return code;
}

/* The caller frees *text, also after a failure. */
static int text_to_save(const struct config *config, const char *path, char **text,
			struct error *error)
{
	*text = config_text(config);
	if (!*text)
		return fail_no_memory(error);
	if (strlen(*text) > CONFIG_MAX_BYTES)
		return fail(error, -EFBIG, "cannot save %s: it would pass the limit of %u bytes",
			    path, CONFIG_MAX_BYTES);
	return 0;
}

int config_try_save(const struct config *config, const char *path, struct error *error)
{
	char *text;
	int code = text_to_save(config, path, &text, error);

	if (!code)
		code = file_try_replace(path, text, strlen(text), error);
	free(text);
	return code;
}

int config_save(const struct config *config, const char *path, struct error *error)
{
	struct error copy_error;
	char *text;
	int code = text_to_save(config, path, &text, error);

	if (!code)
		code = file_replace(path, text, strlen(text), mode_of(path), error);
	/* The file is saved, and an older copy is still a good one. */
	if (!code && write_copy(path, text, &copy_error))
		log_warning("%s", copy_error.text);
	free(text);
	return code;
}
