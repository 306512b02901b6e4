// SPDX-License-Identifier: MIT
/* A frame request: a line with the query as JSON, a line with the Content-Type, then the body. */
#include "daemon/http/upload.h"
#include "daemon/json/json.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char *take_line(const uint8_t **data, size_t *size)
{
	const uint8_t *end = memchr(*data, '\n', *size);
	size_t length = end ? (size_t)(end - *data) : *size;
	char *line = strndup((const char *)*data, length);

	*data += length + !!end;
	*size -= length + !!end;
	return line;
}

static bool read_query(const char *line, struct frame_query *query)
{
	json_t *object = json_loads(line, 0, NULL);
	struct error error;
	bool good;

	setting_defaults(frame_query_settings, query);
	good = !json_is_object(object) ||
	       settings_from_json(frame_query_settings, object, query, &error) == 0;
	json_decref(object);
	return good;
}

/* The sanitizer sees it if what was accepted does not fit the display. */
static void show(struct upload *upload, struct shape shape)
{
	struct frame *display = frame_new(shape, 16), *drawn = frame_new(upload->offer.shape, 8);

	if (upload->image)
		upload->image->draw(upload->image, &(struct moment){ 0 }, drawn);
	frame_paste(display, upload->image ? drawn : &upload->pixels, upload->offer.x,
		    upload->offer.y);
	free(drawn);
	free(display);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct shape shape = { 4, 2, 3 };
	char *query_line = take_line(&data, &size), *type = take_line(&data, &size);
	uint8_t *body = memcpy(malloc(size + 1), data, size);
	struct frame_query query = { 0 };
	struct upload upload = { 0 };
	struct error error;

	media_choose(type, (const char *const[]){ "image/png" }, 1);
	if (read_query(query_line, &query) &&
	    upload_plan(&upload, &query, shape, type, body, size, &error) == 0 &&
	    upload_decode(&upload, body, size, &error) == 0)
		show(&upload, shape);
	upload_release(&upload);
	free(body);
	free(type);
	free(query_line);
	return 0;
}
