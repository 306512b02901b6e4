/* SPDX-License-Identifier: MIT */
/* The packets of ANSI E1.31 (sACN), and of its draft. */
#pragma once

#include "proto/packet.h"

#define SACN_PACKET_MAX 1144
#define SACN_DISCOVERY_UNIVERSE 64214

/* Gives NULL, or what is wrong with the packet as constant text. */
const char *sacn_parse(const uint8_t *bytes, size_t size, struct dmx_packet *packet);

/* A universe's multicast group, as an IPv6 address or an IPv4 one mapped into it. */
void sacn_group(unsigned int universe, bool ipv6, uint8_t address[16]);
