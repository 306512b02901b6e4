// SPDX-License-Identifier: MIT
/* A chain's entry in the status. */
#include "daemon/json/json.h"
#include "daemon/output/feed.h"
#include "lib/chip/driver.h"

#include <math.h>

static json_t *milliseconds(uint64_t ns)
{
	return json_real(round((double)ns / NS_PER_US) / 1000);
}

static json_t *rate(struct feed *feed, double hz)
{
	return json_real(feed_outage(feed) ? 0 : round(hz * 10) / 10);
}

static json_t *chip_health(struct feed *feed, const struct chain_report *report)
{
	static const char *const names[] = {
		[CHIP_OK] = "ok",
		[CHIP_OPEN_LED] = "open_led",
		[CHIP_MISSING] = "missing",
		[CHIP_UNKNOWN] = "unknown",
	};
	json_t *chips = json_array();

	for (unsigned int i = 0; i < feed_config(feed)->chips; i++) {
		enum chip_health health = feed_outage(feed) ? CHIP_UNKNOWN : report->chips[i];

		json_array_append_new(chips, json_string(names[health]));
	}
	return chips;
}

static json_t *electrical(const struct chain_config *config)
{
	struct electrical_report report;
	struct warnings warnings;
	json_t *object, *texts;

	if (!config->electrical.given)
		return NULL;
	warnings.count = 0;
	electrical_assess(config, &report, &warnings);
	texts = json_array();
	for (size_t i = 0; i < warnings.count; i++)
		json_array_append_new(texts, json_string(warnings.items[i].text));
	object = settings_to_json(electrical_report_fields, &report);
	json_object_set_new(object, "warnings", texts);
	return object;
}

static void add_measurements(json_t *status, struct feed *feed, const struct chain_report *report)
{
	json_object_set_new(status, "frames", json_integer((json_int_t)report->frames));
	json_object_set_new(status, "refreshes", json_integer((json_int_t)report->refreshes));
	json_object_set_new(status, "bus_errors", json_integer((json_int_t)report->bus_errors));
	json_object_set_new(status, "late_slots", json_integer((json_int_t)report->late_slots));
	json_object_set_new(status, "longest_stall_ms", milliseconds(report->longest_stall_ns));
	json_object_set_new(status, "max_refresh_gap_ms", milliseconds(report->max_refresh_gap_ns));
	json_object_set_new(status, "frame_hz", rate(feed, report->frame_hz));
	json_object_set_new(status, "refresh_hz", rate(feed, report->refresh_hz));
	if (feed_config(feed)->part->family == FAMILY_MY9268)
		json_object_set_new(status, "gck_hz", rate(feed, report->gck_hz));
}

json_t *feed_status(struct feed *feed)
{
	const struct chain_config *config = feed_config(feed);
	const struct driver *driver = config->part->driver;
	const struct chain_report *report = feed_report(feed);
	const char *outage = feed_outage(feed);
	const char *state = outage ? "offline" : report->trouble ? "degraded" : "ok";
	json_t *status;

	status = json_pack("{s:s, s:s, s:s, s:b, s:s, s:s*, s:I, s:o, s:o*, s:o}", "id",
			   feed_id(feed), "part", config->part->name, "bus",
			   bus_type_names[config->bus_type], "simulated", feed_sim(feed) != NULL,
			   "state", state, "detail", outage ? outage : report->trouble, "leds",
			   (json_int_t)chain_config_leds(config), "chips",
			   chip_health(feed, report), "electrical", electrical(config), "controls",
			   settings_to_json(driver->controls, feed_picture(feed).controls));
	add_measurements(status, feed, report);
	json_object_update_new(status, settings_to_json(driver->report_fields, report));
	return status;
}
