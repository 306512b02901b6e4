// SPDX-License-Identifier: MIT
#include "daemon/config/check.h"

#include "daemon/json/json.h"
#include "lib/chip/driver.h"
#include "lib/nearest.h"

#include <string.h>

/* An id goes into URLs and metric labels as it is. */
#define ID_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"
#define ID_PATTERN "^[A-Za-z0-9_-]+$"

struct checker {
	struct config *config;
	struct error *error;
	const struct display_config *users[CONFIG_MAX_CHAINS]; /* of each chain */
	size_t leds, channels;
};

void config_restrict_id(json_t *schema)
{
	json_object_set_new(schema_property(schema, "id"), "pattern", json_string(ID_PATTERN));
}

static int check_id(const char *id, struct error *error)
{
	if (!id[0] || id[strspn(id, ID_CHARACTERS)])
		return fail_at(
			error, -EINVAL, "id",
			"\"%s\" cannot be part of a URL; use only A to Z, a to z, digits, - and _",
			id);
	return 0;
}

static int fail_same_id(const char *id, const char *list, size_t first, struct error *error)
{
	return fail_at(error, -EINVAL, "id", "\"%s\" is already the id of %s[%zu]; rename one", id,
		       list, first);
}

static int check_chain(struct checker *checker, unsigned int index)
{
	struct config *config = checker->config;
	const struct chain_entry *chain = &config->chains[index];
	const struct chain_entry *first = config_find_chain(config, chain->id);
	struct electrical_report electrical;
	struct chain_forecast forecast = { 0 };

	if (first != chain)
		return fail_same_id(chain->id, "chains", first - config->chains, checker->error);
	checker->leds += chain_config_leds(&chain->config);
	if (checker->leds > CONFIG_MAX_LEDS)
		return fail(
			checker->error, -EINVAL,
			"this brings the sign to %zu LEDs, and the limit is %u; share the chains "
			"among several boards",
			checker->leds, CONFIG_MAX_LEDS);
	chain->config.part->driver->forecast(&chain->config, &forecast, &config->warnings);
	electrical_assess(&chain->config, &electrical, &config->warnings);
	return check_id(chain->id, checker->error);
}

static int claim_chain(struct checker *checker, const struct display_config *display,
		       const char *id, struct layout_chain *claimed)
{
	const struct config *config = checker->config;
	const struct chain_entry *chain = config_find_chain(config, id);
	const struct display_config **user;

	if (!chain) {
		struct nearest nearest = { .word = id };

		for (unsigned int i = 0; i < config->chain_count; i++)
			nearest_offer(&nearest, config->chains[i].id);
		return fail(checker->error, -EINVAL, "there is no chain \"%s\"; %s", id,
			    config->chain_count ? nearest_advice(&nearest) :
						  "add it to \"chains\"");
	}
	user = &checker->users[chain - config->chains];
	if (*user == display)
		return fail(checker->error, -EINVAL, "chain \"%s\" is listed twice; remove one",
			    id);
	if (*user)
		return fail(checker->error, -EINVAL,
			    "chain \"%s\" already belongs to display \"%s\"; a chain serves one "
			    "display, so remove it from one of them",
			    id, (*user)->id);
	*user = display;
	*claimed = (struct layout_chain){ chain->id, &chain->config };
	return 0;
}

static int compile_display(struct checker *checker, struct display_config *display,
			   const struct layout_chain *chains)
{
	struct warnings *warnings = &checker->config->warnings;
	struct shape shape = display_config_shape(display);
	int code;

	/* Without a layout the LEDs are the limit, and layout_compile() says so better. */
	checker->channels += shape_channels(shape);
	if (display->layout.given && checker->channels > CONFIG_MAX_CHANNELS)
		return fail(
			checker->error, -EINVAL,
			"this brings the displays to %zu channels, and the limit is %u; make it "
			"narrower or lower",
			checker->channels, CONFIG_MAX_CHANNELS);
	code = layout_compile(&display->layout, shape, chains, display->chain_count, &display->map,
			      warnings, checker->error);
	return code ? code : display_check_config(display, chains, warnings, checker->error);
}

static int check_display(struct checker *checker, unsigned int index)
{
	struct display_config *displays = checker->config->displays, *display = &displays[index];
	struct layout_chain chains[MAP_MAX_CHAINS];
	int code = check_id(display->id, checker->error);

	if (code)
		return code;
	for (unsigned int i = 0; i < index; i++) {
		if (strcmp(displays[i].id, display->id) == 0)
			return fail_same_id(display->id, "displays", i, checker->error);
	}
	for (unsigned int i = 0; i < display->chain_count; i++) {
		code = claim_chain(checker, display, display->chains[i], &chains[i]);
		if (code) {
			error_within(checker->error, "chains[%u]", i);
			return code;
		}
	}
	return compile_display(checker, display, chains);
}

/* Checks each entry of a list, and puts the entry before the places of what is found. */
static int check_each(struct checker *checker, const char *list, unsigned int count,
		      int (*check)(struct checker *checker, unsigned int index))
{
	struct warnings *warnings = &checker->config->warnings;

	for (unsigned int i = 0; i < count; i++) {
		size_t known = warnings->count;
		int code = check(checker, i);

		if (code) {
			error_within(checker->error, "%s[%u]", list, i);
			return code;
		}
		while (known < warnings->count)
			error_within(&warnings->items[known++], "%s[%u]", list, i);
	}
	return 0;
}

static int warn_if_unused(struct checker *checker, unsigned int index)
{
	if (!checker->users[index])
		warn_at(&checker->config->warnings, "",
			"no display uses chain \"%s\", so its LEDs stay dark; add it to a display's "
			"\"chains\"",
			checker->config->chains[index].id);
	return 0;
}

int config_check(struct config *config, struct error *error)
{
	struct checker checker = { .config = config, .error = error };
	int code = http_check_config(&config->http, error);

	if (code) {
		error_within(error, "http");
		return code;
	}
	code = check_each(&checker, "chains", config->chain_count, check_chain);
	if (!code)
		code = config_check_wiring(config, error);
	if (!code)
		code = check_each(&checker, "displays", config->display_count, check_display);
	if (!code)
		code = check_each(&checker, "chains", config->chain_count, warn_if_unused);
	return code ? code : net_check_config(config, &config->warnings, error);
}
