// SPDX-License-Identifier: MIT
/* A display's entry in the status. */
#include "daemon/display/internal.h"

#include <math.h>

/* NULL, which leaves the key out, for NAN. */
static json_t *rounded(double value, double steps)
{
	return json_real(round(value * steps) / steps);
}

static json_t *source_status(const struct display *display)
{
	struct verdict verdict = arbiter_verdict(&display->arbiter);
	const char *sender = display->slots[verdict.slot].sender;
	json_t *source = json_pack("{s:s, s:s}", "kind", source_kind_names[verdict.kind], "reason",
				   verdict.reason);
	uint64_t now_ns = monotonic_ns();

	if (sender[0])
		json_object_set_new(source, "sender", json_string(sender));
	if (verdict.claim)
		json_object_set_new(source, "priority", json_integer(verdict.claim->priority));
	if (verdict.claim && verdict.claim->expires_ns != NEVER) {
		uint64_t left_ns = MAX(verdict.claim->expires_ns, now_ns) - now_ns;

		json_object_set_new(source, "ttl_ms",
				    json_integer((json_int_t)(left_ns / NS_PER_MS)));
	}
	return source;
}

static void add_light(json_t *status, const struct display *display)
{
	const struct screen *screen = &display->screen;
	double lux = display->sensor ? sensor_lux(display->sensor) : NAN;

	json_object_update_new(
		status, json_pack("{s:f, s:o, s:b, s:b, s:o*, s:o*}", "brightness",
				  display_brightness(display), "effective_brightness",
				  rounded(screen->brightness, 1e4), "blank", display->arbiter.blank,
				  "power_limited", screen->brightness < screen->wanted,
				  "estimated_current_ma", rounded(screen_current_ma(screen), 10),
				  "ambient_lux", rounded(lux, 100)));
}

json_t *display_status(struct display *display)
{
	const struct display_config *config = display->config;
	json_t *chains = json_array(), *status;

	display_flush(display);
	for (unsigned int i = 0; i < config->chain_count; i++)
		json_array_append_new(chains, json_string(config->chains[i]));
	status = json_pack("{s:s, s:i, s:i, s:s, s:o, s:o}", "id", config->id, "width",
			   config->width, "height", config->height, "color",
			   display_color_names[config->color], "chains", chains, "source",
			   source_status(display));
	add_light(status, display);
	json_object_set_new(status, "frames", json_integer((json_int_t)display->frames));
	json_object_set_new(status, "frame_hz", rounded(display->frame_hz, 10));
	json_object_set_new(status, "open_leds",
			    json_integer((json_int_t)display_open_leds(display)));
	json_object_set_new(status, "pixel_test", display_pixel_test_status(display));
	if (display->arbiter.claims[SOURCE_MESSAGE].active)
		json_object_set(status, "message", display->message);
	return status;
}
