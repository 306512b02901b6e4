/* SPDX-License-Identifier: MIT */
/* The table of routes, and their handlers. Each handler replies, waits or starts a job. */
#pragma once

#include "daemon/http/request.h"

#define API "/api/v1"

struct route {
	const char *method;
	const char *path; /* "{id}" stands for one segment */
	void (*handle)(struct request *request);
	enum role role;
	size_t max_body;
	bool has_query;
};

/* Ends with a row whose method is NULL. */
extern const struct route routes[];

/* Given the headers, finds the route and checks the right to use it; if false, it has replied. */
bool router_admit(struct request *request, const char *method);

/* Given the body, calls the handler. */
void router_dispatch(struct request *request);

/* catalog.c */
void get_devices(struct request *request);
void get_examples(struct request *request);
void get_fonts(struct request *request);
void get_message_schema(struct request *request);
void get_test_schema(struct request *request);

/* chains.c */
void get_chain(struct request *request);
void patch_chain(struct request *request);
void get_chain_schema(struct request *request);
void get_sim(struct request *request);
void patch_sim(struct request *request);
void get_trace(struct request *request);

/* configuration.c */
void get_config(struct request *request);
void put_config(struct request *request);
void post_config_check(struct request *request);
void get_config_schema(struct request *request);

/* displays.c */
void get_display(struct request *request);
void patch_display(struct request *request);
void put_message(struct request *request);
void delete_message(struct request *request);
void put_test(struct request *request);
void delete_test(struct request *request);
void get_faults(struct request *request);
void post_pixel_test(struct request *request);

/* events.c */
void get_events(struct request *request);

/* files.c */
void get_file(struct request *request);
void get_openapi(struct request *request);
/* The file of the UI at this path, or NULL. */
const struct asset *find_file(const char *path);

/* frames.c */
void get_frame(struct request *request);
void put_frame(struct request *request);
void delete_frame(struct request *request);

/* monitoring.c */
void get_status(struct request *request);
void get_health(struct request *request);
void get_metrics(struct request *request);

/* tokens.c */
void get_access(struct request *request);
void post_token(struct request *request);
void post_content_token(struct request *request);
void delete_content_token(struct request *request);
