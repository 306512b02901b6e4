// SPDX-License-Identifier: MIT
#include "proto/strays.h"

/* Outlasts the loss of one discovery packet; they come every 10 s. */
#define LIFETIME MILLISECONDS(25000)

void strays_note(struct strays *strays, unsigned int universe, const struct sender *sender,
		 uint64_t now)
{
	struct stray *entry = NULL;

	for (struct stray *stray = strays->items; stray < strays->items + STRAYS_MAX; stray++) {
		if (now < stray->expires && stray->universe == universe) {
			entry = stray;
			break;
		}
		if (now >= stray->expires && !entry)
			entry = stray;
	}
	if (entry)
		*entry = (struct stray){ universe, *sender, now + LIFETIME };
}
