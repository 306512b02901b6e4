// SPDX-License-Identifier: MIT
/* Requests whose work is too slow for the event loop. */
#include "daemon/http/server.h"

static void start_next(struct http *http, enum lane lane);

static void run(uv_work_t *work)
{
	struct request *request = work->data;

	request->job->run(request);
}

static void finish(uv_work_t *work, int status)
{
	struct request *request = work->data;
	const struct job *job = request->job;

	request->job = NULL;
	request->http->lane_busy[job->lane] = false;
	start_next(request->http, job->lane);
	if (request->connection && !request->status) {
		job->finish(request);
		if (!request->status)
			return;
	}
	request_resume(request);
}

static void start_next(struct http *http, enum lane lane)
{
	struct request *request;

	if (http->lane_busy[lane])
		return;
	TAILQ_FOREACH(request, &http->suspended, link) {
		if (request->job && request->job->lane == lane) {
			http->lane_busy[lane] = true;
			request->work.data = request;
			uv_queue_work(http->loop, &request->work, run, finish);
			return;
		}
	}
}

void request_start_job(struct request *request, const struct job *job)
{
	if (!request_wait(request))
		return;
	request->job = job;
	start_next(request->http, job->lane);
}
