// SPDX-License-Identifier: MIT
/* What a configuration amounts to: as JSON for the UI, and as text for --check. */
#include "daemon/config/config.h"
#include "daemon/json/json.h"
#include "lib/chip/driver.h"

#include <math.h>

struct outlook {
	struct chain_forecast forecast;
	struct electrical_report electrical;
};

static struct outlook chain_outlook(const struct chain_config *chain)
{
	/* The configuration has these already. */
	struct warnings repeated = { 0 };
	struct outlook outlook = { 0 };

	chain->part->driver->forecast(chain, &outlook.forecast, &repeated);
	electrical_assess(chain, &outlook.electrical, &repeated);
	return outlook;
}

static json_t *describe_chain(const struct chain_entry *entry)
{
	const struct chain_config *chain = &entry->config;
	struct outlook outlook = chain_outlook(chain);

	return json_pack("{ss ss ss si si si sI so* so* so}", "id", entry->id, "part",
			 chain->part->name, "bus", bus_type_names[chain->bus_type], "chips",
			 chain->chips, "lanes", chain->lanes, "scan", chain->scan, "leds",
			 (json_int_t)chain_config_leds(chain), "frame_hz",
			 json_real(outlook.forecast.frame_hz), "refresh_hz",
			 json_real(outlook.forecast.refresh_hz), "electrical",
			 settings_to_json(electrical_report_fields, &outlook.electrical));
}

static json_t *describe_module(const struct display_config *display,
			       const struct map_module *module)
{
	return json_pack("{si si si si si sb ss si si}", "x", module->x, "y", module->y, "width",
			 module->width, "height", module->height, "rotation", module->rotation,
			 "mirror", module->mirror, "chain", display->chains[module->chain], "lane",
			 module->lane, "first_chip", module->first_chip);
}

static json_t *describe_display(const struct display_config *display)
{
	json_t *chains = json_array(), *modules = json_array();

	for (unsigned int i = 0; i < display->chain_count; i++)
		json_array_append_new(chains, json_string(display->chains[i]));
	for (unsigned int i = 0; i < display->map->module_count; i++)
		json_array_append_new(modules, describe_module(display, &display->map->modules[i]));
	return json_pack("{ss si si ss sI so so so}", "id", display->id, "width", display->width,
			 "height", display->height, "color", display_color_names[display->color],
			 "channels", (json_int_t)shape_channels(display->map->shape), "chains",
			 chains, "patch", net_describe_patch(display), "modules", modules);
}

json_t *config_report(const struct config *config)
{
	json_t *chains = json_array(), *displays = json_array(), *warnings = json_array();

	for (unsigned int i = 0; i < config->chain_count; i++)
		json_array_append_new(chains, describe_chain(&config->chains[i]));
	for (unsigned int i = 0; i < config->display_count; i++)
		json_array_append_new(displays, describe_display(&config->displays[i]));
	for (size_t i = 0; i < config->warnings.count; i++) {
		const struct error *warning = &config->warnings.items[i];

		json_array_append_new(warnings, json_pack("{ss ss}", "place", warning->place,
							  "detail", warning->text));
	}
	return json_pack("{so so so}", "chains", chains, "displays", displays, "warnings",
			 warnings);
}

static void print_figure(FILE *stream, const char *label, double value, int decimals,
			 const char *unit)
{
	if (isfinite(value))
		fprintf(stream, "  %-18s%.*f %s\n", label, decimals, value, unit);
}

static void print_chain(const struct chain_entry *entry, FILE *stream)
{
	const struct chain_config *chain = &entry->config;
	struct outlook outlook = chain_outlook(chain);

	fprintf(stream, "chain %s: %u x %s", entry->id, chain->chips, chain->part->name);
	if (chain->lanes > 1)
		fprintf(stream, " in each of %u lanes", chain->lanes);
	if (chain->scan > 1)
		fprintf(stream, ", 1/%u scan", chain->scan);
	fprintf(stream, ", %zu LEDs, on %s (%s)\n", chain_config_leds(chain), chain->device,
		bus_type_names[chain->bus_type]);

	print_figure(stream, "frame rate", outlook.forecast.frame_hz, 1, "frames a second");
	if (outlook.forecast.refresh_hz > 0)
		print_figure(stream, "refresh rate", outlook.forecast.refresh_hz, 1, "Hz");
	print_figure(stream, "LED current", outlook.electrical.led_current_ma, 1, "mA");
	print_figure(stream, "ground current", outlook.electrical.ground_current_ma, 1,
		     "mA a chip");
	print_figure(stream, "dissipation", outlook.electrical.dissipation_w, 3, "W a chip");
	print_figure(stream, "greatest ambient", outlook.electrical.max_ambient_c, 1, "C");
	if (!chain->electrical.given)
		fprintf(stream, "  %-18sunknown without \"electrical\"\n", "current and heat");
}

static long long integer_at(json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

static bool continues_run(json_t *previous, json_t *next)
{
	return next && integer_at(next, "universe") == integer_at(previous, "universe") + 1 &&
	       integer_at(next, "first_slot") == integer_at(previous, "first_slot") &&
	       integer_at(next, "last_slot") == integer_at(previous, "last_slot");
}

/* Neighbouring universes with the same slots share a line. */
static void print_universes(const char *label, json_t *universes, FILE *stream)
{
	for (size_t i = 0; i < json_array_size(universes); i++) {
		json_t *first = json_array_get(universes, i), *last = first;

		while (continues_run(last, json_array_get(universes, i + 1)))
			last = json_array_get(universes, ++i);
		if (first == last)
			fprintf(stream, "  %-18suniverse %lld", label,
				integer_at(first, "universe"));
		else
			fprintf(stream, "  %-18suniverses %lld to %lld", label,
				integer_at(first, "universe"), integer_at(last, "universe"));
		fprintf(stream, ", slots %lld to %lld\n", integer_at(first, "first_slot"),
			integer_at(first, "last_slot"));
	}
}

static void print_display(const struct display_config *display, FILE *stream)
{
	json_t *patch = net_describe_patch(display), *ddp = json_object_get(patch, "ddp");

	fprintf(stream, "display %s: %ux%u %s, %zu channels, on", display->id, display->width,
		display->height, display_color_names[display->color],
		shape_channels(display->map->shape));
	for (unsigned int i = 0; i < display->chain_count; i++)
		fprintf(stream, "%s %s", i ? "," : "", display->chains[i]);
	fputc('\n', stream);

	print_universes("sACN", json_object_get(patch, "sacn"), stream);
	print_universes("Art-Net", json_object_get(patch, "artnet"), stream);
	if (ddp)
		fprintf(stream, "  %-18soffset %lld, %lld bytes\n", "DDP",
			integer_at(ddp, "offset"), integer_at(ddp, "length"));
	json_decref(patch);
}

void config_print_report(const struct config *config, FILE *stream)
{
	if (!config->chain_count)
		fputs("no chains: this configuration drives no pin\n", stream);
	for (unsigned int i = 0; i < config->chain_count; i++)
		print_chain(&config->chains[i], stream);
	for (unsigned int i = 0; i < config->display_count; i++)
		print_display(&config->displays[i], stream);
	for (size_t i = 0; i < config->warnings.count; i++) {
		const struct error *warning = &config->warnings.items[i];

		fprintf(stream, "warning: %s%s%s\n", warning->place, warning->place[0] ? ": " : "",
			warning->text);
	}
}
