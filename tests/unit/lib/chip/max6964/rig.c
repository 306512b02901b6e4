// SPDX-License-Identifier: MIT
#include "tests/unit/lib/chip/max6964/rig.h"

#include "lib/chip/driver.h"
#include "tests/unit/support/random.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#define TOLERANCE 1e-5f

static struct max6964_rig the_rig;
static struct model_ops watched_model;
static struct bus_ops faulty_bus;

static void look(struct max6964_rig *rig)
{
	max6964_model.observe(rig->sim->model, rig->sim->ns, rig->light);
}

static void watch(struct max6964_rig *rig)
{
	look(rig);
	for (size_t led = 0; led < rig->leds; led++) {
		rig->least[led] = MIN(rig->least[led], rig->light[led]);
		rig->most[led] = MAX(rig->most[led], rig->light[led]);
		rig->bytes_too_bright[led] += rig->light[led] > rig->limit[led] + TOLERANCE;
	}
}

static bool watched_start(struct model *model, uint64_t ns, uint8_t byte)
{
	watch(&the_rig);
	return max6964_model.i2c_start(model, ns, byte);
}

static bool watched_write(struct model *model, uint64_t ns, uint8_t byte)
{
	bool acknowledged = max6964_model.i2c_write(model, ns, byte);

	watch(&the_rig);
	return acknowledged;
}

static int next_error(struct max6964_rig *rig)
{
	if (!rig->failures)
		return 0;
	if (rig->spared) {
		rig->spared--;
		return 0;
	}
	rig->failures--;
	return rig->error;
}

static int faulty_write(struct bus *bus, uint8_t address, uint8_t reg, const uint8_t *data,
			size_t length)
{
	struct max6964_rig *rig = container_of(bus, struct max6964_rig, bus);
	int error = next_error(rig), ret = 0;

	cr_assert_leq(length, 8);
	rig->writes++;
	rig->bytes_written += length;
	if (!error || rig->failures_arrive)
		ret = sim_i2c_write(sim_bus(rig->sim), address, reg, data, length);
	return error ? error : ret;
}

static int faulty_read(struct bus *bus, uint8_t address, uint8_t reg, uint8_t *data, size_t length)
{
	struct max6964_rig *rig = container_of(bus, struct max6964_rig, bus);
	int error = next_error(rig);

	return error ? error : sim_i2c_read(sim_bus(rig->sim), address, reg, data, length);
}

static uint64_t passed_now(struct bus *bus)
{
	return the_rig.sim->ns;
}

static void passed_wait(struct bus *bus, uint32_t ns)
{
	sim_bus_ops.wait(sim_bus(the_rig.sim), ns);
}

static int passed_set(struct bus *bus, uint32_t levels)
{
	int ret = sim_bus_ops.set(sim_bus(the_rig.sim), levels);

	watch(&the_rig);
	return ret;
}

void max6964_rig_free(void)
{
	chain_free(the_rig.chain);
	sim_free(the_rig.sim);
	memset(&the_rig, 0, sizeof(the_rig));
}

struct max6964_rig *max6964_rig_new(const char *part, unsigned int chips)
{
	static const unsigned int addresses[] = { 0x60, 0x20, 0x64, 0x24 };
	struct max6964_rig *rig = &the_rig;

	max6964_rig_free();
	chain_config_init(&rig->config, part_find(part), BUS_I2C);
	memcpy(rig->config.max6964.addresses, addresses, sizeof(addresses));
	rig->config.max6964.address_count = chips;
	rig->brightness = 1;
	return rig;
}

void max6964_rig_wire_lines(struct max6964_rig *rig)
{
	strcpy(rig->config.max6964.gpio_device, "/dev/gpiochip0");
	rig->config.max6964.blink = (struct line){ .wired = true, .offset = 4 };
	rig->config.max6964.rst = (struct line){ .wired = true, .offset = 17 };
}

void max6964_rig_start(struct max6964_rig *rig)
{
	struct error error;

	cr_assert_eq(max6964_driver.check(&rig->config, &error), 0, "%s", error.text);
	rig->leds = chain_config_leds(&rig->config);
	chain_default_controls(&rig->config, &rig->controls);
	rig->chain = chain_new(&rig->config);
	rig->sim = sim_new(&rig->config);
	cr_assert(rig->chain && rig->sim);

	watched_model = max6964_model;
	watched_model.i2c_start = watched_start;
	watched_model.i2c_write = watched_write;
	rig->sim->model->ops = &watched_model;
	faulty_bus = (struct bus_ops){
		.now = passed_now,
		.wait = passed_wait,
		.set = passed_set,
		.i2c_write = faulty_write,
		.i2c_read = faulty_read,
	};
	rig->bus.ops = &faulty_bus;
	chain_attach(rig->chain, &rig->bus);
}

void max6964_rig_show(struct max6964_rig *rig)
{
	struct error error;
	uint64_t due_ns = 0;
	unsigned int steps = 0;

	look(rig);
	rig->writes = rig->bytes_written = 0;
	for (size_t led = 0; led < rig->leds; led++) {
		rig->least[led] = rig->most[led] = rig->light[led];
		rig->limit[led] = MAX(rig->light[led], max6964_rig_promise(rig, led));
		rig->bytes_too_bright[led] = 0;
	}
	cr_assert_eq(max6964_driver.check_controls(&rig->config, &rig->controls, &error), 0, "%s",
		     error.text);
	chain_submit(rig->chain,
		     &(struct chain_picture){ rig->levels, rig->brightness, &rig->controls });
	do {
		cr_assert_lt(steps++, 20);
		sim_advance(rig->sim, due_ns);
		cr_assert_eq(chain_step(rig->chain, &due_ns), 0);
	} while (!chain_is_settled(rig->chain));
	look(rig);
}

int max6964_rig_run(struct max6964_rig *rig, unsigned int ms)
{
	uint64_t end_ns = rig->sim->ns + ms * NS_PER_MS, due_ns = 0;
	int ret = 0;

	while (!ret && due_ns <= end_ns) {
		sim_advance(rig->sim, due_ns);
		ret = chain_step(rig->chain, &due_ns);
	}
	sim_advance(rig->sim, end_ns);
	look(rig);
	return ret;
}

void max6964_rig_set(struct max6964_rig *rig, size_t led, unsigned int sixteenths)
{
	rig->levels[led] = sixteenths * UINT16_MAX / 16;
}

void max6964_rig_fill(struct max6964_rig *rig, unsigned int sixteenths)
{
	for (size_t led = 0; led < rig->leds; led++)
		max6964_rig_set(rig, led, sixteenths);
}

void max6964_rig_randomize(struct max6964_rig *rig, uint64_t *seed)
{
	for (size_t led = 0; led < rig->leds; led++) {
		unsigned int kind = random_below(seed, 6);

		rig->levels[led] = kind < 2 ? 0 : kind == 2 ? UINT16_MAX : random_next(seed);
	}
}

float max6964_rig_promise(const struct max6964_rig *rig, size_t led)
{
	double sixteenths = round(rig->levels[led] * 16.0 / UINT16_MAX);
	double master = fmax(round(rig->brightness * 15), 1);

	if (max6964_driver.is_reserved(&rig->config, led))
		return max6964_leds_have(&rig->controls.max6964.logic_on, led);
	if (rig->brightness == 0)
		return 0;
	return master == 15 ? sixteenths / 16 : master / 15 * fmin(sixteenths, 15) / 16;
}

void max6964_rig_expect_light(struct max6964_rig *rig, size_t led, float light)
{
	look(rig);
	if (fabsf(rig->light[led] - light) > TOLERANCE)
		cr_assert_fail("LED %zu gives %f, not %f", led, rig->light[led], light);
}

void max6964_rig_expect_picture(struct max6964_rig *rig)
{
	for (size_t led = 0; led < rig->leds; led++)
		max6964_rig_expect_light(rig, led, max6964_rig_promise(rig, led));
	cr_assert_eq(rig->sim->model->violations, 0, "%s", rig->sim->model->last_violation);
}

const struct chain_report *max6964_rig_report(struct max6964_rig *rig)
{
	return &rig->chain->report;
}
