// SPDX-License-Identifier: MIT
/* What streams and the API give a display, and the part of it that outlasts a restart. */
#include "daemon/display/internal.h"
#include "daemon/json/json.h"
#include "daemon/log.h"
#include "daemon/net/net.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct dimming {
	double brightness;
	bool blank;
};

static const struct setting dimming_settings[] = {
	{ "brightness", .type = SETTING_NUMBER, SETTING_FIELD(struct dimming, brightness),
	  .max = 1 },
	{ "blank", .type = SETTING_BOOL, SETTING_FIELD(struct dimming, blank) },
	{ 0 },
};

static int64_t wall_ms(void)
{
	return (int64_t)(unix_ns() / NS_PER_MS);
}

static void store(struct display *display, enum source_kind kind, unsigned int priority,
		  uint64_t ttl_ms)
{
	uint64_t now_ns = monotonic_ns();

	arbiter_contact(&display->arbiter, now_ns);
	arbiter_offer(&display->arbiter, kind, priority,
		      ttl_ms ? now_ns + ttl_ms * NS_PER_MS : NEVER);
}

void display_stream_frame(struct display *display, enum source_kind kind,
			  const struct stream_frame *frame)
{
	struct slot *slot = &display->slots[kind];
	struct error error;

	if (slot_prepare(slot, display->shape, 8, &error))
		return;
	memcpy(slot->frame->data, frame->channels, shape_channels(display->shape));
	if (strcmp(slot->sender, frame->sender) != 0) {
		snprintf(slot->sender, sizeof(slot->sender), "%s", frame->sender);
		make_printable(slot->sender);
	}
	arbiter_offer(&display->arbiter, kind, frame->priority, NEVER);
	display_changed(display, kind);
}

void display_stream_ended(struct display *display, enum source_kind kind)
{
	arbiter_lose(&display->arbiter, kind, monotonic_ns());
	display_refresh(display);
}

/* Readies the HTTP frame for an offer. Around a region, the old frame stays if there is one. */
static int prepare_offer(struct display *display, const struct offer *offer, unsigned int depth,
			 struct error *error)
{
	struct slot *slot = &display->slots[SOURCE_HTTP];
	bool whole = shape_channels(offer->shape) == shape_channels(display->shape);
	bool keeps = !whole && display->arbiter.claims[SOURCE_HTTP].active;
	int ret = slot_prepare(slot, display->shape, keeps ? MAX(depth, slot->frame->depth) : depth,
			       error);

	if (!ret && !whole && !keeps)
		frame_clear(slot->frame);
	return ret;
}

int display_put_frame(struct display *display, const struct frame *pixels,
		      const struct offer *offer, struct error *error)
{
	struct slot *slot = &display->slots[SOURCE_HTTP];
	int ret = prepare_offer(display, offer, pixels->depth, error);

	if (ret)
		return ret;
	slot_set_content(slot, NULL, NULL);
	frame_paste(slot->frame, pixels, offer->x, offer->y);
	store(display, SOURCE_HTTP, offer->priority, offer->ttl_ms);
	display_changed_often(display, SOURCE_HTTP);
	return 0;
}

int display_put_image(struct display *display, struct content *image, const struct offer *offer,
		      struct error *error)
{
	struct slot *slot = &display->slots[SOURCE_HTTP];
	struct frame *canvas = frame_new(offer->shape, 8);
	int ret = canvas ? prepare_offer(display, offer, 8, error) : fail_no_memory(error);

	if (ret) {
		free(canvas);
		content_free(image);
		return ret;
	}
	slot_set_content(slot, image, canvas);
	slot->x = offer->x;
	slot->y = offer->y;
	/* Even if it does not show now, a later region goes on top of it. */
	slot_draw(slot, slot->started_ns);
	store(display, SOURCE_HTTP, offer->priority, offer->ttl_ms);
	display_changed(display, SOURCE_HTTP);
	return 0;
}

int display_load_message(struct display *display, unsigned int slot, const struct message *message,
			 struct error *error)
{
	struct content *content;
	int ret = slot_prepare(&display->slots[slot], display->shape, 8, error);

	if (!ret)
		ret = message_content(message, display->host.fonts, display->shape, &content,
				      error);
	if (!ret)
		slot_set_content(&display->slots[slot], content, NULL);
	return ret;
}

int display_load_pattern(struct display *display, const struct pattern *pattern,
			 struct error *error)
{
	struct slot *slot = &display->slots[SOURCE_TEST];
	struct content *content;
	int ret = slot_prepare(slot, display->shape, 8, error);

	if (!ret)
		ret = pattern_content(pattern, display->config->map, &content, error);
	if (ret)
		return ret;
	slot_set_content(slot, content, NULL);
	display->pattern = *pattern;
	return 0;
}

/* ends_ms is when a restored message was to end by the wall clock, or 0 for a new one. */
static int store_message(struct display *display, json_t *body, int64_t ends_ms,
			 struct error *error)
{
	struct message message = { .given = true };
	int64_t ttl_ms;
	int ret;

	setting_defaults(message_settings, &message);
	ret = settings_from_json(message_settings, body, &message, error);
	if (ret)
		return ret;
	if (!json_object_get(body, "text") && !message.page_count && !message.backdrop)
		return fail_at(
			error, -EINVAL, "text",
			"a message needs \"text\" or \"pages\"; for no words, send \"text\": \"\"");
	/* A board with no battery clock may wake in the past, which must not prolong a message. */
	ttl_ms = ends_ms ? MIN(ends_ms - wall_ms(), (int64_t)message.ttl_ms) : message.ttl_ms;
	if (ends_ms && ttl_ms <= 0)
		return 0;
	/* A controller may repeat its message to stay in touch; it scrolls on undisturbed. */
	if (!display->arbiter.claims[SOURCE_MESSAGE].active || !json_equal(body, display->message))
		ret = display_load_message(display, SOURCE_MESSAGE, &message, error);
	if (ret)
		return ret;
	json_incref(body);
	json_decref(display->message);
	display->message = body;
	display->message_ends_ms = ends_ms || !ttl_ms ? ends_ms : wall_ms() + ttl_ms;
	store(display, SOURCE_MESSAGE, message.priority, ttl_ms);
	return 0;
}

void display_state_changed(struct display *display)
{
	display->host.state_changed(display->host.context);
}

int display_put_message(struct display *display, json_t *body, struct error *error)
{
	int ret = store_message(display, body, 0, error);

	if (ret)
		return ret;
	display_state_changed(display);
	display_refresh(display);
	return 0;
}

int display_put_test(struct display *display, json_t *body, struct error *error)
{
	struct pattern pattern = { 0 };
	int ret;

	setting_defaults(pattern_settings, &pattern);
	ret = settings_from_json(pattern_settings, body, &pattern, error);
	if (!ret)
		ret = display_load_pattern(display, &pattern, error);
	if (ret)
		return ret;
	arbiter_offer(&display->arbiter, SOURCE_TEST, PRIORITY_MAX, NEVER);
	display_refresh(display);
	return 0;
}

static int apply_patch(struct display *display, json_t *body, struct error *error)
{
	struct dimming patch = { display_brightness(display), display->arbiter.blank };
	int ret = settings_from_json(dimming_settings, body, &patch, error);

	if (ret)
		return ret;
	display->brightness = patch.brightness;
	display->configured_brightness = display->config->brightness;
	display->arbiter.blank = patch.blank;
	return 0;
}

int display_patch(struct display *display, json_t *body, struct error *error)
{
	int ret = apply_patch(display, body, error);

	if (ret)
		return ret;
	arbiter_contact(&display->arbiter, monotonic_ns());
	display_state_changed(display);
	display_refresh(display);
	return 0;
}

void display_withdraw(struct display *display, enum source_kind kind)
{
	arbiter_withdraw(&display->arbiter, kind);
	slot_set_content(&display->slots[kind], NULL, NULL);
	if (kind != SOURCE_TEST)
		arbiter_contact(&display->arbiter, monotonic_ns());
	display_refresh(display);
}

json_t *display_save(const struct display *display)
{
	json_t *state = json_object();

	if (display->arbiter.blank)
		json_object_set_new(state, "blank", json_true());
	if (display_brightness(display) != display->config->brightness) {
		json_object_set_new(state, "brightness", json_real(display->brightness));
		json_object_set_new(state, "configured_brightness",
				    json_real(display->config->brightness));
	}
	if (display->arbiter.claims[SOURCE_MESSAGE].active) {
		json_object_set(state, "message", display->message);
		json_object_set_new(state, "message_ends_unix_ms",
				    json_integer(display->message_ends_ms));
	}
	return state;
}

void display_restore(struct display *display, json_t *state)
{
	json_t *brightness = json_object_get(state, "brightness");
	json_t *message = json_object_get(state, "message");
	json_int_t ends_ms = json_integer_value(json_object_get(state, "message_ends_unix_ms"));
	struct error error;

	display->arbiter.blank = json_is_true(json_object_get(state, "blank"));
	if (json_is_number(brightness)) {
		display->brightness = CLAMP(json_number_value(brightness), 0, 1);
		display->configured_brightness =
			json_number_value(json_object_get(state, "configured_brightness"));
	}
	if (message && store_message(display, message, MAX(ends_ms, 0), &error))
		log_warning("display %s cannot show its stored message: %s", display->config->id,
			    error.text);
}
