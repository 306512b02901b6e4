/* SPDX-License-Identifier: MIT */
/* Universes that were heard or announced, and that no display uses. Starts out zeroed. */
#pragma once

#include "proto/sender.h"

#define STRAYS_MAX 32

struct stray {
	unsigned int universe;
	struct sender sender;
	uint64_t expires; /* the entry is free from then on */
};

struct strays {
	struct stray items[STRAYS_MAX];
};

/* A full list keeps what it has. */
void strays_note(struct strays *strays, unsigned int universe, const struct sender *sender,
		 uint64_t now);
