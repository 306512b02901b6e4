/* SPDX-License-Identifier: MIT */
/* The insides of a display, shared by its parts. */
#pragma once

#include "daemon/display/arbiter.h"
#include "daemon/display/dimmer.h"
#include "daemon/display/screen.h"
#include "daemon/display/sensor.h"
#include "lib/content/pattern.h"

/* A picture that could show. */
struct slot {
	struct frame *frame;	 /* made when first needed */
	struct content *content; /* draws the picture, or NULL if it stands still */
	struct frame *canvas;	 /* where an image draws, to be pasted at x and y; else NULL */
	unsigned int x, y;
	uint64_t started_ns, redraw_ns;
	char sender[80];
};

struct display {
	struct display_host host;
	const struct display_config *config;
	struct shape shape;
	uv_timer_t timer;

	struct arbiter arbiter;
	struct slot slots[SLOT_COUNT];
	struct pattern pattern;

	/* What the API has set, and the state file keeps */
	double brightness;
	double configured_brightness; /* the configuration's at the time, or NAN if never set */
	json_t *message;
	int64_t message_ends_ms; /* by the wall clock; 0 for never */

	struct fade fade;
	struct sensor *sensor;
	double automatic; /* the schedule's and the sensor's share of the brightness */

	struct screen screen;
	unsigned int shown; /* the slot on the screen */
	bool stale;	    /* its picture has changed since */
	const char *logged_reason;
	enum source_kind logged_kind;

	uint64_t frames, shown_ns;
	uint64_t window_ns, window_frames;
	double frame_hz;
};

extern const char *const source_kind_names[];

/* The brightness that the API has set, unless the configuration has set another since. */
double display_brightness(const struct display *display);

/* Tells the host that display_save() would give something new. */
void display_state_changed(struct display *display);

/* Brings the screen up to date with the sources and the time. */
void display_refresh(struct display *display);
/* The same after a slot's picture has changed. */
void display_changed(struct display *display, unsigned int slot);
/* The same, but a picture that comes hard on the last may wait a millisecond for a newer one. */
void display_changed_often(struct display *display, unsigned int slot);

/* Gives the slot a frame of this depth, keeping its picture. */
int slot_prepare(struct slot *slot, struct shape shape, unsigned int depth, struct error *error);
/* Takes the content and the canvas, which may be NULL, in place of the slot's own. */
void slot_set_content(struct slot *slot, struct content *content, struct frame *canvas);
/* Draws the content if that is due, and returns whether it did. */
bool slot_draw(struct slot *slot, uint64_t now_ns);
void slot_release(struct slot *slot);

/* Have a slot draw a message or the display's pattern, without offering it. */
int display_load_message(struct display *display, unsigned int slot, const struct message *message,
			 struct error *error);
int display_load_pattern(struct display *display, const struct pattern *pattern,
			 struct error *error);

/* The number of LEDs that the last pixel tests found open, and how a running one is doing. */
size_t display_open_leds(struct display *display);
json_t *display_pixel_test_status(struct display *display);
