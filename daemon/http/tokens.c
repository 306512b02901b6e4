// SPDX-License-Identifier: MIT
/* /access, /token and /content-token */
#include "daemon/http/events.h"
#include "daemon/http/reply.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/log.h"

#include <string.h>

struct token_change {
	enum role role;
	bool removes;
	char folder[PATH_MAX];
	char token[TOKEN_SIZE];
};

void get_access(struct request *request)
{
	reply_json(request,
		   json_pack("{s:s, s:b}", "role",
			     request->role == ROLE_ADMIN ? "admin" : "content", "content_token",
			     request->http->access.tokens[ROLE_CONTENT][0] != 0));
}

static void change_file(struct request *request)
{
	struct token_change *change = request->data;
	struct error error;
	int code = change->removes ?
			   token_remove(change->folder, change->role, &error) :
			   token_create(change->folder, change->role, change->token, &error);

	if (code < 0)
		reply_error(request, code, &error);
}

static void adopt(struct request *request)
{
	const struct token_change *change = request->data;

	memcpy(request->http->access.tokens[change->role], change->token, TOKEN_SIZE);
	events_end_streams(request->http->events);
	log_info("the %s token was %s", change->role == ROLE_ADMIN ? "main" : "content",
		 change->removes ? "removed" : "replaced");
	if (change->removes)
		reply_no_content(request);
	else
		reply_json(request, json_pack("{s:s}", "token", change->token));
}

static void change_token(struct request *request, enum role role, bool removes)
{
	static const struct job job = { LANE_SETTINGS, change_file, adopt };
	const struct access *access = &request->http->access;
	struct token_change *change;

	if (!access->folder[0]) {
		reply_problem(request, 409,
			      "there is nowhere to keep a token; start ledsignd with --state-dir");
		return;
	}
	change = request_attach(request, sizeof(*change), NULL);
	if (!change)
		return;
	change->role = role;
	change->removes = removes;
	memcpy(change->folder, access->folder, sizeof(change->folder));
	request_start_job(request, &job);
}

void post_token(struct request *request)
{
	change_token(request, ROLE_ADMIN, false);
}

void post_content_token(struct request *request)
{
	change_token(request, ROLE_CONTENT, false);
}

void delete_content_token(struct request *request)
{
	change_token(request, ROLE_CONTENT, true);
}
