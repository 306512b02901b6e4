// SPDX-License-Identifier: MIT
/* How the sign is doing, for the API and for the service manager. */
#include "daemon/notify.h"
#include "daemon/sign/internal.h"

void sign_notify_status(struct sign *sign)
{
	unsigned int offline = 0, degraded = 0;
	char line[128];

	for (unsigned int i = 0; i < sign->roster.feed_count; i++) {
		struct feed *feed = sign->roster.feeds[i];

		offline += feed_outage(feed) != NULL;
		degraded += !feed_outage(feed) && feed_report(feed)->trouble;
	}
	snprintf(line, sizeof(line), "Chains: %u ok, %u degraded, %u offline",
		 sign->roster.feed_count - offline - degraded, degraded, offline);
	notify_status(sign->roster.feed_count ? line : "No chains are set up yet");
}

static json_t *list_warnings(const struct sign *sign)
{
	const struct warnings *warnings = &sign->config->warnings;
	json_t *list = json_array();

	/* An absent text gives NULL, which is not appended. */
	json_array_append_new(list, json_string(sign->warning));
	json_array_append_new(list, json_string(state_trouble(sign->roster.state)));
	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		json_array_append_new(list, json_string(display_trouble(sign->roster.displays[i])));
	for (size_t i = 0; i < warnings->count; i++)
		json_array_append_new(list, json_sprintf("%s: %s", warnings->items[i].place,
							 warnings->items[i].text));
	return list;
}

json_t *sign_status(struct sign *sign)
{
	json_t *displays = json_array(), *chains = json_array();
	json_int_t uptime_s = (json_int_t)((monotonic_ns() - sign->started_ns) / NS_PER_S);

	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		json_array_append_new(displays, display_status(sign->roster.displays[i]));
	for (unsigned int i = 0; i < sign->roster.feed_count; i++)
		json_array_append_new(chains, feed_status(sign->roster.feeds[i]));
	return json_pack("{s:s, s:s, s:I, s:b, s:s, s:o, s:o, s:o, s:o, s:o}", "version",
			 PACKAGE_VERSION, "name", sign->config->name, "uptime_s", uptime_s,
			 "simulated", sign->options.simulate, "config_etag", sign->config->etag,
			 "warnings", list_warnings(sign), "output", output_status(&sign->output),
			 "displays", displays, "chains", chains, "inputs", net_status(sign->net));
}

int sign_check_health(struct sign *sign, struct error *error)
{
	if (!output_is_advancing(&sign->output))
		return fail(error, -EIO, "the output thread has stopped");
	for (unsigned int i = 0; i < sign->roster.feed_count; i++) {
		if (feed_outage(sign->roster.feeds[i]))
			return fail(error, -ENODEV, "chain %s is offline",
				    feed_id(sign->roster.feeds[i]));
	}
	return 0;
}
