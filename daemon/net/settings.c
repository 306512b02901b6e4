// SPDX-License-Identifier: MIT
#include "daemon/net/settings.h"

#include "daemon/config/config.h"
#include "daemon/net/address.h"

#include <stdio.h>

#define FIELD(field) SETTING_FIELD(struct protocol_config, field)

/* Rows that several tables have. */
#define PORT_SETTING(standard)                                                                \
	"port", "UDP port", "The port that senders send to.", SETTING_UINT, SETTING_ADVANCED, \
		FIELD(port), .min = 1, .max = 65535, .fallback = (standard)

#define LISTEN_SETTING                                                                   \
	"listen", "Address",                                                             \
		"The one address of this machine to receive on; empty for all of them.", \
		SETTING_TEXT, SETTING_ADVANCED, FIELD(listen)

#define TIMEOUT_SETTING(standard)                                                              \
	"timeout_ms", "Timeout (ms)", "A sender that is silent for this long is lost.",        \
		SETTING_UINT, SETTING_ADVANCED, FIELD(timeout_ms), .min = 100, .max = 3600000, \
								   .fallback = (standard)

#define PRIORITY_SETTING                                                                         \
	"priority", "Priority", "The rank of this protocol's frames among a display's sources.", \
		SETTING_UINT, FIELD(priority), .max = DMX_PRIORITY_MAX, .fallback = 100

#define MERGE_SETTING                                                                                  \
	"merge", "Equal senders",                                                                      \
		"At equal priority, each slot takes the highest value, or the first sender keeps it.", \
		SETTING_CHOICE, FIELD(merge), .choices = merge_names

#define START_SETTING                                                                             \
	"start", "First slot", "The slot of the first universe that holds the first channel.",    \
		SETTING_UINT, SETTING_FIELD(struct dmx_patch, start), .min = 1, .max = DMX_SLOTS, \
								      .fallback = 1

#define SLOTS_SETTING                                                                                     \
	"slots", "Slots per universe",                                                                    \
		"The last slot used in each universe: 510 holds 170 RGB pixels, and 512 holds 128 RGBW.", \
		SETTING_UINT, SETTING_FIELD(struct dmx_patch, slots), .min = 1, .max = DMX_SLOTS,         \
								      .fallback = 510

static const char *const merge_names[] = { "highest", "first", NULL };
static const char *const sync_names[] = { "fallback", "strict", "off", NULL };

const struct setting sacn_settings[] = {
	{ PORT_SETTING(5568) },
	{ LISTEN_SETTING },
	{ "interface", "Network interface",
	  "The link that joins multicast groups, such as eth0; empty for every link.", SETTING_TEXT,
	  FIELD(interface) },
	{ TIMEOUT_SETTING(2500) },
	{ MERGE_SETTING },
	{ "per_address_priority", "Per-address priority",
	  "Lets packets with start code 0xDD give each slot its own priority.", SETTING_BOOL,
	  SETTING_ADVANCED, FIELD(per_address_priority), .fallback = true },
	{ "max_sources", "Senders per universe",
	  "Beyond this many, a sender gets in only by a higher priority than the lowest.",
	  SETTING_UINT, SETTING_ADVANCED, FIELD(max_sources), .min = 1, .max = SOURCES_MAX,
	  .fallback = 8 },
	{ "sampling_ms", "Sampling period (ms)",
	  "A new stream shows only after this long, so that every sender is heard first.",
	  SETTING_UINT, SETTING_ADVANCED, FIELD(sampling_ms), .max = 10000 },
	{ "sync", "Synchronization",
	  "When sync packets stop, fallback runs on and strict freezes unless the data has the force flag; off ignores them.",
	  SETTING_CHOICE, SETTING_ADVANCED, FIELD(sync), .choices = sync_names },
	{ "sync_universe", "Sync universe",
	  "The sync address of data that names none, as xLights sends it; 0 for none.",
	  SETTING_UINT, SETTING_ADVANCED, FIELD(sync_universe), .max = SACN_UNIVERSE_MAX },
	{ 0 },
};

const struct setting artnet_settings[] = {
	{ PORT_SETTING(6454) }, { LISTEN_SETTING }, { TIMEOUT_SETTING(10000) },
	{ PRIORITY_SETTING },	{ MERGE_SETTING },  { 0 },
};

const struct setting ddp_settings[] = {
	{ PORT_SETTING(4048) },
	{ LISTEN_SETTING },
	{ TIMEOUT_SETTING(2500) },
	{ PRIORITY_SETTING },
	{ 0 },
};

const struct setting input_settings[] = {
	{ "frame_deadline_ms", "Frame deadline (ms)",
	  "A frame that lacks some of its packets shows once no more have come for this long.",
	  SETTING_UINT, SETTING_ADVANCED, SETTING_FIELD(struct input_config, frame_deadline_ms),
	  .min = 1, .max = 1000, .fallback = 10 },
	{ "allow", "Allowed senders",
	  "Addresses or ranges, such as 10.0.0.0/24, that may stream; empty for all.", SETTING_TEXT,
	  SETTING_ARRAY(struct input_config, allow, allow_count) },
	{ 0 },
};

const struct setting sacn_patch_settings[] = {
	{ "universe", "First universe", "The universe that holds the first channel.", SETTING_UINT,
	  SETTING_FIELD(struct dmx_patch, universe), .min = 1, .max = SACN_UNIVERSE_MAX,
	  .fallback = 1 },
	{ START_SETTING },
	{ SLOTS_SETTING },
	{ 0 },
};

const struct setting artnet_patch_settings[] = {
	{ "universe", "First universe",
	  "The port-address that holds the first channel: net x 256 + sub-net x 16 + universe.",
	  SETTING_UINT, SETTING_FIELD(struct dmx_patch, universe), .max = ARTNET_UNIVERSE_MAX },
	{ START_SETTING },
	{ SLOTS_SETTING },
	{ 0 },
};

const struct setting ddp_patch_settings[] = {
	{ "offset", "Offset",
	  "The byte of the sender's frame, counted from 0, that holds the first channel.",
	  SETTING_UINT, SETTING_FIELD(struct ddp_patch, offset), .max = INT32_MAX },
	{ 0 },
};

struct patch net_patch(const struct display_config *display, const struct dmx_patch *patch)
{
	return (struct patch){ patch->universe, patch->start, patch->slots,
			       shape_channels(display_config_shape(display)) };
}

static int check_listen(const struct protocol_config *config, const char *place, bool ipv6,
			struct error *error)
{
	struct in6_addr address;

	if (!config->listen[0])
		return 0;
	if (!address_parse(config->listen, &address) || address_is_multicast(&address))
		return fail_at(
			error, -EINVAL, place,
			"\"%s\" is not an address to listen on; give one of this machine's, such as 192.168.1.20, with no port",
			config->listen);
	if (!ipv6 && address_family(&address) == AF_INET6)
		return fail_at(error, -EINVAL, place, "Art-Net has no IPv6; give an IPv4 address");
	return 0;
}

static int check_allow(const struct input_config *config, struct error *error)
{
	for (unsigned int i = 0; i < config->allow_count; i++) {
		struct address_range range;

		if (address_parse_range(config->allow[i], &range))
			continue;
		error_format(
			error, "",
			"\"%s\" is not an address or a range; write it like 10.0.0.7, 10.0.0.0/24 or fd00::/8",
			config->allow[i]);
		error_within(error, "input.allow[%u]", i);
		return -EINVAL;
	}
	return 0;
}

/* Adds the patch's universes to *total. */
static int check_patch(const struct display_config *display, const struct dmx_patch *given,
		       unsigned int highest, size_t *total, struct error *error)
{
	struct patch patch = net_patch(display, given);
	size_t count;

	if (patch.start > patch.slots)
		return fail_at(
			error, -EINVAL, "start",
			"slot %u is past the last slot in use, %u; lower \"start\" or raise \"slots\"",
			patch.start, patch.slots);
	count = patch_universes(&patch);
	*total += count;
	if (*total > UNIVERSES_MAX)
		return fail_at(
			error, -EINVAL, "slots",
			"the displays need %zu universes, and the limit is %u; raise \"slots\" or use DDP",
			*total, UNIVERSES_MAX);
	if (patch.universe + count - 1 > highest)
		return fail_at(
			error, -EINVAL, "universe",
			"the display's %zu universes would end at %zu, and the highest is %u; start at %zu or lower",
			count, patch.universe + count - 1, highest, highest + 1 - count);
	return 0;
}

static void warn_of_split_pixels(const struct display_config *display,
				 const struct dmx_patch *given, const char *place,
				 struct warnings *warnings)
{
	struct patch patch = net_patch(display, given);

	/* 512 slots split RGB pixels too, but some senders do just that. */
	if (display->color == DISPLAY_RGBW && patch.slots % 4 && patch_universes(&patch) > 1)
		warn_at(warnings, place,
			"%u slots split RGBW pixels between universes; most senders need \"slots\": 512",
			patch.slots);
}

static int check_patches(const struct config *config, bool artnet, struct warnings *warnings,
			 struct error *error)
{
	size_t total = 0;

	for (unsigned int i = 0; i < config->display_count; i++) {
		const struct display_config *display = &config->displays[i];
		const struct dmx_patch *patch = artnet ? &display->artnet : &display->sacn;
		char place[32];

		if (!patch->given)
			continue;
		snprintf(place, sizeof(place), "displays[%u].%s", i, artnet ? "artnet" : "sacn");
		if (check_patch(display, patch, artnet ? ARTNET_UNIVERSE_MAX : SACN_UNIVERSE_MAX,
				&total, error)) {
			error_within(error, "%s", place);
			return -EINVAL;
		}
		warn_of_split_pixels(display, patch, place, warnings);
	}
	return 0;
}

int net_check_config(const struct config *config, struct warnings *warnings, struct error *error)
{
	if (check_listen(&config->sacn, "sacn.listen", true, error) ||
	    check_listen(&config->artnet, "artnet.listen", false, error) ||
	    check_listen(&config->ddp, "ddp.listen", true, error) ||
	    check_allow(&config->input, error) || check_patches(config, false, warnings, error) ||
	    check_patches(config, true, warnings, error))
		return -EINVAL;
	return 0;
}

static json_t *describe_universes(const struct display_config *display,
				  const struct dmx_patch *given)
{
	struct patch patch = net_patch(display, given);
	json_t *list = json_array();

	for (unsigned int i = 0; i < patch_universes(&patch); i++) {
		struct span span = patch_span(&patch, i);

		json_array_append_new(list, json_pack("{si si si}", "universe", patch.universe + i,
						      "first_slot", span.slot + 1, "last_slot",
						      span.slot + span.count));
	}
	return list;
}

json_t *net_describe_patch(const struct display_config *display)
{
	json_int_t channels = shape_channels(display_config_shape(display));
	json_t *object = json_object();

	if (display->sacn.given)
		json_object_set_new(object, "sacn", describe_universes(display, &display->sacn));
	if (display->artnet.given)
		json_object_set_new(object, "artnet",
				    describe_universes(display, &display->artnet));
	if (display->ddp.given)
		json_object_set_new(
			object, "ddp",
			json_pack("{si sI}", "offset", display->ddp.offset, "length", channels));
	return object;
}
