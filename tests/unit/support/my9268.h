/* SPDX-License-Identifier: MIT */
/* MY9268 configurations for tests and benchmarks. */
#pragma once

#include "lib/chip/config.h"

/* With a binary row address, at the chip's greatest speed. */
static inline void my9268_configure(struct chain_config *config, unsigned int lanes,
				    unsigned int chips, unsigned int scan)
{
	chain_config_init(config, part_find("my9268"), BUS_GPIO_REGISTERS);
	config->lanes = lanes;
	config->chips = chips;
	config->scan = scan;
	config->my9268.row_count = __builtin_ctz(scan);
	config->my9268.gck_hz = 16000000;
	config->my9268.black_ns = 100;
}
