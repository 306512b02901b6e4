// SPDX-License-Identifier: MIT
#include "daemon/net/streams.h"

#define ARTNET_SOURCES 2

const struct protocol_config *protocol_config(const struct config *config, enum protocol protocol)
{
	const struct protocol_config *all[] = { &config->sacn, &config->artnet, &config->ddp };

	return all[protocol];
}

static struct rules rules_of(const struct config *config, enum protocol protocol)
{
	const struct protocol_config *own = protocol_config(config, protocol);

	return (struct rules){
		.timeout = own->timeout_ms * NS_PER_MS,
		.frame_deadline = config->input.frame_deadline_ms * NS_PER_MS,
		.sampling = own->sampling_ms * NS_PER_MS,
		.max_sources = protocol == PROTOCOL_ARTNET ? ARTNET_SOURCES : own->max_sources,
		.per_address_priority = own->per_address_priority,
		.merge = own->merge,
		.sync = protocol == PROTOCOL_ARTNET ? SYNC_ARTNET : own->sync,
	};
}

static bool init_dmx(struct streams *streams, const struct config *config, enum protocol protocol,
		     struct counters *counters)
{
	struct rules rules = rules_of(config, protocol);
	struct patch patches[CONFIG_MAX_DISPLAYS];

	for (size_t i = 0; i < config->display_count; i++) {
		const struct display_config *display = &config->displays[i];
		const struct dmx_patch *patch =
			protocol == PROTOCOL_SACN ? &display->sacn : &display->artnet;

		if (patch->given) {
			patches[streams->count] = net_patch(display, patch);
			streams->items[streams->count++].display = i;
		}
	}
	if (!streams->count)
		return true;

	streams->dmx = dmx_receiver_new(&rules, patches, streams->count, counters);
	for (size_t i = 0; streams->dmx && i < streams->count; i++)
		streams->items[i].canvas = &streams->dmx->assemblies[i].canvas;
	return streams->dmx;
}

static bool init_ddp(struct streams *streams, const struct config *config,
		     struct counters *counters)
{
	struct rules rules = rules_of(config, PROTOCOL_DDP);

	for (size_t i = 0; i < config->display_count; i++) {
		const struct display_config *display = &config->displays[i];
		struct ddp_window window = { display->ddp.offset,
					     shape_channels(display_config_shape(display)),
					     display->color == DISPLAY_RGB };
		struct ddp_receiver *receiver;

		if (!display->ddp.given)
			continue;
		receiver = ddp_receiver_new(&rules, &window, config->ddp.priority, counters);
		if (!receiver)
			return false;
		streams->items[streams->count++] =
			(struct stream){ i, &receiver->canvas, receiver };
	}
	return true;
}

bool streams_init(struct streams *streams, const struct config *config, enum protocol protocol,
		  struct counters *counters)
{
	*streams = (struct streams){ 0 };
	if (protocol == PROTOCOL_DDP)
		return init_ddp(streams, config, counters);
	return init_dmx(streams, config, protocol, counters);
}

void streams_release(struct streams *streams)
{
	dmx_receiver_free(streams->dmx);
	for (size_t i = 0; i < streams->count; i++)
		ddp_receiver_free(streams->items[i].ddp);
	*streams = (struct streams){ 0 };
}

void streams_adopt(struct streams *streams, struct streams *old, uint64_t now)
{
	if (streams->dmx && old->dmx)
		dmx_receiver_adopt(streams->dmx, old->dmx, now);
	for (size_t i = 0; !streams->dmx && i < streams->count; i++) {
		for (size_t j = 0; j < old->count; j++)
			ddp_receiver_adopt(streams->items[i].ddp, old->items[j].ddp);
	}
}

uint64_t streams_advance(struct streams *streams, uint64_t now)
{
	uint64_t next = NO_DEADLINE;

	if (streams->dmx)
		return dmx_receiver_advance(streams->dmx, now);
	for (size_t i = 0; i < streams->count; i++) {
		uint64_t due = ddp_receiver_advance(streams->items[i].ddp, now);

		next = MIN(next, due);
	}
	return next;
}
