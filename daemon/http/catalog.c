// SPDX-License-Identifier: MIT
/* What there is to choose from: devices, examples, fonts and options. */
#include "daemon/asset.h"
#include "daemon/http/reply.h"
#include "daemon/http/router.h"
#include "lib/bus/discover.h"
#include "lib/content/pattern.h"

#include <string.h>

#define EXAMPLES "examples/"

struct inventory {
	json_t *kinds;
	json_t *lines; /* of the latest GPIO chip */
};

static const char *const kind_names[] = {
	[DEVICE_GPIO] = "gpio",
	[DEVICE_SPI] = "spi",
	[DEVICE_I2C] = "i2c",
	[DEVICE_PWM] = "pwm",
};

/* The kernel's names need not be UTF-8. */
static json_t *kernel_text(const char *text)
{
	json_t *string = json_string(text);

	return string ? string : json_string("?");
}

static void add_device(void *context, enum device_kind kind, const char *path, const char *label)
{
	struct inventory *inventory = context;
	json_t *device =
		json_pack("{s:o, s:o}", "path", kernel_text(path), "label", kernel_text(label));

	if (kind == DEVICE_GPIO)
		json_object_set_new(device, "lines", json_array());
	inventory->lines = json_object_get(device, "lines");
	if (json_array_append_new(json_object_get(inventory->kinds, kind_names[kind]), device) < 0)
		inventory->lines = NULL;
}

static void add_line(void *context, unsigned int offset, const char *name, const char *consumer)
{
	struct inventory *inventory = context;

	json_array_append_new(inventory->lines, json_pack("{s:i, s:o, s:o*}", "offset", offset,
							  "name", kernel_text(name), "consumer",
							  consumer ? kernel_text(consumer) : NULL));
}

static void reply_devices(struct request *request)
{
	struct inventory inventory = { .kinds = json_object() };
	const struct device_visitor visitor = { add_device, add_line, &inventory };

	for (size_t i = 0; i < ARRAY_SIZE(kind_names); i++)
		json_object_set_new(inventory.kinds, kind_names[i], json_array());
	discover_devices(&visitor);
	reply_json(request, inventory.kinds);
}

void get_devices(struct request *request)
{
	static const struct job job = { LANE_REPORTS, reply_devices, NULL };

	request_start_job(request, &job);
}

void get_examples(struct request *request)
{
	json_t *examples = json_array();

	for (const struct asset *asset = assets; asset->path; asset++) {
		struct error error;
		const char *name;
		json_t *config;

		if (strncmp(asset->path, EXAMPLES, strlen(EXAMPLES)) != 0 ||
		    json_read(asset->data, asset->size, &config, &error) < 0)
			continue;
		name = asset->path + strlen(EXAMPLES);
		json_array_append_new(examples,
				      json_pack("{s:s%, s:o}", "name", name,
						strlen(name) - strlen(".json"), "config", config));
	}
	reply_json(request, json_pack("{s:o}", "examples", examples));
}

void get_fonts(struct request *request)
{
	const struct fonts *fonts = sign_fonts(request->sign);
	json_t *names = json_array();

	for (size_t i = 0; fonts_name(fonts, i); i++)
		json_array_append_new(names, json_string(fonts_name(fonts, i)));
	reply_json(request, json_pack("{s:o}", "fonts", names));
}

void get_message_schema(struct request *request)
{
	reply_json(request, settings_schema(message_settings));
}

void get_test_schema(struct request *request)
{
	reply_json(request, settings_schema(pattern_settings));
}
