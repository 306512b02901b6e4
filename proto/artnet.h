/* SPDX-License-Identifier: MIT */
/* The packets of Art-Net 4 that a receiver needs. */
#pragma once

#include "proto/packet.h"

#define ARTNET_PACKET_MAX 1024
#define ARTNET_REPLY_SIZE 239
#define ARTNET_REPLY_PORTS 4

/* What one ArtPollReply says. */
struct artnet_node {
	uint8_t address[4], mac[6];
	unsigned int port;
	const char *name;
	unsigned int bind_index; /* counts the replies to one poll, from 1 */
	unsigned int count;
	unsigned int universes[ARTNET_REPLY_PORTS]; /* alike in all but the lowest four bits */
	bool active[ARTNET_REPLY_PORTS];
};

/* Gives NULL, or what is wrong with the packet as constant text. The priority is left at 0. */
const char *artnet_parse(const uint8_t *bytes, size_t size, struct dmx_packet *packet);

void artnet_write_reply(const struct artnet_node *node, uint8_t bytes[ARTNET_REPLY_SIZE]);
