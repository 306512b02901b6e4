// SPDX-License-Identifier: MIT
/* /displays/{id} and all under it but the frame */
#include "daemon/http/reply.h"
#include "daemon/http/router.h"

#define PIXEL_TEST_POLL_MS 20
#define PIXEL_TEST_TIMEOUT_MS 60000

typedef int change_fn(struct display *display, json_t *body, struct error *error);

/* Replies with no content, or with the fault. */
static bool change(struct request *request, change_fn *apply)
{
	json_t *body = request_json(request);
	struct error error;
	int code;

	if (!body)
		return false;
	code = apply(request->display, body, &error);
	json_decref(body);
	if (code < 0)
		reply_error(request, code, &error);
	else
		reply_no_content(request);
	return code == 0;
}

void get_display(struct request *request)
{
	reply_json(request, display_status(request->display));
}

void patch_display(struct request *request)
{
	if (change(request, display_patch))
		get_display(request);
}

void put_message(struct request *request)
{
	change(request, display_put_message);
}

void delete_message(struct request *request)
{
	display_withdraw(request->display, SOURCE_MESSAGE);
	reply_no_content(request);
}

void put_test(struct request *request)
{
	change(request, display_put_test);
}

void delete_test(struct request *request)
{
	display_withdraw(request->display, SOURCE_TEST);
	reply_no_content(request);
}

void get_faults(struct request *request)
{
	reply_json(request, display_faults(request->display));
}

struct pixel_test_wait {
	uv_timer_t timer;
	uint64_t deadline_ms;
};

/* Returns whether the wait is over, and has then replied. */
static bool check_pixel_test(struct request *request)
{
	const struct pixel_test_wait *wait = request->data;
	struct display *display = sign_display(request->sign, request->id);
	struct error error;
	int code = display ? display_pixel_test_result(display, &error) :
			     fail(&error, -ENODEV, "the display was removed during the test");

	if (code == -EINPROGRESS && uv_now(wait->timer.loop) < wait->deadline_ms)
		return false;
	if (code == -EINPROGRESS)
		reply_problem(request, 504, "the test is still running; ask for the faults later");
	else if (code < 0)
		reply_fault(request, 409, &error);
	else
		reply_json(request, display_faults(display));
	return true;
}

static void on_poll_closed(uv_handle_t *timer)
{
	request_resume(timer->data);
}

static void on_poll(uv_timer_t *timer)
{
	struct request *request = timer->data;

	if (!request->connection || check_pixel_test(request))
		uv_close((uv_handle_t *)timer, on_poll_closed);
}

void post_pixel_test(struct request *request)
{
	struct pixel_test_wait *wait = request_attach(request, sizeof(*wait), NULL);
	struct error error;
	int code;

	if (!wait)
		return;
	code = display_start_pixel_test(request->display, &error);
	if (code < 0) {
		reply_error(request, code, &error);
		return;
	}
	if (!request_wait(request))
		return;
	uv_timer_init(sign_loop(request->sign), &wait->timer);
	wait->timer.data = request;
	wait->deadline_ms = uv_now(wait->timer.loop) + PIXEL_TEST_TIMEOUT_MS;
	uv_timer_start(&wait->timer, on_poll, PIXEL_TEST_POLL_MS, PIXEL_TEST_POLL_MS);
}
