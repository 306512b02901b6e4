/* SPDX-License-Identifier: MIT */
/* Answers controllers that look for the sign, a few times a second at most. Event loop only. */
#pragma once

#include "daemon/net/input.h"

void reply_to_art_poll(struct input *input, const struct dmx_packet *poll,
		       const struct datagram *datagram, uint64_t now);
void reply_to_ddp_query(struct input *input, const struct datagram *datagram, uint64_t now);
