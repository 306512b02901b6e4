// SPDX-License-Identifier: MIT
/* /displays/{id}/frame */
#include "daemon/http/reply.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/http/upload.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* JSON up to this size parses in a millisecond or two. */
#define QUICK_JSON_BYTES (32u << 10)

struct incoming {
	struct upload upload;
	struct shape display_shape;
	atomic_bool overtaken;
};

static struct shape shape_of(const struct display *display)
{
	return display_config_shape(display_config(display));
}

static bool overlap(const struct offer *a, const struct offer *b)
{
	return a->x < b->x + b->shape.width && b->x < a->x + a->shape.width &&
	       a->y < b->y + b->shape.height && b->y < a->y + a->shape.height;
}

/* Keeps pictures that are still being decoded from landing on this region; NULL is all. */
static void overtake(const struct request *request, const struct offer *region)
{
	struct request *earlier;

	TAILQ_FOREACH(earlier, &request->http->suspended, link) {
		struct incoming *incoming = earlier->data;

		if (earlier->route->handle == put_frame && strcmp(earlier->id, request->id) == 0 &&
		    (!region || overlap(region, &incoming->upload.offer)))
			incoming->overtaken = true;
	}
}

static void refuse_upload(struct request *request, int code, const struct error *error)
{
	if (code == -ENOTSUP)
		reply_fault(request, 415, error);
	else
		reply_error(request, code, error);
}

static void decode(struct request *request)
{
	struct incoming *incoming = request->data;
	struct error error;
	int code;

	if (incoming->overtaken)
		return;
	code = upload_decode(&incoming->upload, request->body, request->size, &error);
	if (code < 0)
		refuse_upload(request, code, &error);
}

static bool show(struct request *request, struct display *display, struct upload *upload)
{
	struct error error;
	int code = upload->image ?
			   display_put_image(display, upload->image, &upload->offer, &error) :
			   display_put_frame(display, &upload->pixels, &upload->offer, &error);

	upload->image = NULL;
	if (code < 0)
		reply_error(request, code, &error);
	else
		reply_no_content(request);
	return code == 0;
}

static void show_decoded(struct request *request)
{
	struct incoming *incoming = request->data;
	struct display *display = sign_display(request->sign, request->id);
	struct shape shape = display ? shape_of(display) : (struct shape){ 0 };

	if (incoming->overtaken)
		reply_problem(request, 409,
			      "a later request changed the frame while this one was being decoded");
	else if (memcmp(&shape, &incoming->display_shape, sizeof(shape)) != 0)
		reply_problem(request, 409,
			      "the display was changed while this frame was being decoded");
	else
		show(request, display, &incoming->upload);
}

static void release_incoming(void *data)
{
	upload_release(&((struct incoming *)data)->upload);
}

void put_frame(struct request *request)
{
	static const struct job job = { LANE_PICTURES, decode, show_decoded };
	struct incoming *incoming = request_attach(request, sizeof(*incoming), release_incoming);
	struct frame_query query = { 0 };
	struct upload *upload;
	struct error error;
	int code;

	if (!incoming || !request_query(request, frame_query_settings, &query))
		return;
	upload = &incoming->upload;
	incoming->display_shape = shape_of(request->display);
	code = upload_plan(upload, &query, incoming->display_shape,
			   request_header(request, "Content-Type"), request->body, request->size,
			   &error);
	if (code < 0) {
		refuse_upload(request, code, &error);
	} else if (upload->media == MEDIA_IMAGE ||
		   (upload->media == MEDIA_JSON && request->size > QUICK_JSON_BYTES)) {
		request_start_job(request, &job);
	} else {
		decode(request);
		if (!request->status && show(request, request->display, upload))
			overtake(request, &upload->offer);
	}
}

void delete_frame(struct request *request)
{
	overtake(request, NULL);
	display_withdraw(request->display, SOURCE_HTTP);
	reply_no_content(request);
}

static void release_copy(void *data)
{
	free(*(struct frame **)data);
}

static void reply_raw(struct request *request, const struct frame *frame)
{
	size_t count = shape_channels(frame->shape), size = count * (frame->depth / 8);
	void *bytes = malloc(size);

	if (bytes) {
		memcpy(bytes, frame->data, size);
		if (frame->depth == 16)
			swap_channels(bytes, count);
	}
	reply_bytes(request, "application/octet-stream", bytes, size);
}

static void reply_values(struct request *request)
{
	const struct frame *frame = *(struct frame **)request->data;
	json_t *values = json_array();

	for (size_t i = 0; i < shape_channels(frame->shape); i++)
		json_array_append_new(values, json_integer(frame->depth == 16 ?
								   ((uint16_t *)frame->data)[i] :
								   ((uint8_t *)frame->data)[i]));
	reply_json(request, json_pack("{s:i, s:i, s:i, s:i, s:o}", "width", frame->shape.width,
				      "height", frame->shape.height, "colors", frame->shape.colors,
				      "depth", frame->depth, "pixels", values));
}

static void reply_png(struct request *request)
{
	struct error error;
	uint8_t *bytes;
	size_t size;
	int code = image_write_png(*(struct frame **)request->data, &bytes, &size, &error);

	if (code == -ENOTSUP)
		reply_fault(request, 406, &error);
	else if (code < 0)
		reply_error(request, code, &error);
	else
		reply_bytes(request, "image/png", bytes, size);
}

void get_frame(struct request *request)
{
	enum {
		RAW,
		VALUES,
		PNG
	};
	static const char *const types[] = { "application/octet-stream", "application/json",
					     "image/png" };
	static const struct job jobs[] = {
		[VALUES] = { LANE_REPORTS, reply_values, NULL },
		[PNG] = { LANE_REPORTS, reply_png, NULL },
	};
	int form = media_choose(request_header(request, "Accept"), types, ARRAY_SIZE(types));
	struct frame **copy = request_attach(request, sizeof(void *), release_copy);
	struct frame_query query = { 0 };

	if (!copy || !request_query(request, frame_depth_settings, &query))
		return;
	if (form < 0) {
		reply_problem(request, 406, "a frame comes as %s, %s or %s; name one in Accept",
			      types[RAW], types[VALUES], types[PNG]);
		return;
	}
	*copy = frame_new(shape_of(request->display), form == PNG ? 8 : query.depth);
	if (!*copy) {
		reply_no_memory(request);
		return;
	}
	frame_paste(*copy, display_frame(request->display), 0, 0);
	if (form == RAW)
		reply_raw(request, *copy);
	else
		request_start_job(request, &jobs[form]);
}
