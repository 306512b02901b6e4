// SPDX-License-Identifier: MIT
#include "lib/pixel/layout.h"

#include "lib/content/pattern.h"
#include "tests/fuzz/pictures.h"

/* No channel has two LEDs, and each module lies on the display. */
static void check(const struct map *map)
{
	size_t channels = shape_channels(map->shape);
	bool *taken = calloc(channels, sizeof(*taken));

	for (unsigned int chain = 0; chain < map->chain_count; chain++) {
		for (size_t led = 0; led < map->chains[chain].leds; led++) {
			uint32_t source = map->chains[chain].sources[led];

			if (source == map_unused(map))
				continue;
			if (MAP_CHANNEL(source) >= channels || taken[MAP_CHANNEL(source)])
				abort();
			taken[MAP_CHANNEL(source)] = true;
		}
	}
	for (unsigned int i = 0; i < map->module_count; i++)
		if (map->modules[i].x + map->modules[i].width > map->shape.width ||
		    map->modules[i].y + map->modules[i].height > map->shape.height)
			abort();
	free(taken);
}

static void try_patterns(const struct map *map)
{
	struct pattern pattern = { .step_ms = SETTING_UNSET };
	struct content *content;
	struct error error;

	for (; pattern_names[pattern.kind]; pattern.kind++)
		if (!pattern_content(&pattern, map, &content, &error))
			play(content, map->shape);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct chain_config configs[2];
	const struct layout_chain chains[] = { { "a", &configs[0] }, { "b", &configs[1] } };
	struct input input = { bytes, size };
	struct shape shape = shape_for(take(&input));
	struct layout layout = { 0 };
	struct warnings warnings;
	struct error error;
	struct map *map;

	shape.width = 1 + take(&input) % 24;
	shape.height = 1 + take(&input) % 24;
	for (size_t i = 0; i < ARRAY_SIZE(configs); i++) {
		configs[i].part = part_find(i ? "max6965" : "my9268");
		configs[i].chips = 1 + take(&input) % 16;
		configs[i].scan = 1 + take(&input) % 8;
		configs[i].lanes = 1 + take(&input) % 5;
	}
	warnings.count = 0;
	setting_defaults(layout_settings, &layout);
	fill(&input, layout_settings, &layout);
	if (!layout_compile(&layout, shape, chains, ARRAY_SIZE(chains), &map, &warnings, &error)) {
		check(map);
		try_patterns(map);
		map_free(map);
	}
	setting_release(layout_settings, &layout);
	return 0;
}
