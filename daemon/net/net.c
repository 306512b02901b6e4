// SPDX-License-Identifier: MIT
#include "daemon/net/net.h"

#include "daemon/net/status.h"

#include <stdlib.h>
#include <string.h>

/* What a new configuration makes of a protocol, before any of it takes effect. */
struct plan {
	struct streams streams;
	struct input *input; /* may be the one that is running */
};

struct net {
	struct input_context context;
	struct input *inputs[PROTOCOL_COUNT]; /* NULL for a protocol that no display uses */
	struct plan plans[PROTOCOL_COUNT];
};

struct net *net_new(uv_loop_t *loop, const struct net_listener *listener)
{
	struct net *net = calloc(1, sizeof(*net));

	if (net) {
		net->context.loop = loop;
		net->context.listener = *listener;
	}
	return net;
}

static void on_links_changed(void *context)
{
	struct net *net = context;

	for (enum protocol protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
		if (net->inputs[protocol])
			input_join_groups(net->inputs[protocol]);
	}
}

static int choose_binding(const struct config *config, enum protocol protocol,
			  const char *default_address, struct binding *binding, struct error *error)
{
	const struct protocol_config *own = protocol_config(config, protocol);
	const char *text = own->listen[0] ? own->listen : default_address;

	*binding = (struct binding){ .address = IN6ADDR_ANY_INIT, .port = own->port };
	if (text && !address_parse(text, &binding->address))
		return fail(error, -EINVAL, "\"%s\" is not an address to listen on", text);
	/* Art-Net has no IPv6. */
	if (protocol == PROTOCOL_ARTNET && address_family(&binding->address) == AF_INET6)
		binding->address = address_from_v4(
			htonl(address_is_any(&binding->address) ? INADDR_ANY : INADDR_LOOPBACK));
	return 0;
}

static bool is_bound_to(const struct input *input, const struct binding *binding)
{
	const struct binding *own = endpoint_binding(input->endpoint);

	return own->port == binding->port && IN6_ARE_ADDR_EQUAL(&own->address, &binding->address);
}

static int prepare(struct net *net, const struct config *config, enum protocol protocol,
		   const char *default_address, struct plan *plan, struct error *error)
{
	struct input_context *context = &net->context;
	struct input *running = net->inputs[protocol];
	struct binding binding;
	int code;

	if (!streams_init(&plan->streams, config, protocol, &context->counters[protocol].streams))
		return fail_no_memory(error);
	if (!plan->streams.count)
		return 0;

	code = context->links ? 0 :
				links_watch(context->loop, on_links_changed, net, &context->links);
	if (code)
		return fail(error, code,
			    "cannot watch the network links: %s; allow AF_NETLINK sockets",
			    strerror(-code));
	code = choose_binding(config, protocol, default_address, &binding, error);
	if (code)
		return code;
	if (!running || !is_bound_to(running, &binding))
		return input_open(context, protocol, &binding, running, &plan->input, error);
	plan->input = running;
	return 0;
}

static void commit(struct net *net, enum protocol protocol, struct plan *plan)
{
	struct input *running = net->inputs[protocol];

	if (running)
		streams_adopt(&plan->streams, &running->streams, monotonic_ns());
	if (running != plan->input)
		input_close(running);
	net->inputs[protocol] = plan->input;
	if (plan->input)
		input_start(plan->input, &plan->streams);
}

int net_prepare(struct net *net, const struct config *config, const char *default_address,
		struct error *error)
{
	int code = 0;

	memset(net->plans, 0, sizeof(net->plans));
	for (enum protocol protocol = 0; !code && protocol < PROTOCOL_COUNT; protocol++)
		code = prepare(net, config, protocol, default_address, &net->plans[protocol],
			       error);
	if (code)
		net_abandon(net);
	return code;
}

void net_commit(struct net *net, const struct config *config)
{
	net->context.config = config;
	for (unsigned int i = 0; i < config->input.allow_count; i++)
		address_parse_range(config->input.allow[i], &net->context.allowed[i]);
	for (enum protocol protocol = 0; protocol < PROTOCOL_COUNT; protocol++)
		commit(net, protocol, &net->plans[protocol]);
}

void net_abandon(struct net *net)
{
	for (enum protocol protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
		struct plan *plan = &net->plans[protocol];

		streams_release(&plan->streams);
		if (plan->input != net->inputs[protocol])
			input_close(plan->input);
	}
}

bool net_is_live(const struct net *net, size_t display, enum protocol protocol)
{
	const struct input *input = net->inputs[protocol];

	for (size_t i = 0; input && i < input->streams.count; i++) {
		if (input->streams.items[i].display == display)
			return input->streams.items[i].canvas->live;
	}
	return false;
}

json_t *net_status(struct net *net)
{
	json_t *status = json_object();

	for (enum protocol protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
		if (net->inputs[protocol])
			json_object_set_new(status, protocols[protocol].key,
					    input_status(net->inputs[protocol]));
	}
	return status;
}

void net_close(struct net *net)
{
	if (!net)
		return;
	for (enum protocol protocol = 0; protocol < PROTOCOL_COUNT; protocol++)
		input_close(net->inputs[protocol]);
	links_close(net->context.links);
	free(net);
}
