// SPDX-License-Identifier: MIT
#include "daemon/output/feed.h"

#include "daemon/json/json.h"
#include "daemon/log.h"
#include "daemon/output/output.h"
#include "lib/chip/driver.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_RETRY_NS (250 * NS_PER_MS)
#define LAST_RETRY_NS (8 * NS_PER_S)
/* A bus that opens and fails again within this time has not come back. */
#define PROBATION_NS (2 * NS_PER_S)

struct feed {
	char *id;
	struct output *output;
	struct player *player; /* the output thread or a worker of its own; NULL when stopped */
	struct track track;    /* its bus is NULL while offline */

	uint16_t *levels;
	double brightness;
	union chain_controls controls;
	void (*show_controls)(void *context);
	void *context;

	struct error outage;
	uint64_t opened_ns, retry_ns;
	uint64_t back_off_ns; /* not 0 from a logged outage to the logged recovery */
	const char *logged_trouble;
};

struct feed *feed_new(struct output *output, const char *id, const struct chain_config *config)
{
	struct feed *feed = calloc(1, sizeof(*feed));

	if (!feed)
		return NULL;
	feed->id = strdup(id);
	feed->output = output;
	feed->track.chain = chain_new(config);
	feed->track.sim = output->simulate ? sim_new(config) : NULL;
	feed->levels = calloc(chain_config_leds(config), sizeof(*feed->levels));
	feed->brightness = 1;
	chain_default_controls(config, &feed->controls);
	if (!feed->id || !feed->track.chain || !feed->levels ||
	    (output->simulate && !feed->track.sim)) {
		feed_free(feed);
		return NULL;
	}
	return feed;
}

void feed_free(struct feed *feed)
{
	if (!feed)
		return;
	feed_stop(feed);
	free(feed->levels);
	sim_free(feed->track.sim);
	chain_free(feed->track.chain);
	free(feed->id);
	free(feed);
}

static void go_offline(struct feed *feed)
{
	if (!feed->back_off_ns)
		log_error("chain %s is offline: %s", feed->id, feed->outage.text);
	feed->back_off_ns = CLAMP(2 * feed->back_off_ns, FIRST_RETRY_NS, LAST_RETRY_NS);
	feed->retry_ns = monotonic_ns() + feed->back_off_ns;
}

static int open_bus(struct feed *feed)
{
	struct track *track = &feed->track;
	int ret = 0;

	if (track->sim)
		track->bus = sim_bus(track->sim);
	else
		ret = bus_open(&track->chain->wiring, &track->bus, &feed->outage);
	if (ret) {
		track->bus = NULL;
		go_offline(feed);
		return ret;
	}
	feed->opened_ns = monotonic_ns();
	player_add(feed->player, track);
	return 0;
}

static void close_bus(struct feed *feed)
{
	bus_close(feed->track.bus);
	feed->track.bus = NULL;
}

int feed_start(struct feed *feed, struct error *error)
{
	int ret;

	if (feed->player)
		return 0;
	if (feed_config(feed)->part->driver->blocks)
		feed->player = player_new("i2c");
	else
		feed->player = feed->output->player;
	if (feed->player)
		ret = open_bus(feed);
	else
		ret = fail(&feed->outage, -EAGAIN, "cannot start a thread: %m");
	return ret ? fail(error, ret, "chain %s: %s", feed->id, feed->outage.text) : 0;
}

void feed_begin_stop(struct feed *feed)
{
	if (feed->track.bus)
		player_dismiss(feed->player, &feed->track);
}

void feed_stop(struct feed *feed)
{
	if (!feed->player)
		return;
	if (feed->track.bus) {
		if (feed_config(feed)->part->driver->scans)
			player_remove_aside(feed->player, &feed->track);
		else
			player_remove(feed->player, &feed->track);
		if (feed->track.error)
			log_warning("chain %s may still be lit: %s", feed->id,
				    strerror(-feed->track.error));
		close_bus(feed);
	}
	if (feed->player != feed->output->player)
		player_free(feed->player);
	feed->player = NULL;
}

static void log_health(struct feed *feed)
{
	const char *trouble = feed_report(feed)->trouble;

	if (feed->back_off_ns) {
		if (monotonic_ns() - feed->opened_ns < PROBATION_NS)
			return;
		log_info("chain %s is back", feed->id);
		feed->back_off_ns = 0;
		feed->logged_trouble = NULL;
	}
	if (trouble && trouble != feed->logged_trouble)
		log_warning("chain %s is degraded: %s", feed->id, trouble);
	else if (!trouble && feed->logged_trouble)
		log_info("chain %s is ok", feed->id);
	feed->logged_trouble = trouble;
}

void feed_poll(struct feed *feed)
{
	if (!feed->player)
		return;
	if (!feed->track.bus) {
		if (monotonic_ns() >= feed->retry_ns)
			open_bus(feed);
	} else if (!atomic_load(&feed->track.playing)) {
		close_bus(feed);
		chain_explain_failure(feed_config(feed), feed->track.error, &feed->outage);
		go_offline(feed);
	} else {
		log_health(feed);
	}
}

const char *feed_outage(const struct feed *feed)
{
	return feed->track.bus ? NULL : feed->outage.text;
}

const char *feed_id(const struct feed *feed)
{
	return feed->id;
}

const struct chain_config *feed_config(const struct feed *feed)
{
	return chain_config(feed->track.chain);
}

struct sim *feed_sim(struct feed *feed)
{
	return feed->track.sim;
}

uint16_t *feed_levels(struct feed *feed)
{
	return feed->levels;
}

struct chain_picture feed_picture(const struct feed *feed)
{
	return (struct chain_picture){ feed->levels, feed->brightness, &feed->controls };
}

void feed_show(struct feed *feed, double brightness)
{
	struct chain_picture picture;

	feed->brightness = brightness;
	picture = feed_picture(feed);
	chain_submit(feed->track.chain, &picture);
	if (feed->track.bus && !feed_config(feed)->part->driver->scans)
		player_poke(feed->player, &feed->track);
}

const struct chain_report *feed_report(struct feed *feed)
{
	return chain_report(feed->track.chain);
}

int feed_request_pixel_test(struct feed *feed, unsigned int *ticket, struct error *error)
{
	int ret = chain_check_pixel_test(feed_config(feed), error);

	if (ret)
		return ret;
	if (feed_outage(feed))
		return fail(error, -ENODEV, "it is offline: %s", feed_outage(feed));
	ret = chain_request_pixel_test(feed->track.chain, ticket, error);
	player_poke(feed->player, &feed->track);
	return ret;
}

int feed_patch(struct feed *feed, json_t *body, struct error *error)
{
	const struct chain_config *config = feed_config(feed);
	const struct driver *driver = config->part->driver;
	union chain_controls controls = feed->controls;
	int ret;

	if (!driver->controls)
		return fail(error, -EINVAL, "a %s chain has nothing to change while it runs",
			    config->part->name);
	ret = settings_from_json(driver->controls, body, &controls, error);
	if (!ret && driver->check_controls)
		ret = driver->check_controls(config, &controls, error);
	if (ret)
		return ret;
	feed->controls = controls;
	if (feed->show_controls)
		feed->show_controls(feed->context);
	else
		feed_show(feed, feed->brightness);
	return 0;
}

void feed_delegate_controls(struct feed *feed, void (*show)(void *context), void *context)
{
	feed->show_controls = show;
	feed->context = context;
}
