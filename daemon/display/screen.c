// SPDX-License-Identifier: MIT
#include "daemon/display/screen.h"

#include "lib/pixel/gather.h"

#include <math.h>
#include <string.h>

#define PREVIEW_GAMMA 2.2
#define PREVIEW_STEPS 4096

/* A chain's gain changes its current, and so what the budget allows. */
static void on_controls(void *context)
{
	struct screen *screen = context;

	screen_show(screen, NULL, screen->wanted);
}

void screen_configure(struct screen *screen, const struct display_config *config,
		      struct feed *const *feeds)
{
	static const struct color_correction none = { COLOR_GAMMA, 1, { 1, 1, 1, 1 } };

	screen->config = config;
	for (unsigned int i = 0; i < config->chain_count; i++) {
		if (screen->feeds[i] != feeds[i])
			screen->tickets[i] = 0;
		screen->feeds[i] = feeds[i];
		feed_delegate_controls(feeds[i], on_controls, screen);
	}
	color_table_init(&screen->table, &config->correction);
	color_table_init(&screen->linear, &none);
}

static struct power_load measure_load(const struct screen *screen)
{
	struct power_load load = { 0 };

	for (unsigned int i = 0; i < screen->config->chain_count; i++) {
		struct chain_picture picture = feed_picture(screen->feeds[i]);

		power_add_chain(&load, feed_config(screen->feeds[i]), &picture);
	}
	return load;
}

void screen_show(struct screen *screen, const struct frame *frame, double brightness)
{
	const struct display_config *config = screen->config;

	for (unsigned int i = 0; frame && i < config->chain_count; i++) {
		bool on_off = feed_config(screen->feeds[i])->part->on_off;

		gather_levels(frame, &config->map->chains[i],
			      on_off ? &screen->linear : &screen->table,
			      feed_levels(screen->feeds[i]));
	}
	screen->wanted = screen->brightness = brightness;
	if (!isnan(config->power_budget_ma)) {
		struct power_load load = measure_load(screen);

		screen->brightness = power_limit(&load, brightness, config->power_budget_ma);
	}
	for (unsigned int i = 0; i < config->chain_count; i++)
		feed_show(screen->feeds[i], screen->brightness);
}

double screen_current_ma(const struct screen *screen)
{
	struct power_load load = measure_load(screen);

	return power_current_ma(&load, screen->brightness);
}

static uint8_t preview_value(float light)
{
	static uint8_t values[PREVIEW_STEPS + 1];

	if (!values[PREVIEW_STEPS]) {
		for (unsigned int i = 0; i <= PREVIEW_STEPS; i++)
			values[i] = lround(255 * pow((double)i / PREVIEW_STEPS, 1 / PREVIEW_GAMMA));
	}
	return values[(unsigned int)(CLAMP(light, 0, 1) * PREVIEW_STEPS + 0.99F)];
}

static void chain_light(struct feed *feed, const struct map_chain *map, struct frame *frame)
{
	const struct chain_config *config = feed_config(feed);
	const struct sim_view *view = feed_sim(feed) ? sim_view(feed_sim(feed)) : NULL;
	struct chain_picture picture = feed_picture(feed);
	float full = chain_can_dim(config) ? (float)picture.brightness : picture.brightness > 0;
	size_t channels = shape_channels(frame->shape);
	uint8_t *values = frame->data;

	for (size_t led = 0; led < map->leds; led++) {
		size_t channel = MAP_CHANNEL(map->sources[led]);
		float level = (float)picture.levels[led] / UINT16_MAX;

		if (config->part->on_off)
			level = level > 0.5F;
		if (channel < channels)
			values[channel] = preview_value(view ? view->light[led] : level * full);
	}
}

void screen_light(const struct screen *screen, struct frame *frame)
{
	frame_clear(frame);
	for (unsigned int i = 0; i < screen->config->chain_count; i++) {
		if (!feed_outage(screen->feeds[i]))
			chain_light(screen->feeds[i], &screen->config->map->chains[i], frame);
	}
}
