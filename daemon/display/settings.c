// SPDX-License-Identifier: MIT
#include "daemon/display/settings.h"

#include "daemon/display/dimmer.h"
#include "lib/chip/chain.h"
#include "lib/pixel/power.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MAX_SIDE 65535

const char *const display_color_names[] = { "mono", "rgb", "rgbw", NULL };
static const char *const curve_names[] = { "gamma", "cie1931", NULL };
static const char *const on_loss_names[] = { "hold", "blank", "message", NULL };

#define BALANCE(key, title, index)                                                            \
	{                                                                                     \
		key, title, "This colour's share of its full light.", SETTING_NUMBER,         \
			.offset = (index) * sizeof(double), .size = sizeof(double), .max = 1, \
			.fallback = 1                                                         \
	}

static const struct setting balance_settings[] = {
	BALANCE("red", "Red", 0),
	BALANCE("green", "Green", 1),
	BALANCE("blue", "Blue", 2),
	BALANCE("white", "White", 3),
	{ 0 },
};

static const struct setting schedule_settings[] = {
	{ "at", "From", "A local time, as HH:MM.", SETTING_TEXT, SETTING_REQUIRED,
	  SETTING_FIELD(struct schedule_entry, at) },
	{ "brightness", "Brightness", "Holds from this time until the next entry.", SETTING_NUMBER,
	  SETTING_REQUIRED, SETTING_FIELD(struct schedule_entry, brightness), .max = 1 },
	{ 0 },
};

#define SENSOR(name) SETTING_FIELD(struct light_sensor_config, name)

static const struct setting sensor_settings[] = {
	{ "device", "Device", "An IIO light sensor's name, such as bh1750, or iio:device0.",
	  SETTING_TEXT, SETTING_REQUIRED, SENSOR(device) },
	{ "dark_lux", "Dark (lux)", "At or below this, the brightness is at its least.",
	  SETTING_NUMBER, 0, SENSOR(dark_lux), .min = 0.01, .max = 200000, .fallback = 10 },
	{ "bright_lux", "Bright (lux)", "At or above this, the brightness is full.", SETTING_NUMBER,
	  0, SENSOR(bright_lux), .min = 0.01, .max = 200000, .fallback = 10000 },
	{ "min_brightness", "Least brightness", "The brightness in the dark.", SETTING_NUMBER, 0,
	  SENSOR(min_brightness), .max = 1, .fallback = 0.05 },
	{ "hysteresis", "Hysteresis", "A reading counts once it has moved by this fraction.",
	  SETTING_NUMBER, SETTING_ADVANCED, SENSOR(hysteresis), .max = 1, .fallback = 0.2 },
	{ 0 },
};

#define FIELD(name) SETTING_FIELD(struct display_config, name)

const struct setting display_settings[] = {
	{ "id", "Id", "The display's name in the API.", SETTING_TEXT, SETTING_REQUIRED, FIELD(id) },
	{ "width", "Width", "In pixels.", SETTING_UINT, SETTING_REQUIRED, FIELD(width), .min = 1,
	  .max = MAX_SIDE },
	{ "height", "Height", "In pixels.", SETTING_UINT, SETTING_REQUIRED, FIELD(height), .min = 1,
	  .max = MAX_SIDE },
	{ "color", "Colour", "The channels of a pixel.", SETTING_CHOICE, 0, FIELD(color),
	  .choices = display_color_names },
	{ "chains", "Chains", "The ids of the chains that light it, in order.", SETTING_TEXT,
	  SETTING_REQUIRED, SETTING_ARRAY(struct display_config, chains, chain_count) },
	{ "layout", "Layout",
	  "How the modules are wired and placed. Without it, the channels fill the LEDs in order.",
	  SETTING_GROUP, SETTING_GIVEN, FIELD(layout), .members = layout_settings },

	{ "sacn", "E1.31 (sACN)", "Takes frames from these universes.", SETTING_GROUP,
	  SETTING_GIVEN, FIELD(sacn), .members = sacn_patch_settings },
	{ "artnet", "Art-Net", "Takes frames from these universes.", SETTING_GROUP, SETTING_GIVEN,
	  FIELD(artnet), .members = artnet_patch_settings },
	{ "ddp", "DDP", "Takes frames from this part of the DDP buffer.", SETTING_GROUP,
	  SETTING_GIVEN, FIELD(ddp), .members = ddp_patch_settings },

	{ "brightness", "Brightness",
	  "Holds until the API sets another; scales the light linearly.", SETTING_NUMBER, 0,
	  FIELD(brightness), .max = 1, .fallback = 1 },
	{ "curve", "Curve", "How a channel's value becomes light.", SETTING_CHOICE,
	  SETTING_ADVANCED, FIELD(correction.curve), .choices = curve_names },
	{ "gamma", "Gamma", "The exponent of the gamma curve; 1 is linear.", SETTING_NUMBER, 0,
	  FIELD(correction.gamma), .min = 0.1, .max = 5, .fallback = 2.2 },
	{ "white_balance", "White balance", "Dims single colours, so that white looks white.",
	  SETTING_GROUP, SETTING_ADVANCED, FIELD(correction.balance), .members = balance_settings },
	{ "fade_ms", "Fade (ms)", "How long a change of brightness takes.", SETTING_UINT,
	  SETTING_ADVANCED, FIELD(fade_ms), .max = 600000, .fallback = 250 },
	{ "schedule", "Schedule", "Scales the brightness by the time of day.", SETTING_GROUP,
	  SETTING_ADVANCED, SETTING_ARRAY(struct display_config, schedule, schedule_count),
	  .members = schedule_settings },
	{ "light_sensor", "Light sensor", "Scales the brightness by the ambient light.",
	  SETTING_GROUP, SETTING_GIVEN | SETTING_ADVANCED, FIELD(light_sensor),
	  .members = sensor_settings },
	{ "power_budget_ma", "Power budget (mA)",
	  "Dims a frame whose LEDs would draw more. Needs the chains' electrical values.",
	  SETTING_NUMBER, SETTING_OPTIONAL | SETTING_ADVANCED, FIELD(power_budget_ma), .min = 1,
	  .max = 1e8 },

	{ "on_loss", "On loss", "What shows when the last sender is lost and nothing else is left.",
	  SETTING_CHOICE, 0, FIELD(on_loss), .choices = on_loss_names },
	{ "http_timeout_ms", "HTTP timeout (ms)",
	  "An HTTP controller that is quiet for this long counts as lost; 0 for never.",
	  SETTING_UINT, SETTING_ADVANCED, FIELD(http_timeout_ms), .max = 2e9 },
	{ "startup_message", "Start-up message", "Shows from the start until anything else does.",
	  SETTING_GROUP, SETTING_GIVEN | SETTING_ADVANCED, FIELD(startup_message),
	  .members = message_settings },
	{ "loss_message", "Loss message", "Shows when on_loss is message; \"No signal\" if absent.",
	  SETTING_GROUP, SETTING_GIVEN | SETTING_ADVANCED, FIELD(loss_message),
	  .members = message_settings },
	{ 0 },
};

struct shape display_config_shape(const struct display_config *config)
{
	static const unsigned int colors[] = {
		[DISPLAY_MONO] = 1, [DISPLAY_RGB] = 3, [DISPLAY_RGBW] = 4
	};

	return (struct shape){ config->width, config->height, colors[config->color] };
}

static int check_schedule(const struct display_config *config, struct error *error)
{
	for (unsigned int i = 0; i < config->schedule_count; i++) {
		const char *at = config->schedule[i].at;
		int minute = schedule_minute(at), ret = 0;

		if (minute < 0)
			ret = fail(error, -EINVAL,
				   "\"%s\" is no time of day; write it like \"06:30\"", at);
		for (unsigned int j = 0; !ret && j < i; j++) {
			if (schedule_minute(config->schedule[j].at) == minute)
				ret = fail(error, -EINVAL, "schedule[%u] is at %s too; remove one",
					   j, at);
		}
		if (ret) {
			error_within(error, "schedule[%u].at", i);
			return ret;
		}
	}
	return 0;
}

static int check_sensor(const struct light_sensor_config *sensor, struct error *error)
{
	if (!sensor->given)
		return 0;
	if (!sensor->device[0] || strchr(sensor->device, '/'))
		return fail_at(error, -EINVAL, "light_sensor.device",
			       "give the sensor's name or its iio:deviceN, not a path");
	if (sensor->dark_lux >= sensor->bright_lux)
		return fail_at(error, -EINVAL, "light_sensor.bright_lux",
			       "%g must be more than dark_lux, %g", sensor->bright_lux,
			       sensor->dark_lux);
	return 0;
}

static int check_budget(const struct display_config *config, const struct layout_chain *chains,
			struct warnings *warnings, struct error *error)
{
	if (isnan(config->power_budget_ma))
		return 0;
	for (unsigned int i = 0; i < config->chain_count; i++) {
		union chain_controls controls;

		chain_default_controls(chains[i].config, &controls);
		if (isnan(electrical_led_ma(chains[i].config, &controls)))
			return fail_at(
				error, -EINVAL, "power_budget_ma",
				"the LED current of chain %s is unknown; give that chain its \"electrical\" values",
				chains[i].id);
		if (!chain_can_dim(chains[i].config))
			warn_at(warnings, "power_budget_ma",
				"chain %s has no oe line and cannot dim, so a frame past the budget goes dark",
				chains[i].id);
	}
	return 0;
}

/* Missing fonts are the machine's fault rather than the file's, and must not stop a sign. */
static int check_message(const struct display_config *config, const struct message *message,
			 const char *key, struct warnings *warnings, struct error *error)
{
	struct content *content;
	struct fonts *fonts;
	int ret;

	if (!message->given)
		return 0;
	fonts = fonts_new();
	if (!fonts)
		return fail_no_memory(error);
	ret = message_content(message, fonts, display_config_shape(config), &content, error);
	if (!ret)
		content_free(content);
	fonts_free(fonts);
	if (ret == -EINVAL) {
		error_within(error, "%s", key);
		return ret;
	}
	if (ret)
		warn_at(warnings, key, "%s", error->text);
	return 0;
}

int display_check_config(const struct display_config *config, const struct layout_chain *chains,
			 struct warnings *warnings, struct error *error)
{
	int ret = check_schedule(config, error);

	if (!ret)
		ret = check_sensor(&config->light_sensor, error);
	if (!ret)
		ret = check_budget(config, chains, warnings, error);
	if (!ret)
		ret = check_message(config, &config->startup_message, "startup_message", warnings,
				    error);
	if (!ret)
		ret = check_message(config, &config->loss_message, "loss_message", warnings, error);
	if (config->http_timeout_ms && config->on_loss == ON_LOSS_HOLD)
		warn_at(warnings, "http_timeout_ms",
			"it has no effect while on_loss is \"hold\"; choose \"blank\" or \"message\"");
	return ret;
}
