/* SPDX-License-Identifier: MIT */
/* The receivers that a configuration asks of one protocol, and which display each serves. */
#pragma once

#include "daemon/net/net.h"
#include "proto/ddp_receiver.h"
#include "proto/dmx_receiver.h"

struct stream {
	size_t display;
	struct canvas *canvas;
	struct ddp_receiver *ddp; /* DDP alone */
};

/* Empty when zeroed. */
struct streams {
	struct dmx_receiver *dmx; /* E1.31 and Art-Net alone */
	size_t count;
	struct stream items[CONFIG_MAX_DISPLAYS];
};

const struct protocol_config *protocol_config(const struct config *config, enum protocol protocol);

/* False if out of memory. Release them either way. */
bool streams_init(struct streams *streams, const struct config *config, enum protocol protocol,
		  struct counters *counters);
void streams_release(struct streams *streams);

/* Carries on what the old ones were receiving, which are then good only for releasing. */
void streams_adopt(struct streams *streams, struct streams *old, uint64_t now);

/* Does what is due, and gives the time of the next call. */
uint64_t streams_advance(struct streams *streams, uint64_t now);
