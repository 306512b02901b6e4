// SPDX-License-Identifier: MIT
#include "daemon/http/upload.h"

#include "daemon/json/json.h"

#include <arpa/inet.h>
#include <gnutls/gnutls.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BASE64_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/= \r\n"

/* Room for one indented value a line. */
#define JSON_BYTES_PER_CHANNEL 32
#define JSON_SPARE_BYTES (64u << 10)

#define NUMBER(name, low, high)                                                                    \
	.key = #name, .type = SETTING_UINT, SETTING_FIELD(struct frame_query, name), .min = (low), \
	.max = (high)

static const unsigned int depths[] = { 8, 16, 0 };

const struct setting frame_query_settings[] = {
	{ NUMBER(x, 0, UINT16_MAX) },
	{ NUMBER(y, 0, UINT16_MAX) },
	{ NUMBER(width, 1, UINT16_MAX), .flags = SETTING_OPTIONAL },
	{ NUMBER(height, 1, UINT16_MAX), .flags = SETTING_OPTIONAL },
	{ NUMBER(depth, 8, 16), .values = depths, .fallback = 8 },
	{ NUMBER(priority, 0, PRIORITY_MAX), .fallback = PRIORITY_DEFAULT },
	{ NUMBER(ttl_ms, 0, SETTING_UNSET - 1) },
	{
		.key = "fit",
		.type = SETTING_CHOICE,
		SETTING_FIELD(struct frame_query, fit),
		.choices = image_fit_names,
	},
	{ 0 },
};

const struct setting frame_depth_settings[] = {
	{ NUMBER(depth, 8, 16), .values = depths, .fallback = 8 },
	{ 0 },
};

static size_t raw_size(const struct upload *upload)
{
	return shape_channels(upload->offer.shape) * (upload->depth / 8);
}

static bool begins(const uint8_t *body, size_t size, const char *magic)
{
	return size >= strlen(magic) && memcmp(body, magic, strlen(magic)) == 0;
}

static enum media guess_media(const struct upload *upload, const uint8_t *body, size_t size)
{
	size_t head = MIN(size, 256);
	bool opens = memchr(body, '{', MIN(size, 8));

	if (opens && (memmem(body, head, "\"pixels\"", 8) || memmem(body, head, "\"data\"", 6)))
		return MEDIA_JSON;
	if (size == raw_size(upload))
		return MEDIA_RAW;
	if (begins(body, size, "\x89PNG") || begins(body, size, "\xff\xd8\xff") ||
	    begins(body, size, "GIF8"))
		return MEDIA_IMAGE;
	return begins(body, size, "{\"") ? MEDIA_JSON : MEDIA_RAW;
}

static int plan_region(struct offer *offer, const struct frame_query *query, struct shape display,
		       struct error *error)
{
	struct shape shape = { query->width, query->height, display.colors };

	if (query->x >= display.width || query->y >= display.height)
		return fail(error, -EINVAL, "x=%u, y=%u is outside the display, which is %ux%u",
			    query->x, query->y, display.width, display.height);
	if (shape.width == SETTING_UNSET)
		shape.width = display.width - query->x;
	if (shape.height == SETTING_UNSET)
		shape.height = display.height - query->y;
	if (shape.width > display.width - query->x || shape.height > display.height - query->y)
		return fail(
			error, -EINVAL,
			"a region of %ux%u at x=%u, y=%u reaches outside the display, which is %ux%u",
			shape.width, shape.height, query->x, query->y, display.width,
			display.height);
	*offer = (struct offer){
		.x = query->x,
		.y = query->y,
		.shape = shape,
		.priority = query->priority,
		.ttl_ms = query->ttl_ms,
	};
	return 0;
}

int upload_plan(struct upload *upload, const struct frame_query *query, struct shape display,
		const char *content_type, const uint8_t *body, size_t size, struct error *error)
{
	size_t json_limit = JSON_SPARE_BYTES + JSON_BYTES_PER_CHANNEL * shape_channels(display);
	int code = plan_region(&upload->offer, query, display, error);

	if (code < 0)
		return code;
	upload->depth = query->depth;
	upload->fit = query->fit;
	upload->media = media_of(content_type);
	if (upload->media == MEDIA_UNSTATED)
		upload->media = guess_media(upload, body, size);
	if (upload->media == MEDIA_OTHER)
		return fail(
			error, -ENOTSUP,
			"a frame is application/octet-stream, application/json or an image as the whole body, not %s",
			content_type);
	if (upload->media == MEDIA_JSON && size > json_limit)
		return fail(error, -E2BIG,
			    "the body is too large; JSON for this display may have up to %zu bytes",
			    json_limit);
	return 0;
}

void swap_channels(uint16_t *channels, size_t count)
{
	for (size_t i = 0; i < count; i++)
		channels[i] = ntohs(channels[i]);
}

static int decode_raw(struct upload *upload, void *bytes, size_t size, struct error *error)
{
	struct shape shape = upload->offer.shape;

	if (size != raw_size(upload))
		return fail(
			error, -EINVAL,
			"wrong frame length: got %zu bytes, but %ux%u pixels of %u colour%s at %u bits take %zu",
			size, shape.width, shape.height, shape.colors, shape.colors == 1 ? "" : "s",
			upload->depth, raw_size(upload));
	if (upload->depth == 16)
		swap_channels(bytes, size / 2);
	upload->pixels.data = bytes;
	return 0;
}

static int decode_base64(struct upload *upload, const json_t *data, struct error *error)
{
	const char *text = json_string_value(data);
	gnutls_datum_t coded = { (void *)text, json_string_length(data) }, plain;

	/* GnuTLS would stop quietly at a hyphen. */
	if (!text || strspn(text, BASE64_CHARACTERS) != coded.size ||
	    gnutls_base64_decode2(&coded, &plain) < 0)
		return fail_at(
			error, -EINVAL, "data",
			"must be a string of base64, in the standard alphabet and padded with =");
	upload->storage = malloc(plain.size + 1);
	if (upload->storage && plain.size)
		memcpy(upload->storage, plain.data, plain.size);
	gnutls_free(plain.data);
	if (!upload->storage)
		return fail_no_memory(error);
	return decode_raw(upload, upload->storage, plain.size, error);
}

static int decode_values(struct upload *upload, const json_t *values, struct error *error)
{
	struct shape shape = upload->offer.shape;
	unsigned int greatest = BIT(upload->depth) - 1;
	size_t count = shape_channels(shape);

	if (!json_is_array(values))
		return fail_at(error, -EINVAL, "pixels", "must be a flat list of channel values");
	if (json_array_size(values) != count)
		return fail_at(
			error, -EINVAL, "pixels",
			"wrong frame length: got %zu values, but %ux%u pixels of %u colour%s take %zu, in a flat list",
			json_array_size(values), shape.width, shape.height, shape.colors,
			shape.colors == 1 ? "" : "s", count);
	upload->pixels.data = upload->storage = malloc(raw_size(upload));
	if (!upload->storage)
		return fail_no_memory(error);
	for (size_t i = 0; i < count; i++) {
		const json_t *item = json_array_get(values, i);
		double value = json_number_value(item);

		if (!json_is_number(item) || value < 0 || value > greatest ||
		    value != floor(value)) {
			error_format(error, "", "is out of range; use a whole number from 0 to %u",
				     greatest);
			error_within(error, "pixels[%zu]", i);
			return -EINVAL;
		}
		if (upload->depth == 16)
			((uint16_t *)upload->storage)[i] = value;
		else
			((uint8_t *)upload->storage)[i] = value;
	}
	return 0;
}

/* What GET says of a frame's shape may come back with it, if it is true. */
static int check_members(const struct upload *upload, json_t *object, struct error *error)
{
	const struct {
		const char *key;
		unsigned int value;
	} facts[] = {
		{ "width", upload->offer.shape.width },
		{ "height", upload->offer.shape.height },
		{ "colors", upload->offer.shape.colors },
		{ "depth", upload->depth },
	};
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		size_t i = 0;

		if (strcmp(key, "pixels") == 0 || strcmp(key, "data") == 0)
			continue;
		while (i < ARRAY_SIZE(facts) && strcmp(key, facts[i].key) != 0)
			i++;
		if (i == ARRAY_SIZE(facts))
			return fail_at(
				error, -EINVAL, key,
				"unknown key; a frame has \"pixels\" or \"data\", and its options go in the query");
		if (json_number_value(value) != facts[i].value)
			return fail_at(error, -EINVAL, key,
				       "must be %u, to agree with the display and the query",
				       facts[i].value);
	}
	return 0;
}

static int decode_object(struct upload *upload, json_t *object, struct error *error)
{
	const json_t *values = json_object_get(object, "pixels");
	const json_t *data = json_object_get(object, "data");
	int code = check_members(upload, object, error);

	if (code < 0)
		return code;
	if (!values == !data)
		return fail(error, -EINVAL,
			    "a JSON frame is an object with either \"pixels\" or \"data\"");
	return values ? decode_values(upload, values, error) : decode_base64(upload, data, error);
}

int upload_decode(struct upload *upload, uint8_t *body, size_t size, struct error *error)
{
	json_t *object;
	int code;

	if (upload->media == MEDIA_IMAGE)
		return image_content(body, size, upload->offer.shape, upload->fit, &upload->image,
				     error);
	upload->pixels = (struct frame){ .shape = upload->offer.shape, .depth = upload->depth };
	if (upload->media == MEDIA_RAW)
		return decode_raw(upload, body, size, error);
	code = json_read(body, size, &object, error);
	if (code < 0)
		return code;
	code = decode_object(upload, object, error);
	json_decref(object);
	return code;
}

void upload_release(struct upload *upload)
{
	content_free(upload->image);
	free(upload->storage);
}
