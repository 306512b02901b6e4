// SPDX-License-Identifier: MIT
/* The open-LED test, in a display's terms. */
#include "daemon/display/internal.h"

static bool is_open(const struct chain_report *report, size_t led)
{
	return report->pixel_test.open[led / 8] & BIT(led % 8);
}

static size_t tested_leds(const struct display *display, unsigned int chain)
{
	const struct chain_config *config = feed_config(display->screen.feeds[chain]);

	return config->part->detects_open_leds ?
		       MIN(chain_config_leds(config), CHAIN_MAX_TESTED_LEDS) :
		       0;
}

/* Counts them, and lists them unless list is NULL. An unused output is open by design. */
static size_t find_open_leds(struct display *display, json_t *list)
{
	size_t count = 0;

	for (unsigned int chain = 0; chain < display->config->chain_count; chain++) {
		struct feed *feed = display->screen.feeds[chain];
		const struct chain_report *report = feed_report(feed);
		size_t leds = tested_leds(display, chain);
		unsigned int x, y;

		for (size_t led = 0; led < leds; led++) {
			if (!is_open(report, led) ||
			    !map_locate(display->config->map, chain, led, &x, &y))
				continue;
			count++;
			if (list)
				json_array_append_new(
					list, json_pack("{s:i, s:i, s:s, s:i}", "x", x, "y", y,
							"chain", feed_id(feed), "led", (int)led));
		}
	}
	return count;
}

size_t display_open_leds(struct display *display)
{
	return find_open_leds(display, NULL);
}

json_t *display_faults(struct display *display)
{
	json_t *list = json_array();

	find_open_leds(display, list);
	return json_pack("{s:o}", "open", list);
}

json_t *display_pixel_test_status(struct display *display)
{
	unsigned int step = 0, steps = 0, runs = 0;
	bool available = false;

	for (unsigned int i = 0; i < display->config->chain_count; i++) {
		struct feed *feed = display->screen.feeds[i];
		const struct pixel_test *test = &feed_report(feed)->pixel_test;
		struct error error;

		available = available || !chain_check_pixel_test(feed_config(feed), &error);
		runs += test->runs;
		if (!feed_outage(feed)) {
			step += test->step;
			steps += test->steps;
		}
	}
	return json_pack("{s:b, s:b, s:i, s:i, s:I}", "available", available, "running", steps != 0,
			 "step", step, "steps", steps, "runs", (json_int_t)runs);
}

int display_start_pixel_test(struct display *display, struct error *error)
{
	struct screen *screen = &display->screen;
	bool started = false;

	error->text[0] = '\0';
	for (unsigned int i = 0; i < display->config->chain_count; i++) {
		struct feed *feed = screen->feeds[i];
		struct error cause;

		screen->tickets[i] = 0;
		if (!feed_request_pixel_test(feed, &screen->tickets[i], &cause))
			started = true;
		else if (!error->text[0] || feed_config(feed)->part->detects_open_leds)
			error_format(error, "", "chain %s: %s", feed_id(feed), cause.text);
	}
	return started ? 0 : -ENOTSUP;
}

int display_pixel_test_result(struct display *display, struct error *error)
{
	int ret = fail(error, -ECANCELED, "a new configuration cut the test short");

	for (unsigned int i = 0; i < display->config->chain_count; i++) {
		struct feed *feed = display->screen.feeds[i];
		const struct pixel_test *test = &feed_report(feed)->pixel_test;
		unsigned int ticket = display->screen.tickets[i];
		const char *failure = feed_outage(feed) ? feed_outage(feed) : test->failure;

		if (!ticket)
			continue;
		if (!feed_outage(feed) && test->answered < ticket)
			return -EINPROGRESS;
		if (failure)
			ret = fail(error, -EIO, "chain %s: %s", feed_id(feed), failure);
		else if (ret == -ECANCELED)
			ret = 0;
	}
	return ret;
}
