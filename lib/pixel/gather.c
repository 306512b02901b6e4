// SPDX-License-Identifier: MIT
#include "lib/pixel/gather.h"

void gather_levels(const struct frame *frame, const struct map_chain *chain,
		   const struct color_table *table, uint16_t *levels)
{
	const uint8_t *bytes = frame->data;
	const uint16_t *words = frame->data;

	for (size_t led = 0; led < chain->leds; led++) {
		uint32_t channel = MAP_CHANNEL(chain->sources[led]);
		uint32_t color = MAP_COLOR(chain->sources[led]);

		levels[led] = frame->depth == 8 ? table->light[color * 256 + bytes[channel]] :
						  color_light16(table, color, words[channel]);
	}
}
