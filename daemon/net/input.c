// SPDX-License-Identifier: MIT
#include "daemon/net/input.h"

#include "daemon/log.h"
#include "daemon/net/replies.h"
#include "proto/artnet.h"
#include "proto/sacn.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

/* A wake-up costs more than many packets do, so those of a frame are left to gather. */
#define NAP_NS (400 * NS_PER_US)

const struct protocol_info protocols[PROTOCOL_COUNT] = {
	[PROTOCOL_SACN] = { "sacn", "E1.31", SACN_PACKET_MAX },
	[PROTOCOL_ARTNET] = { "artnet", "Art-Net", ARTNET_PACKET_MAX },
	[PROTOCOL_DDP] = { "ddp", "DDP", DDP_PACKET_MAX },
};

static const char *take_dmx(struct input *input, const struct datagram *datagram, uint64_t now)
{
	const struct protocol_config *config =
		protocol_config(input->context->config, input->protocol);
	bool sacn = input->protocol == PROTOCOL_SACN;
	struct dmx_packet packet;
	const char *fault =
		(sacn ? sacn_parse : artnet_parse)(datagram->bytes, datagram->size, &packet);

	if (fault)
		return fault;
	memcpy(packet.sender.address, &datagram->address, sizeof(packet.sender.address));
	if (!sacn)
		packet.priority = config->priority;
	if (!packet.sync_address)
		packet.sync_address = config->sync_universe;

	if (packet.kind == PACKET_POLL)
		reply_to_art_poll(input, &packet, datagram, now);
	else
		dmx_receiver_take(input->streams.dmx, &packet, now);
	return NULL;
}

static const char *take_ddp(struct input *input, const struct datagram *datagram, uint64_t now)
{
	struct ddp_packet packet;
	const char *fault = ddp_parse(datagram->bytes, datagram->size, unix_ns(), &packet);
	struct sender sender = { 0 };

	if (fault)
		return datagram->truncated ? "it is larger than 9216 bytes" : fault;
	memcpy(sender.address, &datagram->address, sizeof(sender.address));

	if (packet.kind == DDP_STATUS_QUERY)
		reply_to_ddp_query(input, datagram, now);
	for (size_t i = 0; packet.kind == DDP_DATA && i < input->streams.count; i++)
		ddp_receiver_take(input->streams.items[i].ddp, &packet, &sender, now);
	return NULL;
}

static bool is_allowed(const struct input_context *context, const struct in6_addr *address)
{
	unsigned int count = context->config->input.allow_count;

	for (unsigned int i = 0; i < count; i++) {
		if (address_in_range(address, &context->allowed[i]))
			return true;
	}
	return !count;
}

static void take(struct input *input, const struct datagram *datagram, uint64_t now)
{
	char text[INET6_ADDRSTRLEN];
	const char *fault;

	input->counters->packets++;
	if (!is_allowed(input->context, &datagram->address)) {
		if (!input->counters->denied++)
			log_warning("%s: ignoring %s, which is not in input.allow",
				    protocols[input->protocol].name,
				    address_format(&datagram->address, text));
		return;
	}
	fault = (input->protocol == PROTOCOL_DDP ? take_ddp : take_dmx)(input, datagram, now);
	if (!fault)
		return;

	input->counters->bad++;
	if (fault != input->fault)
		log_warning("%s: dropped a packet from %s: %s", protocols[input->protocol].name,
			    address_format(&datagram->address, text), fault);
	input->fault = fault;
	input->fault_address = datagram->address;
}

static void hand_over(struct input *input, const struct stream *stream)
{
	const struct net_listener *listener = &input->context->listener;
	const struct canvas *canvas = stream->canvas;
	char sender[SENDER_NAME_SIZE];

	if (!canvas->live) {
		listener->ended(listener->context, stream->display, input->protocol);
		return;
	}
	memcpy(sender, canvas->sender.name, sizeof(sender));
	make_printable(sender);
	if (!sender[0])
		address_format(canvas->sender.address, sender);
	listener->frame(listener->context, stream->display, input->protocol,
			&(struct stream_frame){ canvas->channels, canvas->priority, sender });
}

/* Says whether there was anything to hand over. */
static bool hand_over_changes(struct input *input)
{
	bool any = false;

	for (size_t i = 0; i < input->streams.count; i++) {
		const struct stream *stream = &input->streams.items[i];

		if (stream->canvas->changed) {
			stream->canvas->changed = false;
			hand_over(input, stream);
			any = true;
		}
	}
	return any;
}

const char *input_drop_cure(const struct input *input)
{
	if (endpoint_buffer_is_small(input->endpoint))
		return "the receive buffer is too small; run sysctl -w net.core.rmem_max=4194304 and restart";
	return "they came faster than the daemon could read them; lower the frame rate, or look for a flood";
}

static void log_first_drops(struct input *input, uint64_t now)
{
	if (input->drops_logged || now < input->next_drop_check)
		return;
	input->next_drop_check = now + 5 * NS_PER_S;
	input->drops_logged = endpoint_drops(input->endpoint);
	if (input->drops_logged)
		log_warning("%s: the kernel dropped packets: %s", protocols[input->protocol].name,
			    input_drop_cure(input));
}

/* This also clears a timer that has fired. */
static void wake_at(struct input *input, uint64_t time)
{
	struct itimerspec setting = { 0 };

	if (time != NO_DEADLINE)
		setting.it_value = (struct timespec){ time / NS_PER_S, time % NS_PER_S };
	timerfd_settime(input->timer_fd, TFD_TIMER_ABSTIME, &setting, NULL);
}

/* Deadlines are looked at after the queue, so that a slow turn of the loop cuts no frame short. */
static void serve(uv_poll_t *handle, int status, int events)
{
	struct input *input = handle->data;
	struct batch batch = endpoint_read(input->endpoint);
	uint64_t now = monotonic_ns(), next;
	bool handed_over;

	for (size_t i = 0; i < batch.count; i++)
		take(input, &batch.datagrams[i], now);
	next = streams_advance(&input->streams, now);
	handed_over = hand_over_changes(input);

	log_first_drops(input, now);
	if (input->protocol == PROTOCOL_SACN && input->streams.dmx->sync.named_changed)
		input_join_groups(input);

	if (batch.count && !batch.full && !handed_over) {
		uv_poll_stop(&input->poll);
		next = now + NAP_NS;
	} else if (!uv_is_active((uv_handle_t *)&input->poll)) {
		uv_poll_start(&input->poll, UV_READABLE, serve);
	}
	wake_at(input, next);
}

static size_t list_sacn_groups(const struct input *input, unsigned int *universes)
{
	const struct dmx_receiver *receiver = input->streams.dmx;
	size_t count = 0;

	for (size_t i = 0; i < receiver->universe_count; i++)
		universes[count++] = receiver->universes[i].number;
	for (size_t i = 0; i < SYNC_ADDRESSES_MAX; i++) {
		if (receiver->sync.named[i])
			universes[count++] = receiver->sync.named[i];
	}
	universes[count++] = SACN_DISCOVERY_UNIVERSE;
	return count;
}

void input_join_groups(struct input *input)
{
	unsigned int universes[UNIVERSES_MAX + SYNC_ADDRESSES_MAX + 1];
	struct group_wishes wishes = {
		.interface = protocol_config(input->context->config, input->protocol)->interface,
		.universes = universes,
		.broadcasts = input->protocol != PROTOCOL_SACN,
	};
	const char *name = protocols[input->protocol].name;
	struct error trouble = { 0 };

	if (input->protocol == PROTOCOL_SACN) {
		wishes.count = list_sacn_groups(input, universes);
		input->streams.dmx->sync.named_changed = false;
	}
	groups_update(input->groups, input->context->links, &wishes, &trouble);
	if (trouble.text[0] && strcmp(trouble.text, input->link_trouble.text) != 0)
		log_warning("%s: %s", name, trouble.text);
	else if (!trouble.text[0] && input->link_trouble.text[0])
		log_info("%s: the link is ready", name);
	input->link_trouble = trouble;
}

void input_start(struct input *input, const struct streams *streams)
{
	streams_release(&input->streams);
	input->streams = *streams;
	input_join_groups(input);
	uv_poll_start(&input->timer, UV_READABLE, serve);
	wake_at(input, monotonic_ns());
}

static int explain_failure(enum protocol protocol, const struct binding *binding, int code,
			   struct error *error)
{
	const char *cure = "check \"listen\" and \"port\"";
	char text[INET6_ADDRSTRLEN], place[16];

	if (code == -EADDRINUSE)
		cure = "stop the program that has the port (ss -ulpn names it), or choose another";
	else if (code == -EACCES)
		cure = "choose a port above 1023";
	snprintf(place, sizeof(place), "%s.port", protocols[protocol].key);
	return fail_at(error, code, place, "cannot receive %s on UDP port %u of %s: %s; %s",
		       protocols[protocol].name, binding->port,
		       address_is_any(&binding->address) ? "every address" :
							   address_format(&binding->address, text),
		       strerror(-code), cure);
}

static void on_closed(uv_handle_t *handle)
{
	struct input *input = handle->data;

	if (!--input->open_handles)
		free(input);
}

static int watch(struct input *input, uv_poll_t *handle, int fd)
{
	int code = uv_poll_init(input->context->loop, handle, fd);

	if (!code) {
		handle->data = input;
		input->open_handles++;
	}
	return code;
}

static int set_up(struct input *input, const struct binding *binding, struct endpoint *replaced)
{
	int code;

	input->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
	if (input->timer_fd < 0)
		return -errno;
	code = endpoint_open(binding, protocols[input->protocol].packet_size, replaced,
			     &input->endpoint);
	if (code)
		return code;
	input->groups = groups_new(input->endpoint);
	if (!input->groups)
		return -ENOMEM;
	code = watch(input, &input->timer, input->timer_fd);
	return code ? code : watch(input, &input->poll, endpoint_fd(input->endpoint));
}

int input_open(struct input_context *context, enum protocol protocol, const struct binding *binding,
	       struct input *replaced, struct input **result, struct error *error)
{
	struct input *input = calloc(1, sizeof(*input));
	int code;

	if (!input)
		return fail_no_memory(error);
	input->protocol = protocol;
	input->context = context;
	input->counters = &context->counters[protocol];
	code = set_up(input, binding, replaced ? replaced->endpoint : NULL);
	if (code) {
		input_close(input);
		return explain_failure(protocol, binding, code, error);
	}
	*result = input;
	return 0;
}

void input_close(struct input *input)
{
	if (!input)
		return;
	if (input->poll.data)
		uv_close((uv_handle_t *)&input->poll, on_closed);
	if (input->timer.data)
		uv_close((uv_handle_t *)&input->timer, on_closed);
	if (input->timer_fd >= 0)
		close(input->timer_fd);
	if (input->endpoint)
		input->counters->earlier_drops += endpoint_drops(input->endpoint);
	groups_free(input->groups);
	endpoint_close(input->endpoint);
	streams_release(&input->streams);
	if (!input->open_handles)
		free(input);
}
