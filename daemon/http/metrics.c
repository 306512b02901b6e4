// SPDX-License-Identifier: MIT
#include "daemon/http/metrics.h"

#include "lib/util.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* A name that ends in _total is a counter, and a key that ends in _ms or _ma is scaled. */
struct metric {
	const char *name;
	const char *key; /* in the status; a dot leads into an object */
	const char *help;
	/* For a text: each value gets a series with this label, which is 1 for the present one. */
	const char *label;
	const char *const *values;
};

static const char *const source_kinds[] = { "none", "sacn",    "artnet", "ddp",
					    "http", "message", "test",	 NULL };
static const char *const chain_states[] = { "ok", "degraded", "offline", NULL };

#define METRIC(metric, field, words) .name = (metric), .key = (field), .help = (words)

static const struct metric sign_metrics[] = {
	{ METRIC("uptime_seconds", "uptime_s", "Time since the daemon started.") },
	{ METRIC("simulated", "simulated", "1 if chip models stand in for the buses.") },
	{ METRIC("warnings", "warnings", "Warnings in the status.") },
	{ METRIC("output_realtime", "output.realtime",
		 "1 if the output thread has realtime priority.") },
	{ 0 },
};

static const struct metric display_metrics[] = {
	{ METRIC("frames_total", "frames", "Frames that the display has shown.") },
	{ METRIC("source", "source.kind", "1 for the kind of source that is showing."),
	  .label = "kind", .values = source_kinds },
	{ METRIC("brightness_ratio", "effective_brightness", "Brightness in effect.") },
	{ METRIC("blank", "blank", "1 if the display is blanked.") },
	{ METRIC("estimated_current_amperes", "estimated_current_ma", "Estimated LED current.") },
	{ METRIC("power_limited", "power_limited", "1 if the power budget dims the picture.") },
	{ METRIC("open_leds", "open_leds", "Open LEDs that the last pixel test found.") },
	{ 0 },
};

static const struct metric chain_metrics[] = {
	{ METRIC("state", "state", "1 for the state that the chain is in."), .label = "state",
	  .values = chain_states },
	{ METRIC("frames_total", "frames", "New pictures that reached the chips.") },
	{ METRIC("refreshes_total", "refreshes", "Passes over all rows or chips.") },
	{ METRIC("bus_errors_total", "bus_errors", "Failed transfers.") },
	{ METRIC("late_slots_total", "late_slots", "Row slots that a stall made late.") },
	{ METRIC("chip_resets_total", "chip_resets", "Chips that were found reset.") },
	{ METRIC("longest_stall_seconds", "longest_stall_ms", "Longest stall of the output.") },
	{ METRIC("max_refresh_gap_seconds", "max_refresh_gap_ms",
		 "Longest time between two refreshes.") },
	{ METRIC("gck_hertz", "gck_hz", "Measured rate of the grey-scale clock.") },
	{ 0 },
};

static const struct metric input_metrics[] = {
	{ METRIC("packets_total", "packets", "Packets received.") },
	{ METRIC("frames_total", "frames", "Whole frames put together.") },
	{ METRIC("bad_packets_total", "bad_packets", "Malformed packets.") },
	{ METRIC("denied_packets_total", "denied_packets",
		 "Packets from outside the allow-list.") },
	{ METRIC("refused_packets_total", "refused_packets",
		 "Packets past the limit on sources.") },
	{ METRIC("lost_packets_total", "lost_packets", "Gaps in the senders' sequence numbers.") },
	{ METRIC("late_packets_total", "late_packets", "Packets that came out of order.") },
	{ METRIC("kernel_drops_total", "kernel_drops",
		 "Packets dropped for want of socket buffer.") },
	{ METRIC("source_timeouts_total", "source_timeouts", "Senders that fell silent.") },
	{ METRIC("unused_universes", "unused_universes", "Universes heard that no display uses.") },
	{ 0 },
};

static const struct family {
	const char *prefix;
	const char *key; /* of a list of objects with ids, or of an object; NULL for the top */
	const char *label;
	const struct metric *metrics;
} families[] = {
	{ "ledsignd_", NULL, NULL, sign_metrics },
	{ "ledsignd_display_", "displays", "display", display_metrics },
	{ "ledsignd_chain_", "chains", "chain", chain_metrics },
	{ "ledsignd_input_", "inputs", "protocol", input_metrics },
};

static bool ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

static const json_t *look_up(const json_t *object, const char *key)
{
	const char *dot = strchr(key, '.');

	if (dot)
		return json_object_get(json_object_getn(object, key, dot - key), dot + 1);
	return json_object_get(object, key);
}

static void print_label(FILE *stream, const char *label, const char *text)
{
	fprintf(stream, "%s=\"", label);
	for (; text && *text; text++) {
		if (strchr("\\\"\n", *text))
			fputc('\\', stream);
		fputc(*text == '\n' ? 'n' : *text, stream);
	}
	fputc('"', stream);
}

static void print_sample(FILE *stream, const struct family *family, const struct metric *metric,
			 const char *id, const char *choice, double number)
{
	fprintf(stream, "%s%s", family->prefix, metric->name);
	if (family->label) {
		fputc('{', stream);
		print_label(stream, family->label, id);
		if (choice) {
			fputc(',', stream);
			print_label(stream, metric->label, choice);
		}
		fputc('}', stream);
	}
	fprintf(stream, " %.15g\n", number);
}

static void print_item(FILE *stream, const struct family *family, const struct metric *metric,
		       const char *id, const json_t *item)
{
	const json_t *value = look_up(item, metric->key);
	bool thousandths = ends_with(metric->key, "_ms") || ends_with(metric->key, "_ma");

	if (json_is_number(value))
		print_sample(stream, family, metric, id, NULL,
			     json_number_value(value) / (thousandths ? 1000 : 1));
	else if (json_is_boolean(value))
		print_sample(stream, family, metric, id, NULL, json_is_true(value));
	else if (json_is_array(value))
		print_sample(stream, family, metric, id, NULL, json_array_size(value));
	for (size_t i = 0; json_is_string(value) && metric->values && metric->values[i]; i++)
		print_sample(stream, family, metric, id, metric->values[i],
			     strcmp(json_string_value(value), metric->values[i]) == 0);
}

static void print_metric(FILE *stream, const struct family *family, const struct metric *metric,
			 json_t *status)
{
	json_t *items = json_object_get(status, family->key), *item;
	const char *key;
	size_t i;

	fprintf(stream, "# HELP %s%s %s\n", family->prefix, metric->name, metric->help);
	fprintf(stream, "# TYPE %s%s %s\n", family->prefix, metric->name,
		ends_with(metric->name, "_total") ? "counter" : "gauge");
	if (!family->key)
		print_item(stream, family, metric, NULL, status);
	json_array_foreach(items, i, item)
		print_item(stream, family, metric, json_string_value(json_object_get(item, "id")),
			   item);
	json_object_foreach(items, key, item)
		print_item(stream, family, metric, key, item);
}

static void print_info(FILE *stream, const json_t *status)
{
	fputs("# HELP ledsignd_info The daemon's version and the sign's name.\n"
	      "# TYPE ledsignd_info gauge\n"
	      "ledsignd_info{",
	      stream);
	print_label(stream, "version", json_string_value(json_object_get(status, "version")));
	fputc(',', stream);
	print_label(stream, "name", json_string_value(json_object_get(status, "name")));
	fputs("} 1\n", stream);
}

char *metrics_format(json_t *status, size_t *size)
{
	char *text = NULL;
	FILE *stream = open_memstream(&text, size);
	bool failed;

	if (!stream)
		return NULL;
	print_info(stream, status);
	for (size_t i = 0; i < ARRAY_SIZE(families); i++) {
		for (const struct metric *metric = families[i].metrics; metric->name; metric++)
			print_metric(stream, &families[i], metric, status);
	}
	failed = ferror(stream);
	if (fclose(stream) == 0 && !failed)
		return text;
	free(text);
	return NULL;
}
