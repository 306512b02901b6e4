// SPDX-License-Identifier: MIT
#include "daemon/sign/state.h"

#include "daemon/file.h"
#include "daemon/json/json.h"
#include "daemon/log.h"

#include <stdlib.h>

#define STATE_VERSION 1
#define STATE_MAX_BYTES (4u << 20)
#define STATE_MAX_ENTRIES 32
/* The steps of a dragged slider share a write: it waits for a pause, though not for ever. */
#define SETTLE_MS 100
#define GATHER_MS 2000

struct state {
	char *path; /* NULL if nothing is kept */
	json_t *displays;
	json_t *written; /* what the file holds, or is being given */
	uv_timer_t timer;
	uint64_t booked_ms, scheduled_ms, changed_ms;
	bool closing;
	struct error trouble;

	/* The pool's, while text is not NULL */
	uv_work_t work;
	char *text;
	int result;
	struct error error;
};

uint64_t state_write_delay_ms(uint64_t *booked_ms, uint64_t now_ms)
{
	uint64_t allowed_ms = now_ms + (uint64_t)STATE_BURST * STATE_INTERVAL_MS;

	*booked_ms = MAX(*booked_ms, now_ms) + STATE_INTERVAL_MS;
	return *booked_ms > allowed_ms ? *booked_ms - allowed_ms : 0;
}

static int read_displays(const char *path, json_t **displays, struct error *error)
{
	json_t *document, *version;
	size_t size;
	char *text;
	int ret = file_read(path, STATE_MAX_BYTES, &text, &size, error);

	if (ret)
		return ret;
	ret = json_read(text, size, &document, error);
	free(text);
	if (ret)
		return ret;
	version = json_object_get(document, "version");
	if (json_integer_value(version) > STATE_VERSION)
		ret = fail(error, -EINVAL, "a later release wrote it");
	else if (!json_is_integer(version) ||
		 !json_is_object(json_object_get(document, "displays")))
		ret = fail(error, -EINVAL, "it lacks \"version\" or \"displays\"");
	else
		*displays = json_incref(json_object_get(document, "displays"));
	json_decref(document);
	return ret;
}

static void load(struct state *state)
{
	char aside[PATH_MAX];
	struct error error;
	int ret = read_displays(state->path, &state->displays, &error);

	if (!ret || ret == -ENOENT)
		return;
	snprintf(aside, sizeof(aside), "%s.unusable", state->path);
	log_warning("starting without the stored messages and brightness: %s: %s; it is kept as %s",
		    state->path, error.text, rename(state->path, aside) ? state->path : aside);
}

struct state *state_open(uv_loop_t *loop, const char *folder)
{
	struct state *state = calloc(1, sizeof(*state));

	if (!state || (folder && asprintf(&state->path, "%s/state.json", folder) < 0)) {
		free(state);
		return NULL;
	}
	if (state->path)
		load(state);
	if (!state->displays)
		state->displays = json_object();
	state->written = json_incref(state->displays);
	uv_timer_init(loop, &state->timer);
	return state;
}

static void on_closed(uv_handle_t *timer)
{
	struct state *state = container_of(timer, struct state, timer);

	json_decref(state->written);
	json_decref(state->displays);
	free(state->path);
	free(state);
}

static bool is_dirty(const struct state *state)
{
	return state->path && !json_equal(state->displays, state->written);
}

static void write_in_pool(uv_work_t *work)
{
	struct state *state = container_of(work, struct state, work);

	state->result =
		file_replace(state->path, state->text, strlen(state->text), 0600, &state->error);
}

static void on_written(uv_work_t *work, int status);

static bool start_write(struct state *state)
{
	json_t *document =
		json_pack("{s:i, s:O}", "version", STATE_VERSION, "displays", state->displays);

	state->text = json_dumps(document, JSON_INDENT(2));
	json_decref(document);
	if (!state->text)
		return false;
	json_decref(state->written);
	state->written = json_incref(state->displays);
	uv_queue_work(state->timer.loop, &state->work, write_in_pool, on_written);
	return true;
}

static void on_timer(uv_timer_t *timer)
{
	struct state *state = container_of(timer, struct state, timer);
	uint64_t now_ms = uv_now(timer->loop), still_ms = now_ms - state->changed_ms;

	if (still_ms < SETTLE_MS && now_ms - state->scheduled_ms < GATHER_MS)
		uv_timer_start(timer, on_timer, SETTLE_MS - still_ms, 0);
	else if (is_dirty(state))
		start_write(state);
}

static void schedule(struct state *state)
{
	if (state->text)
		return;
	if (state->closing) {
		if (!is_dirty(state) || !start_write(state))
			uv_close((uv_handle_t *)&state->timer, on_closed);
	} else if (is_dirty(state) && !uv_is_active((uv_handle_t *)&state->timer)) {
		uint64_t now_ms = uv_now(state->timer.loop);
		uint64_t delay_ms = state_write_delay_ms(&state->booked_ms, now_ms);

		state->scheduled_ms = now_ms;
		uv_timer_start(&state->timer, on_timer, MAX(delay_ms, SETTLE_MS), 0);
	}
}

static void on_written(uv_work_t *work, int status)
{
	struct state *state = container_of(work, struct state, work);

	free(state->text);
	state->text = NULL;
	if (state->result && !state_trouble(state))
		log_error("the message and brightness will not survive a restart: %s",
			  state->error.text);
	state->trouble = state->result ? state->error : (struct error){ 0 };
	if (state->result && !state->closing) {
		json_decref(state->written);
		state->written = NULL;
	}
	schedule(state);
}

void state_close(struct state *state)
{
	if (!state)
		return;
	state->closing = true;
	uv_timer_stop(&state->timer);
	schedule(state);
}

json_t *state_get(const struct state *state, const char *id)
{
	return json_object_get(state->displays, id);
}

void state_set(struct state *state, json_t *displays)
{
	const char *id;
	json_t *entry;
	void *next;

	/* Objects keep their order, so those absent for longest are the ones to go. */
	json_object_foreach(state->displays, id, entry) {
		if (!json_object_get(displays, id) &&
		    json_object_size(displays) < STATE_MAX_ENTRIES)
			json_object_set(displays, id, entry);
	}
	json_object_foreach_safe(displays, next, id, entry) {
		if (!json_object_size(entry))
			json_object_del(displays, id);
	}
	json_decref(state->displays);
	state->displays = displays;
	state->changed_ms = uv_now(state->timer.loop);
	schedule(state);
}

const char *state_trouble(const struct state *state)
{
	return state->trouble.text[0] ? state->trouble.text : NULL;
}
