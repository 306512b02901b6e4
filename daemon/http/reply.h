/* SPDX-License-Identifier: MIT */
/*
 * These prepare a request's reply, in place of any before it. It is sent when the handler or job
 * has returned. Any thread that has the request.
 */
#pragma once

#include "daemon/http/request.h"

/* Takes the response, which may be NULL for want of memory; size is what it has allocated. */
void reply_with(struct request *request, unsigned int status, const char *type,
		struct MHD_Response *response, size_t size);

void reply_header(struct request *request, const char *name, const char *value);

void reply_no_content(struct request *request);

/* These take the bytes or the value, where NULL means that memory ran out. */
void reply_bytes(struct request *request, const char *type, void *bytes, size_t size);
void reply_json(struct request *request, json_t *value);

/* Compact JSON, which the caller frees; NULL if out of memory. Takes the value. */
char *reply_format_json(json_t *value);

/* Problems, after RFC 9457. */
void reply_problem(struct request *request, unsigned int status, const char *format, ...)
	PRINTF_LIKE(3);
void reply_fault(struct request *request, unsigned int status, const struct error *error);
void reply_busy(struct request *request, const char *reason);
void reply_no_memory(struct request *request);

/* Picks the status that suits a negative errno. */
void reply_error(struct request *request, int code, const struct error *error);
