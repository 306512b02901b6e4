// SPDX-License-Identifier: MIT
/* /config and all under it */
#include "daemon/http/reply.h"
#include "daemon/http/router.h"
#include "daemon/log.h"

#include <stdlib.h>
#include <string.h>

struct proposal {
	struct config *config; /* until the sign takes it */
	char *report;	       /* as JSON */
};

void get_config(struct request *request)
{
	const struct config *config = sign_config(request->sign);
	char *text = config_text(config);

	reply_bytes(request, "application/json", text, text ? strlen(text) : 0);
	reply_header(request, "ETag", config->etag);
}

void get_config_schema(struct request *request)
{
	reply_json(request, config_schema());
}

static void release_proposal(void *data)
{
	struct proposal *proposal = data;

	if (proposal->config)
		config_free(proposal->config);
	free(proposal->report);
}

/* The document goes in as its saved text, which alone keeps every digit of every number. */
static char *format_report(const struct config *config)
{
	char *report = reply_format_json(config_report(config)), *document = config_text(config);
	char *text;

	if (!report || !document ||
	    asprintf(&text, "%.*s,\"config\":%s}\n", (int)strlen(report) - 1, report, document) < 0)
		text = NULL;
	free(document);
	free(report);
	return text;
}

static void parse(struct request *request)
{
	struct proposal *proposal = request->data;
	struct config *config;
	struct error error;
	int code = config_parse(request->body, request->size, &config, &error);

	if (code < 0) {
		reply_error(request, code, &error);
		return;
	}
	proposal->config = config;
	proposal->report = format_report(config);
	if (!proposal->report)
		reply_no_memory(request);
}

static void propose(struct request *request, const struct job *job)
{
	if (request_expect_json(request) &&
	    request_attach(request, sizeof(struct proposal), release_proposal))
		request_start_job(request, job);
}

static bool expect_allowed(struct request *request)
{
	const struct proposal *proposal = request->data;
	struct error error;

	if (config_check_remote(proposal->config, sign_config(request->sign), &error) < 0)
		reply_fault(request, 422, &error);
	return !request->status;
}

/* A proxy that compresses makes the tag weak, and a shell drops its quotes; both still match. */
static bool expect_current(struct request *request)
{
	const char *wanted = request_header(request, "If-Match");
	const char *etag = sign_config(request->sign)->etag;

	if (!wanted || strcmp(wanted, "*") == 0 || strstr(wanted, etag) ||
	    (strlen(wanted) == strlen(etag) - 2 && strncmp(wanted, etag + 1, strlen(wanted)) == 0))
		return true;
	reply_problem(request, 412,
		      "the configuration has changed since the ETag in If-Match; get it again");
	return false;
}

static void reply_report(struct request *request)
{
	struct proposal *proposal = request->data;

	reply_bytes(request, "application/json", proposal->report, strlen(proposal->report));
	proposal->report = NULL;
}

static void finish_check(struct request *request)
{
	if (expect_allowed(request))
		reply_report(request);
}

void post_config_check(struct request *request)
{
	static const struct job job = { LANE_SETTINGS, parse, finish_check };

	propose(request, &job);
}

/* code is as for sign_replaced_fn. */
static void refuse(struct request *request, int code, const struct error *error)
{
	log_error("a new configuration was refused: %s", error->text);
	if (code == -ENODEV)
		reply_fault(request, 422, error);
	else
		reply_fault(request, code == -ENOSPC || code == -EDQUOT ? 507 : 500, error);
}

static void on_replaced(void *context, int code, const struct error *error)
{
	struct request *request = context;

	if (code < 0) {
		refuse(request, code, error);
	} else if (request->connection) {
		reply_report(request);
		reply_header(request, "ETag", sign_config(request->sign)->etag);
	}
	request_resume(request);
}

/* One that cannot be saved is better not run at all, since going back can cost a blink. */
static void parse_and_try_disk(struct request *request)
{
	const char *path = sign_options(request->sign)->config_path;
	const struct proposal *proposal = request->data;
	struct error error;
	int code;

	parse(request);
	code = path && !request->status ? config_try_save(proposal->config, path, &error) : 0;
	if (code < 0)
		refuse(request, code, &error);
}

static void replace(struct request *request)
{
	struct proposal *proposal = request->data;
	struct config *config = proposal->config;

	if (!expect_current(request) || !expect_allowed(request))
		return;
	proposal->config = NULL;
	if (sign_replace_config(request->sign, config, on_replaced, request) < 0)
		reply_problem(request, 409, "another configuration is being saved; try again");
}

void put_config(struct request *request)
{
	static const struct job job = { LANE_SETTINGS, parse_and_try_disk, replace };

	if (expect_current(request))
		propose(request, &job);
}
