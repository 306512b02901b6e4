// SPDX-License-Identifier: MIT
/* /status, /healthz and /metrics */
#include "daemon/http/metrics.h"
#include "daemon/http/reply.h"
#include "daemon/http/router.h"

void get_status(struct request *request)
{
	reply_json(request, sign_status(request->sign));
}

void get_health(struct request *request)
{
	struct error error;

	if (sign_check_health(request->sign, &error) == 0)
		reply_json(request, json_pack("{s:s}", "status", "ok"));
	else if (request->role == ROLE_NONE)
		reply_problem(request, 503, "the sign is not working; send a token to learn why");
	else
		reply_fault(request, 503, &error);
}

void get_metrics(struct request *request)
{
	json_t *status = sign_status(request->sign);
	size_t size = 0;
	char *text = status ? metrics_format(status, &size) : NULL;

	json_decref(status);
	reply_bytes(request, "text/plain; version=0.0.4; charset=utf-8", text, size);
}
