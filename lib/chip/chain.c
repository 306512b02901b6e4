// SPDX-License-Identifier: MIT
#include "lib/chip/chain.h"

#include "lib/chip/driver.h"

#include <stdlib.h>
#include <string.h>

#define REPORT_INTERVAL_NS (20 * NS_PER_MS)
#define RATE_WINDOW_NS NS_PER_S

static const struct driver *driver_of(const struct chain *chain)
{
	return chain->config.part->driver;
}

static void publish_report(struct chain *chain, uint64_t now_ns)
{
	memcpy(exchange_draft(&chain->reports), &chain->report, sizeof(chain->report));
	exchange_publish(&chain->reports);
	chain->reported_ns = now_ns;
}

static int submit_darkness(struct chain *chain)
{
	uint16_t *levels = calloc(chain_config_leds(&chain->config), sizeof(*levels));
	union chain_controls controls;

	if (!levels)
		return -ENOMEM;
	chain_default_controls(&chain->config, &controls);
	chain_submit(chain, &(struct chain_picture){ levels, 1, &controls });
	free(levels);
	return 0;
}

struct chain *chain_new(const struct chain_config *config)
{
	const struct driver *driver = config->part->driver;
	struct chain *chain = calloc(1, sizeof(*chain));

	if (!chain)
		return NULL;
	memcpy(&chain->config, config, sizeof(*config));
	chain_config_wiring(config, &chain->wiring);
	chain->state = calloc(1, driver->state_size(config));
	if (!chain->state || exchange_init(&chain->frames, driver->frame_size(config)) ||
	    exchange_init(&chain->reports, sizeof(chain->report)) || submit_darkness(chain)) {
		chain_free(chain);
		return NULL;
	}
	memset(chain->report.chips, CHIP_UNKNOWN, sizeof(chain->report.chips));
	publish_report(chain, 0);
	return chain;
}

void chain_free(struct chain *chain)
{
	if (!chain)
		return;
	exchange_release(&chain->reports);
	exchange_release(&chain->frames);
	free(chain->state);
	free(chain);
}

const struct chain_config *chain_config(const struct chain *chain)
{
	return &chain->config;
}

void chain_default_controls(const struct chain_config *config, union chain_controls *controls)
{
	const struct driver *driver = config->part->driver;

	memset(controls, 0, sizeof(*controls));
	setting_defaults(driver->controls, controls);
	if (driver->default_controls)
		driver->default_controls(config, controls);
}

bool chain_can_dim(const struct chain_config *config)
{
	return !config->part->driver->can_dim || config->part->driver->can_dim(config);
}

void chain_submit(struct chain *chain, const struct chain_picture *picture)
{
	driver_of(chain)->encode(chain, picture, exchange_draft(&chain->frames));
	exchange_publish(&chain->frames);
}

int chain_check_pixel_test(const struct chain_config *config, struct error *error)
{
	const struct part *part = config->part;

	if (!part->driver->check_pixel_test)
		return fail(error, -ENOTSUP, "the %s cannot detect open LEDs", part->name);
	return part->driver->check_pixel_test(config, error);
}

int chain_request_pixel_test(struct chain *chain, unsigned int *ticket, struct error *error)
{
	int ret = chain_check_pixel_test(&chain->config, error);

	if (!ret)
		*ticket = atomic_fetch_add(&chain->pixel_test_requests, 1) + 1;
	return ret;
}

const struct chain_report *chain_report(struct chain *chain)
{
	return exchange_take(&chain->reports);
}

static void start_window(struct chain *chain, uint64_t now_ns)
{
	chain->window.start_ns = now_ns;
	chain->window.frames = chain->report.frames;
	chain->window.refreshes = chain->report.refreshes;
	chain->window.gck_cycles = chain->report.gck_cycles;
}

static void measure_rates(struct chain *chain, uint64_t now_ns)
{
	struct chain_report *report = &chain->report;
	double seconds;

	if (now_ns - chain->window.start_ns < RATE_WINDOW_NS)
		return;
	seconds = (double)(now_ns - chain->window.start_ns) / NS_PER_S;
	report->frame_hz = (double)(report->frames - chain->window.frames) / seconds;
	report->refresh_hz = (double)(report->refreshes - chain->window.refreshes) / seconds;
	report->gck_hz = (double)(report->gck_cycles - chain->window.gck_cycles) / seconds;
	start_window(chain, now_ns);
}

void chain_attach(struct chain *chain, struct bus *bus)
{
	chain->bus = bus;
	chain->refreshed_ns = NEVER;
	start_window(chain, bus->ops->now(bus));
	driver_of(chain)->attach(chain);
}

void chain_count_refresh(struct chain *chain, uint64_t now_ns)
{
	struct chain_report *report = &chain->report;

	report->refreshes++;
	if (chain->refreshed_ns != NEVER)
		report->max_refresh_gap_ns =
			MAX(report->max_refresh_gap_ns, now_ns - chain->refreshed_ns);
	chain->refreshed_ns = now_ns;
}

int chain_step(struct chain *chain, uint64_t *due_ns)
{
	int ret = driver_of(chain)->step(chain, due_ns);
	uint64_t now_ns = chain->bus->ops->now(chain->bus);

	if (ret)
		chain->report.bus_errors++;
	/* Unless it is stale by the next step, the report can wait for that one. */
	if (ret || MAX(now_ns, *due_ns) - chain->reported_ns >= REPORT_INTERVAL_NS) {
		measure_rates(chain, now_ns);
		publish_report(chain, now_ns);
	}
	return ret;
}

void chain_make_way(struct chain *chain, uint64_t span_ns)
{
	if (driver_of(chain)->make_way)
		driver_of(chain)->make_way(chain, span_ns);
}

void chain_explain_failure(const struct chain_config *config, int code, struct error *error)
{
	error_format(error, "", "%s failed (%s); check the device and its wiring", config->device,
		     strerror(-code));
}

int chain_darken(struct chain *chain)
{
	return driver_of(chain)->darken(chain);
}

bool chain_is_settled(const struct chain *chain)
{
	return driver_of(chain)->is_settled(chain);
}
