/* SPDX-License-Identifier: MIT */
/* One entry of "displays". */
#pragma once

#include "daemon/net/settings.h"
#include "lib/content/message.h"
#include "lib/pixel/color.h"
#include "lib/pixel/layout.h"

#define ID_SIZE 33
#define SCHEDULE_MAX 24

enum display_color {
	DISPLAY_MONO,
	DISPLAY_RGB,
	DISPLAY_RGBW,
};

enum on_loss {
	ON_LOSS_HOLD,
	ON_LOSS_BLANK,
	ON_LOSS_MESSAGE,
};

struct schedule_entry {
	char at[8]; /* "HH:MM", local time */
	double brightness;
};

struct light_sensor_config {
	bool given;
	char device[64]; /* an IIO device's name, or "iio:deviceN"; never a path */
	double dark_lux, bright_lux;
	double min_brightness;
	double hysteresis;
};

struct display_config {
	char id[ID_SIZE];
	unsigned int width, height;
	enum display_color color;
	unsigned int chain_count;
	char chains[MAP_MAX_CHAINS][ID_SIZE];
	struct layout layout;

	struct color_correction correction;
	double brightness;
	unsigned int fade_ms;
	unsigned int schedule_count;
	struct schedule_entry schedule[SCHEDULE_MAX];
	struct light_sensor_config light_sensor;
	double power_budget_ma; /* NAN for none */

	enum on_loss on_loss;
	unsigned int http_timeout_ms; /* 0 for none */
	struct message startup_message;
	struct message loss_message;

	struct dmx_patch sacn, artnet;
	struct ddp_patch ddp;

	/* Compiled from the layout, and owned by the configuration. */
	struct map *map;
};

extern const char *const display_color_names[];
extern const struct setting display_settings[];

struct shape display_config_shape(const struct display_config *config);

/* Checks what the table cannot, given the display's chains. Places are relative to the display. */
int display_check_config(const struct display_config *config, const struct layout_chain *chains,
			 struct warnings *warnings, struct error *error);
