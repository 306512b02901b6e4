// SPDX-License-Identifier: MIT
/* /chains/{id} and all under it */
#include "daemon/http/reply.h"
#include "daemon/http/router.h"
#include "lib/chip/driver.h"
#include "lib/sim/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Enough to tell the levels of 16 bits apart. */
#define LIGHT_STEPS 1e7

void get_chain(struct request *request)
{
	reply_json(request, feed_status(request->feed));
}

void patch_chain(struct request *request)
{
	json_t *body = request_json(request);
	struct error error;
	int code;

	if (!body)
		return;
	code = feed_patch(request->feed, body, &error);
	json_decref(body);
	if (code < 0)
		reply_error(request, code, &error);
	else
		get_chain(request);
}

void get_chain_schema(struct request *request)
{
	reply_json(request, settings_schema(feed_config(request->feed)->part->driver->controls));
}

/* The two kinds of simulated fault, each a list of numbers. */
static const struct fault {
	const char *key, *noun;
	bool per_chip;
	bool (*get)(const struct sim *sim, size_t number);
	void (*set)(struct sim *sim, size_t number, bool broken);
} faults[] = {
	{ "open_leds", "LEDs", false, sim_is_open_led, sim_set_open_led },
	{ "unplugged", "chips", true, sim_is_unplugged, sim_set_unplugged },
};

static size_t fault_range(const struct fault *fault, const struct feed *feed)
{
	const struct chain_config *config = feed_config(feed);

	return fault->per_chip ? (size_t)config->lanes * config->chips : chain_config_leds(config);
}

static json_t *describe_faults(struct feed *feed)
{
	json_t *object = json_object();

	for (const struct fault *fault = faults; fault < faults + ARRAY_SIZE(faults); fault++) {
		size_t range = fault_range(fault, feed);
		json_t *numbers = json_array();

		for (size_t i = 0; i < range; i++) {
			if (fault->get(feed_sim(feed), i))
				json_array_append_new(numbers, json_integer(i));
		}
		json_object_set_new(object, fault->key, numbers);
	}
	return object;
}

static bool expect_sim(struct request *request)
{
	if (!feed_sim(request->feed))
		reply_problem(request, 409,
			      "chain \"%s\" is on a real bus; start ledsignd with --simulate",
			      request->id);
	return !request->status;
}

struct sim_snapshot {
	json_t *object;
	size_t leds;
	float light[];
};

static void release_snapshot(void *data)
{
	json_decref(((struct sim_snapshot *)data)->object);
}

static void reply_snapshot(struct request *request)
{
	struct sim_snapshot *snapshot = request->data;
	json_t *light = json_array();

	for (size_t i = 0; i < snapshot->leds; i++)
		json_array_append_new(
			light, json_real(round(snapshot->light[i] * LIGHT_STEPS) / LIGHT_STEPS));
	json_object_set_new(snapshot->object, "light", light);
	reply_json(request, snapshot->object);
	snapshot->object = NULL;
}

void get_sim(struct request *request)
{
	static const struct job job = { LANE_REPORTS, reply_snapshot, NULL };
	size_t leds = chain_config_leds(feed_config(request->feed));
	struct sim_snapshot *snapshot;
	const struct sim_view *view;

	if (!expect_sim(request))
		return;
	snapshot =
		request_attach(request, sizeof(*snapshot) + leds * sizeof(float), release_snapshot);
	if (!snapshot)
		return;
	view = sim_view(feed_sim(request->feed));
	snapshot->leds = leds;
	memcpy(snapshot->light, view->light, leds * sizeof(float));
	snapshot->object = json_pack("{s:I, s:s?, s:I}", "violations", (json_int_t)view->violations,
				     "last_violation", view->last_violation, "watchdog_trips",
				     (json_int_t)view->watchdog_trips);
	json_object_update_new(snapshot->object, describe_faults(request->feed));
	request_start_job(request, &job);
}

static int check_fault(const struct feed *feed, const char *key, const json_t *numbers,
		       struct error *error)
{
	const struct fault *fault = faults;
	const json_t *number;
	size_t i;

	while (strcmp(fault->key, key) != 0) {
		if (++fault == faults + ARRAY_SIZE(faults))
			return fail_at(error, -EINVAL, key,
				       "unknown key; use \"open_leds\" or \"unplugged\"");
	}
	if (!json_is_array(numbers))
		return fail_at(error, -EINVAL, key, "must be a list of numbers, such as [3] or []");
	json_array_foreach(numbers, i, number) {
		json_int_t value = json_integer_value(number), range = fault_range(fault, feed);

		if (json_is_integer(number) && value >= 0 && value < range)
			continue;
		error_format(error, "", "is out of range; this chain's %s are 0 to %lld",
			     fault->noun, range - 1);
		error_within(error, "%s[%zu]", key, i);
		return -EINVAL;
	}
	return 0;
}

/* Touches only what changes, so that a fault which stays is not mended for a moment. */
static void apply_fault(struct feed *feed, const struct fault *fault, const json_t *numbers,
			bool *broken)
{
	size_t range = fault_range(fault, feed), i;
	const json_t *number;

	memset(broken, 0, range);
	json_array_foreach(numbers, i, number)
		broken[json_integer_value(number)] = true;
	for (i = 0; i < range; i++) {
		if (fault->get(feed_sim(feed), i) != broken[i])
			fault->set(feed_sim(feed), i, broken[i]);
	}
}

static int apply_faults(struct feed *feed, json_t *body, bool *scratch, struct error *error)
{
	const char *key;
	json_t *numbers;

	json_object_foreach(body, key, numbers) {
		if (check_fault(feed, key, numbers, error) < 0)
			return -EINVAL;
	}
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		numbers = json_object_get(body, faults[i].key);
		if (numbers)
			apply_fault(feed, &faults[i], numbers, scratch);
	}
	return 0;
}

void patch_sim(struct request *request)
{
	bool *scratch =
		request_attach(request, chain_config_leds(feed_config(request->feed)), NULL);
	json_t *body = scratch && expect_sim(request) ? request_json(request) : NULL;
	struct error error;

	if (!body)
		return;
	if (apply_faults(request->feed, body, scratch, &error) < 0)
		reply_fault(request, 400, &error);
	else
		reply_json(request, describe_faults(request->feed));
	json_decref(body);
}

struct trace_order {
	struct chain_config config;
	union chain_controls controls;
	double brightness;
	uint16_t levels[];
};

static void reply_trace(struct request *request)
{
	const struct trace_order *order = request->data;
	const struct chain_picture picture = {
		.levels = order->levels,
		.brightness = order->brightness,
		.controls = &order->controls,
	};
	char disposition[sizeof(request->id) + 32];
	size_t length;
	char *text;
	int code = trace_make(&order->config, &picture, &text, &length);

	if (code < 0) {
		reply_problem(request, 500, "cannot make the trace: %s", uv_strerror(code));
		return;
	}
	reply_bytes(request, "text/plain; charset=utf-8", text, length);
	snprintf(disposition, sizeof(disposition), "attachment; filename=\"%s.vcd\"", request->id);
	reply_header(request, "Content-Disposition", disposition);
}

void get_trace(struct request *request)
{
	static const struct job job = { LANE_REPORTS, reply_trace, NULL };
	const struct chain_config *config = feed_config(request->feed);
	struct chain_picture picture = feed_picture(request->feed);
	size_t size = chain_config_leds(config) * sizeof(uint16_t);
	struct trace_order *order = request_attach(request, sizeof(*order) + size, NULL);

	if (!order)
		return;
	order->config = *config;
	order->controls = *picture.controls;
	order->brightness = picture.brightness;
	memcpy(order->levels, picture.levels, size);
	request_start_job(request, &job);
}
