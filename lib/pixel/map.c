// SPDX-License-Identifier: MIT
#include "lib/pixel/map.h"

#include <stdlib.h>

void map_free(struct map *map)
{
	if (!map)
		return;
	for (unsigned int i = 0; i < map->chain_count; i++)
		free(map->chains[i].sources);
	free(map->modules);
	free(map);
}

size_t map_leds(const struct map *map)
{
	size_t leds = 0;

	for (unsigned int i = 0; i < map->chain_count; i++)
		leds += map->chains[i].leds;
	return leds;
}

bool map_locate(const struct map *map, unsigned int chain, size_t led, unsigned int *x,
		unsigned int *y)
{
	size_t pixel;

	if (chain >= map->chain_count || led >= map->chains[chain].leds ||
	    map->chains[chain].sources[led] == map_unused(map))
		return false;
	pixel = MAP_CHANNEL(map->chains[chain].sources[led]) / map->shape.colors;
	*x = pixel % map->shape.width;
	*y = pixel / map->shape.width;
	return true;
}
