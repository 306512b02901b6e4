// SPDX-License-Identifier: MIT
#include "lib/bus/wiring.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

unsigned int wiring_add(struct wiring *wiring, const char *name, const char *key,
			enum pin_kind kind, const struct line *line, bool idle_high)
{
	struct pin *pin = &wiring->pins[wiring->pin_count];

	assert(wiring->pin_count < WIRING_MAX_PINS);
	*pin = (struct pin){ .kind = kind, .idle_high = idle_high };
	snprintf(pin->name, sizeof(pin->name), "%s", name);
	snprintf(pin->key, sizeof(pin->key), "%s", key);
	if (line)
		pin->line = *line;
	return wiring->pin_count++;
}

uint32_t wiring_bit(const struct wiring *wiring, const char *name)
{
	for (unsigned int i = 0; i < wiring->pin_count; i++) {
		if (strcmp(wiring->pins[i].name, name) == 0)
			return BIT(i);
	}
	return 0;
}

uint32_t wiring_bits_of_kind(const struct wiring *wiring, enum pin_kind kind)
{
	uint32_t bits = 0;

	for (unsigned int i = 0; i < wiring->pin_count; i++) {
		if (wiring->pins[i].kind == kind)
			bits |= BIT(i);
	}
	return bits;
}

uint32_t wiring_idle_levels(const struct wiring *wiring)
{
	uint32_t levels = 0;

	for (unsigned int i = 0; i < wiring->pin_count; i++) {
		if (wiring->pins[i].idle_high)
			levels |= BIT(i);
	}
	return levels;
}
