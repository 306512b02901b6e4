// SPDX-License-Identifier: MIT
#include "daemon/http/reply.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void reply_header(struct request *request, const char *name, const char *value)
{
	if (request->response)
		MHD_add_response_header(request->response, name, value);
}

void reply_with(struct request *request, unsigned int status, const char *type,
		struct MHD_Response *response, size_t size)
{
	if (request->response)
		MHD_destroy_response(request->response);
	request->status = status;
	request->response = response;
	request->response_size = size;
	if (!type)
		return;
	reply_header(request, "Content-Type", type);
	reply_header(request, "X-Content-Type-Options", "nosniff");
	/* A file that is compiled in may be kept, if it is checked against its ETag. */
	reply_header(request, "Cache-Control", size ? "no-store" : "no-cache");
}

void reply_no_content(struct request *request)
{
	reply_with(request, 204, NULL,
		   MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT), 0);
}

static void reply_taking(struct request *request, unsigned int status, const char *type,
			 void *bytes, size_t size)
{
	struct MHD_Response *response =
		bytes ? MHD_create_response_from_buffer_with_free_callback(size, bytes, free) :
			NULL;

	if (!response)
		free(bytes);
	reply_with(request, status, type, response, size);
}

void reply_bytes(struct request *request, const char *type, void *bytes, size_t size)
{
	if (bytes)
		reply_taking(request, 200, type, bytes, size);
	else
		reply_no_memory(request);
}

char *reply_format_json(json_t *value)
{
	/* With 17 digits, 2.2 would come out as 2.2000000000000002. */
	char *text = json_dumps(value, JSON_COMPACT | JSON_REAL_PRECISION(15));

	json_decref(value);
	return text;
}

/* The newline is for those who read it in a terminal. */
static size_t end_line(char *text)
{
	size_t length = text ? strlen(text) : 0;

	if (text)
		text[length++] = '\n';
	return length;
}

void reply_json(struct request *request, json_t *value)
{
	char *text = reply_format_json(value);

	reply_bytes(request, "application/json", text, end_line(text));
}

void reply_fault(struct request *request, unsigned int status, const struct error *error)
{
	struct error flat = *error;
	char *text = reply_format_json(
		json_pack("{s:s, s:s, s:i, s:s, s:s*}", "type", "about:blank", "title",
			  MHD_get_reason_phrase_for(status), "status", (int)status, "detail",
			  error_flatten(&flat), "place", error->place[0] ? error->place : NULL));

	reply_taking(request, status, "application/problem+json", text, end_line(text));
}

void reply_problem(struct request *request, unsigned int status, const char *format, ...)
{
	struct error error;
	va_list args;

	va_start(args, format);
	vsnprintf(error.text, sizeof(error.text), format, args);
	va_end(args);
	/* This makes a client's bytes fit for JSON. */
	error_format(&error, "", "%s", error.text);
	reply_fault(request, status, &error);
}

void reply_busy(struct request *request, const char *reason)
{
	reply_problem(request, 503, "%s; try again shortly", reason);
	reply_header(request, "Retry-After", "1");
}

void reply_no_memory(struct request *request)
{
	reply_busy(request, "out of memory");
}

static unsigned int status_for(int code)
{
	switch (-code) {
	case EINVAL:
	case ERANGE:
		return 400;
	case EBUSY:
	case ENODEV:
	case ENOTSUP:
		return 409;
	case E2BIG:
	case EFBIG:
		return 413;
	case ENOMEM:
		return 503;
	case ENOSPC:
	case EDQUOT:
		return 507;
	default:
		return 500;
	}
}

void reply_error(struct request *request, int code, const struct error *error)
{
	reply_fault(request, status_for(code), error);
}
