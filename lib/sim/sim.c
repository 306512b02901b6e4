// SPDX-License-Identifier: MIT
#include "lib/sim/sim.h"

#include "lib/sim/board.h"
#include "lib/sim/vcd.h"

#include <stdlib.h>
#include <string.h>

static const struct model_ops *const models[] = {
	[FAMILY_MY9268] = &my9268_model,
	[FAMILY_MAX6978] = &max6978_model,
	[FAMILY_MAX6964] = &max6964_model,
};

struct sim *sim_new(const struct chain_config *config)
{
	struct sim *sim = calloc(1, sizeof(*sim));
	size_t leds = chain_config_leds(config);

	if (!sim)
		return NULL;
	sim->bus.ops = &sim_bus_ops;
	memcpy(&sim->config, config, sizeof(*config));
	chain_config_wiring(config, &sim->wiring);
	sim->outputs = wiring_bits_of_kind(&sim->wiring, PIN_OUTPUT);
	sim->pwm.bit = wiring_bits_of_kind(&sim->wiring, PIN_PWM);
	sim->levels = wiring_idle_levels(&sim->wiring);
	if (config->bus_type == BUS_I2C)
		sim->i2c_levels = SIM_SCL(sim) | SIM_SDA(sim);

	sim->faults.open_leds = calloc(leds, sizeof(atomic_bool));
	sim->faults.unplugged = calloc(config->lanes * config->chips, sizeof(atomic_bool));
	if (sim->faults.open_leds && sim->faults.unplugged &&
	    !exchange_init(&sim->views, sizeof(struct sim_view) + leds * sizeof(float)))
		sim->model = models[config->part->family]->create(&sim->config, &sim->wiring,
								  &sim->faults);
	if (!sim->model) {
		sim_free(sim);
		return NULL;
	}
	return sim;
}

void sim_free(struct sim *sim)
{
	if (!sim)
		return;
	if (sim->model)
		sim->model->ops->destroy(sim->model);
	exchange_release(&sim->views);
	free(sim->faults.unplugged);
	free(sim->faults.open_leds);
	free(sim);
}

struct bus *sim_bus(struct sim *sim)
{
	return &sim->bus;
}

void sim_record(struct sim *sim, struct vcd *vcd, FILE *stream)
{
	const char *names[WIRING_MAX_PINS];
	unsigned int count;

	for (count = 0; count < sim->wiring.pin_count; count++)
		names[count] = sim->wiring.pins[count].name;
	if (sim->config.bus_type == BUS_I2C) {
		names[count++] = "scl";
		names[count++] = "sda";
	}
	vcd_begin(vcd, stream, sim->config.part->name, names, count, sim->levels | sim->i2c_levels);
	sim->vcd = vcd;
}

void sim_set_open_led(struct sim *sim, size_t led, bool open)
{
	if (atomic_exchange(&sim->faults.open_leds[led], open) != open)
		atomic_fetch_add(&sim->faults.changes, 1);
}

void sim_set_unplugged(struct sim *sim, size_t chip, bool unplugged)
{
	if (atomic_exchange(&sim->faults.unplugged[chip], unplugged) != unplugged)
		atomic_fetch_add(&sim->faults.changes, 1);
}

bool sim_is_open_led(const struct sim *sim, size_t led)
{
	return atomic_load(&sim->faults.open_leds[led]);
}

bool sim_is_unplugged(const struct sim *sim, size_t chip)
{
	return atomic_load(&sim->faults.unplugged[chip]);
}

const struct sim_view *sim_view(struct sim *sim)
{
	return exchange_take(&sim->views);
}

void sim_advance(struct sim *sim, uint64_t ns)
{
	sim->ns = MAX(sim->ns, ns);
}

void sim_publish(struct sim *sim)
{
	struct sim_view *view = exchange_draft(&sim->views);

	sim->model->ops->observe(sim->model, sim->ns, view->light);
	view->violations = sim->model->violations;
	view->last_violation = sim->model->last_violation;
	view->watchdog_trips = sim->model->watchdog_trips;
	exchange_publish(&sim->views);
}
