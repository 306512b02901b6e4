// SPDX-License-Identifier: MIT
/* A display's life, and keeping its screen up to date. */
#include "daemon/display/internal.h"
#include "daemon/log.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FADE_STEP_NS (16 * NS_PER_MS)
#define LEAST_FRAME_GAP_NS NS_PER_MS

const char *const source_kind_names[] = {
	[SOURCE_NONE] = "none", [SOURCE_SACN] = "sacn", [SOURCE_ARTNET] = "artnet",
	[SOURCE_DDP] = "ddp",	[SOURCE_HTTP] = "http", [SOURCE_MESSAGE] = "message",
	[SOURCE_TEST] = "test",
};

struct display *display_new(const struct display_host *host, const struct display_config *config)
{
	struct display *display = calloc(1, sizeof(*display));
	struct error error;

	if (!display)
		return NULL;
	display->host = *host;
	display->config = config;
	display->shape = display_config_shape(config);
	if (slot_prepare(&display->slots[SOURCE_NONE], display->shape, 8, &error)) {
		free(display);
		return NULL;
	}
	display->configured_brightness = NAN;
	display->window_ns = monotonic_ns();
	arbiter_init(&display->arbiter, config, display->window_ns);
	uv_timer_init(host->loop, &display->timer);
	return display;
}

static void on_closed(uv_handle_t *timer)
{
	free(container_of(timer, struct display, timer));
}

void display_close(struct display *display)
{
	for (size_t i = 0; i < SLOT_COUNT; i++)
		slot_release(&display->slots[i]);
	sensor_close(display->sensor);
	json_decref(display->message);
	uv_close((uv_handle_t *)&display->timer, on_closed);
}

const struct display_config *display_config(const struct display *display)
{
	return display->config;
}

bool display_suits(const struct display *display, const struct display_config *config)
{
	struct shape shape = display_config_shape(config);

	return strcmp(display->config->id, config->id) == 0 &&
	       memcmp(&display->shape, &shape, sizeof(shape)) == 0;
}

double display_brightness(const struct display *display)
{
	double configured = display->config->brightness;

	return configured == display->configured_brightness ? display->brightness : configured;
}

static double automatic_brightness(const struct display *display)
{
	const struct display_config *config = display->config;
	double lux = display->sensor ? sensor_lux(display->sensor) : NAN;

	return schedule_brightness(config->schedule, config->schedule_count, time(NULL)) *
	       ambient_brightness(&config->light_sensor, lux);
}

/* Leaves a message that is the same alone, so that its scrolling does not jump. */
static void load_fallback(struct display *display, unsigned int slot, const struct message *message,
			  const struct message *before)
{
	struct error error;

	if (display->slots[slot].content && same_bytes(message, before, sizeof(*message)))
		return;
	if (display_load_message(display, slot, message, &error)) {
		log_warning("display %s cannot show its message: %s", display->config->id,
			    error.text);
		slot_release(&display->slots[slot]);
	}
}

static struct message loss_message(const struct display_config *config)
{
	struct message message = config->loss_message;

	if (!message.given)
		strcpy(message.text, "No signal");
	return message;
}

static void load_fallbacks(struct display *display, const struct display_config *before)
{
	const struct display_config *config = display->config;
	struct message loss = loss_message(config), loss_before = loss_message(before);

	if (config->startup_message.given)
		load_fallback(display, SLOT_STARTUP, &config->startup_message,
			      &before->startup_message);
	if (config->on_loss == ON_LOSS_MESSAGE)
		load_fallback(display, SLOT_LOSS, &loss, &loss_before);
	else
		slot_release(&display->slots[SLOT_LOSS]);
}

/* A pattern is drawn from the map, which goes with the old configuration. It keeps its step. */
static void carry_pattern_over(struct display *display)
{
	struct slot *slot = &display->slots[SOURCE_TEST];
	uint64_t started_ns = slot->started_ns;
	struct error error;

	if (slot->content && display_load_pattern(display, &display->pattern, &error))
		display_withdraw(display, SOURCE_TEST);
	slot->started_ns = started_ns;
}

void display_configure(struct display *display, const struct display_config *config,
		       struct feed *const *feeds)
{
	const struct display_config *before = display->config;
	bool first = !display->screen.config;

	display->config = display->arbiter.config = config;
	screen_configure(&display->screen, config, feeds);
	load_fallbacks(display, before);
	carry_pattern_over(display);

	if (display->sensor && config->light_sensor.given) {
		sensor_configure(display->sensor, &config->light_sensor);
	} else {
		sensor_close(display->sensor);
		display->sensor = config->light_sensor.given ?
					  sensor_new(display->host.loop, &config->light_sensor) :
					  NULL;
	}
	display->automatic = automatic_brightness(display);
	if (first)
		display->fade.to = display_brightness(display) * display->automatic;
	display->stale = true;
	display_refresh(display);
}

void display_commit(struct display *display)
{
	if (isnan(display->configured_brightness) ||
	    display->configured_brightness == display->config->brightness)
		return;
	display->configured_brightness = NAN;
	display_state_changed(display);
}

void display_suspend(struct display *display)
{
	uv_timer_stop(&display->timer);
}

static void log_verdict(struct display *display, const struct verdict *verdict)
{
	/* A source that stays on top is no news, whatever its rivals do. */
	const char *reason = verdict->claim ? NULL : verdict->reason;

	if (verdict->kind == display->logged_kind && reason == display->logged_reason)
		return;
	log_info("display %s has source %s: %s", display->config->id,
		 source_kind_names[verdict->kind], verdict->reason);
	display->logged_kind = verdict->kind;
	display->logged_reason = reason;
}

static void on_timer(uv_timer_t *timer)
{
	display_refresh(container_of(timer, struct display, timer));
}

static void wake_in(struct display *display, uint64_t ns)
{
	uv_timer_start(&display->timer, on_timer, MAX(DIV_ROUND_UP(ns, NS_PER_MS), 1), 0);
}

static const struct frame *shown_frame(const struct display *display)
{
	const struct frame *frame = display->slots[display->shown].frame;

	return frame ? frame : display->slots[SOURCE_NONE].frame;
}

/* Returns when the picture next changes by itself. */
static uint64_t choose_picture(struct display *display, uint64_t now_ns)
{
	uint64_t next_ns = arbiter_advance(&display->arbiter, now_ns);
	struct verdict verdict = arbiter_verdict(&display->arbiter);
	struct slot *slot = &display->slots[verdict.slot];

	log_verdict(display, &verdict);
	if (verdict.slot != display->shown) {
		display->shown = verdict.slot;
		display->stale = true;
		slot->started_ns = slot->redraw_ns = now_ns;
	}
	if (slot_draw(slot, now_ns))
		display->stale = true;
	return slot->content ? MIN(next_ns, slot->redraw_ns) : next_ns;
}

/* An expired message leaves the state file too, or a clock that wakes in the past revives it. */
static void forget_ended_message(struct display *display)
{
	if (!display->message || display->arbiter.claims[SOURCE_MESSAGE].active)
		return;
	json_decref(display->message);
	display->message = NULL;
	display_state_changed(display);
}

void display_refresh(struct display *display)
{
	uint64_t now_ns = monotonic_ns(), next_ns = choose_picture(display, now_ns);
	double brightness;

	forget_ended_message(display);
	fade_to(&display->fade, display_brightness(display) * display->automatic, now_ns,
		display->config->fade_ms * NS_PER_MS);
	brightness = fade_level(&display->fade, now_ns);
	if (fade_is_running(&display->fade, now_ns))
		next_ns = MIN(next_ns, now_ns + FADE_STEP_NS);

	if (display->stale) {
		screen_show(&display->screen, shown_frame(display), brightness);
		display->stale = false;
		display->shown_ns = now_ns;
		display->frames++;
	} else if (brightness != display->screen.wanted) {
		screen_show(&display->screen, NULL, brightness);
	}
	if (next_ns == NEVER)
		uv_timer_stop(&display->timer);
	else
		wake_in(display, next_ns - now_ns);
}

void display_changed(struct display *display, unsigned int slot)
{
	if (slot == display->shown)
		display->stale = true;
	display_refresh(display);
}

void display_changed_often(struct display *display, unsigned int slot)
{
	if (slot != display->shown || monotonic_ns() - display->shown_ns >= LEAST_FRAME_GAP_NS) {
		display_changed(display, slot);
	} else if (!display->stale) {
		display->stale = true;
		wake_in(display, LEAST_FRAME_GAP_NS);
	}
}

void display_flush(struct display *display)
{
	if (display->stale)
		display_refresh(display);
}

void display_poll(struct display *display)
{
	uint64_t now_ns = monotonic_ns(), window_ns = now_ns - display->window_ns;
	double automatic = automatic_brightness(display);

	if (display->sensor)
		sensor_poll(display->sensor, now_ns);
	if (automatic != display->automatic) {
		display->automatic = automatic;
		display_refresh(display);
	}
	if (window_ns >= NS_PER_S) {
		display->frame_hz = (double)(display->frames - display->window_frames) * NS_PER_S /
				    (double)window_ns;
		display->window_frames = display->frames;
		display->window_ns = now_ns;
	}
}

const char *display_trouble(const struct display *display)
{
	return display->sensor ? sensor_failure(display->sensor) : NULL;
}

const struct frame *display_frame(struct display *display)
{
	display_flush(display);
	return shown_frame(display);
}

void display_light(struct display *display, struct frame *frame)
{
	screen_light(&display->screen, frame);
}
