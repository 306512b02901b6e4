/* SPDX-License-Identifier: MIT */
/* The query and body of a frame request, made into a picture. Any thread. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/http/media.h"
#include "lib/content/image.h"

struct frame_query {
	unsigned int x, y, width, height;
	unsigned int depth, priority, ttl_ms;
	enum image_fit fit;
};

/* The queries of PUT and of GET. */
extern const struct setting frame_query_settings[], frame_depth_settings[];

/* Start from zero. Once decoded it has either an image or pixels. */
struct upload {
	enum media media;
	struct offer offer;
	unsigned int depth;
	enum image_fit fit;

	struct content *image;
	struct frame pixels; /* a raw frame's are still in the body */
	void *storage;
};

/* Checks the region against the display, and settles what the body is. It is quick. */
int upload_plan(struct upload *upload, const struct frame_query *query, struct shape display,
		const char *content_type, const uint8_t *body, size_t size, struct error *error);

/*
 * May change the body, which must be aligned as malloc() aligns. Both fail with -ENOTSUP for an
 * unknown format, -E2BIG past a limit, and otherwise -EINVAL.
 */
int upload_decode(struct upload *upload, uint8_t *body, size_t size, struct error *error);

void upload_release(struct upload *upload);

/* Converts 16-bit channels between network and host order, either way. */
void swap_channels(uint16_t *channels, size_t count);
