// SPDX-License-Identifier: MIT
#include "daemon/net/status.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void set_count(json_t *object, const char *key, uint64_t count)
{
	json_object_set_new(object, key, json_integer((json_int_t)count));
}

static json_t *describe_sender(const struct sender *sender)
{
	char name[SENDER_NAME_SIZE], address[INET6_ADDRSTRLEN];

	memcpy(name, sender->name, sizeof(name));
	make_printable(name);
	return json_pack("{ss ss}", "name", name, "address",
			 address_format(sender->address, address));
}

static json_t *describe_traffic(const struct sender *sender, const struct traffic *traffic,
				uint64_t now)
{
	json_t *object = describe_sender(sender);

	json_object_set_new(object, "rate_hz",
			    json_real(round(traffic_rate(traffic, now) * 10) / 10));
	set_count(object, "packets", traffic->packets);
	set_count(object, "lost_packets", traffic->lost);
	set_count(object, "late_packets", traffic->late);
	return object;
}

static void set_standing(json_t *object, unsigned int priority, bool active, bool synchronized,
			 bool per_address)
{
	json_object_update_new(object, json_pack("{si sb sb sb}", "priority", priority, "active",
						 active, "synchronized", synchronized,
						 "per_address_priority", per_address));
}

static json_t *describe_cid(const uint8_t *cid)
{
	char text[37], *end = text;

	for (int i = 0; i < 16; i++) {
		if (i == 4 || i == 6 || i == 8 || i == 10)
			*end++ = '-';
		*end++ = "0123456789abcdef"[cid[i] >> 4];
		*end++ = "0123456789abcdef"[cid[i] & 0xf];
	}
	return json_stringn(text, end - text);
}

static json_t *describe_universe(const struct input *input, const struct universe *universe,
				 uint64_t now)
{
	json_t *sources = json_array();

	for_each_source(source, universe) {
		json_t *object = describe_traffic(&source->sender, &source->traffic, now);
		enum role role = universe_role(universe, &input->streams.dmx->rules, source);

		set_standing(object, source_priority(source),
			     source->has_levels && role != ROLE_BEATEN, source->synchronized,
			     source->has_slot_priorities);
		if (input->protocol == PROTOCOL_SACN)
			json_object_set_new(object, "cid", describe_cid(source->sender.cid));
		json_array_append_new(sources, object);
	}
	return json_pack("{si so}", "universe", universe->number, "sources", sources);
}

static void add_universes(json_t *status, const struct input *input, uint64_t now)
{
	const struct dmx_receiver *receiver = input->streams.dmx;
	json_t *used = json_array(), *unused = json_array();

	for (size_t i = 0; i < receiver->universe_count; i++)
		json_array_append_new(used, describe_universe(input, &receiver->universes[i], now));
	for (size_t i = 0; i < STRAYS_MAX; i++) {
		const struct stray *stray = &receiver->strays.items[i];
		json_t *object;

		if (now >= stray->expires)
			continue;
		object = describe_sender(&stray->sender);
		set_count(object, "universe", stray->universe);
		json_array_append_new(unused, object);
	}
	json_object_set_new(status, "universes", used);
	json_object_set_new(status, "unused_universes", unused);
}

/* A sender of several displays is listed once. */
static json_t *describe_ddp_sources(const struct streams *streams, uint64_t now)
{
	json_t *sources = json_array();

	for (size_t i = 0; i < streams->count; i++) {
		const struct ddp_receiver *receiver = streams->items[i].ddp;
		bool wanted = receiver->has_sender;
		json_t *object;

		for (size_t j = 0; j < i; j++) {
			const struct ddp_receiver *other = streams->items[j].ddp;

			wanted &= !other->has_sender ||
				  !sender_equal(&other->sender, &receiver->sender);
		}
		if (!wanted)
			continue;
		object = describe_traffic(&receiver->sender, &receiver->traffic, now);
		set_standing(object, receiver->priority, true, now < receiver->pushes_until, false);
		json_array_append_new(sources, object);
	}
	return sources;
}

static json_t *describe_warnings(const struct input *input, uint64_t drops)
{
	json_t *warnings = json_array();

	if (input->link_trouble.text[0])
		json_array_append_new(warnings, json_string(input->link_trouble.text));
	if (drops)
		json_array_append_new(warnings,
				      json_sprintf("the kernel dropped %" PRIu64 " packets: %s",
						   drops, input_drop_cure(input)));
	return warnings;
}

static json_t *describe_fault(const struct input *input)
{
	char address[INET6_ADDRSTRLEN];

	if (!input->fault)
		return json_string("");
	return json_sprintf("from %s: %s", address_format(&input->fault_address, address),
			    input->fault);
}

json_t *input_status(const struct input *input)
{
	const struct binding *binding = endpoint_binding(input->endpoint);
	const struct input_counters *counters = input->counters;
	uint64_t now = monotonic_ns(), drops = endpoint_drops(input->endpoint);
	char address[INET6_ADDRSTRLEN] = "";
	json_t *status;

	if (!address_is_any(&binding->address))
		address_format(&binding->address, address);
	status = json_pack("{ss si so so}", "listen", address, "port", binding->port, "warnings",
			   describe_warnings(input, drops), "last_bad_packet",
			   describe_fault(input));
	set_count(status, "packets", counters->packets);
	set_count(status, "bad_packets", counters->bad);
	set_count(status, "denied_packets", counters->denied);
	set_count(status, "refused_packets", counters->streams.refused);
	set_count(status, "lost_packets", counters->streams.lost);
	set_count(status, "late_packets", counters->streams.late);
	set_count(status, "kernel_drops", counters->earlier_drops + drops);
	set_count(status, "source_timeouts", counters->streams.timeouts);
	set_count(status, "frames", counters->streams.frames);

	if (input->streams.dmx)
		add_universes(status, input, now);
	else
		json_object_set_new(status, "sources", describe_ddp_sources(&input->streams, now));
	return status;
}
