/* SPDX-License-Identifier: MIT */
/*
 * A rectangle of pixels, which picks one of its sources and feeds its chains. Event loop only.
 * A new configuration may replace a display, so keep its id, not its address, while waiting.
 * A call that fails changes nothing.
 */
#pragma once

#include "daemon/display/settings.h"

#include <uv.h>

#define PRIORITY_DEFAULT 100
#define PRIORITY_MAX 200

enum source_kind {
	SOURCE_NONE,
	SOURCE_SACN,
	SOURCE_ARTNET,
	SOURCE_DDP,
	SOURCE_HTTP,
	SOURCE_MESSAGE,
	SOURCE_TEST,
	SOURCE_KINDS,
};

/* Where a picture from HTTP goes, and on what terms. */
struct offer {
	unsigned int x, y;
	struct shape shape; /* the caller has checked that it fits */
	unsigned int priority;
	unsigned int ttl_ms; /* 0 for no end */
};

/* What a display needs of its surroundings. */
struct display_host {
	uv_loop_t *loop;
	struct fonts *fonts;
	/* Called when display_save() would give something new. */
	void (*state_changed)(void *context);
	void *context;
};

struct display;
struct feed;
struct stream_frame;

/* Shows nothing until it is configured. NULL if out of memory. */
struct display *display_new(const struct display_host *host, const struct display_config *config);
/* Stops at once, and frees it as the loop runs on. */
void display_close(struct display *display);

/* Whether it can take this configuration and keep its pictures: the same id and shape. */
bool display_suits(const struct display *display, const struct display_config *config);
/* The configuration, and a feed for each of its chains, must stay until the next call. */
void display_configure(struct display *display, const struct display_config *config,
		       struct feed *const *feeds);
/* The configuration is there to stay, so what it has overruled is forgotten. */
void display_commit(struct display *display);

/* Keeps it from its feeds, which may be gone, until it is configured again. */
void display_suspend(struct display *display);

/* What should outlast a restart, as a new object; and taking it back before any configuring. */
json_t *display_save(const struct display *display);
void display_restore(struct display *display, json_t *state);

/* Follows the schedule and the sensor. Call it several times a second. */
void display_poll(struct display *display);
/* Sends a picture that is still waiting for its turn. */
void display_flush(struct display *display);
/* Why the light sensor cannot be read, or NULL. */
const char *display_trouble(const struct display *display);

void display_stream_frame(struct display *display, enum source_kind kind,
			  const struct stream_frame *frame);
void display_stream_ended(struct display *display, enum source_kind kind);

const struct display_config *display_config(const struct display *display);

/* Copies pixels, of the offer's shape, into the HTTP frame. The rest of that frame stays. */
int display_put_frame(struct display *display, const struct frame *pixels,
		      const struct offer *offer, struct error *error);
/* The same for an image, still or moving. Takes the content, whatever the result. */
int display_put_image(struct display *display, struct content *image, const struct offer *offer,
		      struct error *error);

/* These take a request's body; -EINVAL is the client's fault. */
int display_put_message(struct display *display, json_t *body, struct error *error);
int display_put_test(struct display *display, json_t *body, struct error *error);
int display_patch(struct display *display, json_t *body, struct error *error);

/* For SOURCE_HTTP, SOURCE_MESSAGE and SOURCE_TEST; does nothing if there is none. */
void display_withdraw(struct display *display, enum source_kind kind);

/* The winning frame before colour correction, in either depth. Valid until the loop turns. */
const struct frame *display_frame(struct display *display);

/*
 * Fills an 8-bit frame of the display's shape with what an eye would see, at gamma 2.2: from the
 * chip models for a simulated chain, and from the levels that were sent for a real one.
 */
void display_light(struct display *display, struct frame *frame);

/* Its entry in the status, and the answer of /faults, as new objects. */
json_t *display_status(struct display *display);
json_t *display_faults(struct display *display);

/*
 * Starts the open-LED test on each chain that can run it, and fails with -ENOTSUP and the reason
 * if none can. Poll display_pixel_test_result() for the end: it gives -EINPROGRESS, then 0 or the
 * cause of failure.
 */
int display_start_pixel_test(struct display *display, struct error *error);
int display_pixel_test_result(struct display *display, struct error *error);
