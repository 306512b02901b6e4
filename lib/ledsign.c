// SPDX-License-Identifier: MIT
/* The public face of the library. */
#include "lib/ledsign.h"

#include "lib/chip/builder.h"
#include "lib/sim/sim.h"

#include <stdlib.h>

/* How long a picture from another thread may go unnoticed. */
#define LONGEST_SLEEP_NS (5 * NS_PER_MS)

struct ledsign_config {
	struct chain_builder builder;
};

struct ledsign_chain {
	struct chain *chain;
	struct sim *sim;
	struct bus *bus;
	union chain_controls controls;
};

static _Thread_local struct error last_error;

const char *ledsign_version(void)
{
	return PACKAGE_VERSION;
}

const char *ledsign_error(void)
{
	return error_flatten(&last_error);
}

struct ledsign_config *ledsign_config_new(const char *part, const char *bus_type)
{
	struct ledsign_config *config = malloc(sizeof(*config));
	int ret = config ? builder_init(&config->builder, part, bus_type, &last_error) :
			   fail_no_memory(&last_error);

	if (!ret)
		return config;
	free(config);
	errno = -ret;
	return NULL;
}

void ledsign_config_free(struct ledsign_config *config)
{
	free(config);
}

int ledsign_config_set_number(struct ledsign_config *config, const char *key, double value)
{
	return builder_set(&config->builder, key, NULL, value, &last_error);
}

int ledsign_config_set_text(struct ledsign_config *config, const char *key, const char *value)
{
	return builder_set(&config->builder, key, value, 0, &last_error);
}

static void release(struct ledsign_chain *chain)
{
	bus_close(chain->bus);
	sim_free(chain->sim);
	chain_free(chain->chain);
	free(chain);
}

static int connect_chain(struct ledsign_chain *chain, const struct ledsign_config *config,
			 bool simulate)
{
	struct chain_config checked;
	struct wiring wiring;
	int ret = builder_finish(&config->builder, &checked, &last_error);

	if (ret)
		return ret;
	chain_default_controls(&checked, &chain->controls);
	chain->chain = chain_new(&checked);
	chain->sim = simulate ? sim_new(&checked) : NULL;
	if (!chain->chain || (simulate && !chain->sim))
		return fail_no_memory(&last_error);
	if (simulate) {
		chain->bus = sim_bus(chain->sim);
		return 0;
	}
	chain_config_wiring(&checked, &wiring);
	return bus_open(&wiring, &chain->bus, &last_error);
}

static struct ledsign_chain *open_chain(const struct ledsign_config *config, bool simulate)
{
	struct ledsign_chain *chain = calloc(1, sizeof(*chain));
	int ret = chain ? connect_chain(chain, config, simulate) : fail_no_memory(&last_error);

	if (!ret) {
		chain_attach(chain->chain, chain->bus);
		return chain;
	}
	if (chain)
		release(chain);
	errno = -ret;
	return NULL;
}

struct ledsign_chain *ledsign_chain_open(const struct ledsign_config *config)
{
	return open_chain(config, false);
}

struct ledsign_chain *ledsign_chain_simulate(const struct ledsign_config *config)
{
	return open_chain(config, true);
}

static int explain(const struct ledsign_chain *chain, int ret)
{
	if (ret)
		chain_explain_failure(chain_config(chain->chain), ret, &last_error);
	return ret;
}

int ledsign_chain_close(struct ledsign_chain *chain)
{
	int ret;

	if (!chain)
		return 0;
	ret = explain(chain, chain_darken(chain->chain));
	release(chain);
	return ret;
}

size_t ledsign_chain_leds(const struct ledsign_chain *chain)
{
	return chain_config_leds(chain_config(chain->chain));
}

int ledsign_chain_show(struct ledsign_chain *chain, const uint16_t *levels, double brightness)
{
	if (!(brightness >= 0 && brightness <= 1))
		return fail(&last_error, -EINVAL, "the brightness must be from 0 to 1, not %g",
			    brightness);
	chain_submit(chain->chain, &(struct chain_picture){ levels, brightness, &chain->controls });
	return 0;
}

int ledsign_chain_run(struct ledsign_chain *chain, unsigned int duration_ms)
{
	struct bus *bus = chain->bus;
	uint64_t end_ns = bus->ops->now(bus) + duration_ms * NS_PER_MS;

	do {
		uint64_t due_ns, now_ns;
		int ret = chain_step(chain->chain, &due_ns);

		if (ret)
			return explain(chain, ret);
		now_ns = bus->ops->now(bus);
		due_ns = MIN(MIN(due_ns, end_ns), now_ns + LONGEST_SLEEP_NS);
		if (chain->sim)
			sim_advance(chain->sim, due_ns);
		else if (due_ns > now_ns)
			sleep_ns(due_ns - now_ns);
	} while (bus->ops->now(bus) < end_ns);
	return 0;
}

const char *ledsign_chain_trouble(struct ledsign_chain *chain)
{
	return chain_report(chain->chain)->trouble;
}

int ledsign_chain_light(struct ledsign_chain *chain, float *light)
{
	if (!chain->sim)
		return fail(&last_error, -ENOTSUP, "only a simulated chain's light is known");
	sim_publish(chain->sim);
	memcpy(light, sim_view(chain->sim)->light, ledsign_chain_leds(chain) * sizeof(*light));
	return 0;
}
