// SPDX-License-Identifier: MIT
/* The model against the datasheets' tables, with no driver. */
#include "tests/unit/lib/chip/max6964/rig.h"

#include <criterion/criterion.h>
#include <string.h>

#define ADDRESS 0x60

#define WRITE(reg, ...)                                                            \
	sim_i2c_write(sim_bus(rig->sim), ADDRESS, reg, (uint8_t[]){ __VA_ARGS__ }, \
		      sizeof((uint8_t[]){ __VA_ARGS__ }))

TestSuite(max6964_model, .fini = max6964_rig_free);

static struct max6964_rig *rig;

static void power_up(const char *part)
{
	rig = max6964_rig_new(part, 1);
	max6964_rig_wire_lines(rig);
	max6964_rig_start(rig);
}

static uint8_t read_register(uint8_t reg)
{
	uint8_t value;

	cr_assert_eq(sim_i2c_read(sim_bus(rig->sim), ADDRESS, reg, &value, 1), 0);
	return value;
}

static void set_pins(uint32_t levels)
{
	rig->bus.ops->set(&rig->bus, levels);
}

static void expect_violation(const char *words)
{
	struct model *model = rig->sim->model;

	cr_assert_eq(model->violations, 1);
	cr_assert(strstr(model->last_violation, words), "%s", model->last_violation);
	model->violations = 0;
}

Test(max6964_model, duties_follow_the_phase_bit_the_code_and_the_master)
{
	power_up("max6964");
	WRITE(0x02, 0xfa);
	WRITE(0x10, 0x33, 0xff);
	max6964_rig_expect_light(rig, 0, 1); /* master 0 is static, not dark */
	WRITE(0x0e, 0xf7);
	max6964_rig_expect_light(rig, 0, 0.5f); /* global intensity is on after reset */
	WRITE(0x0f, 0x20);
	max6964_rig_expect_light(rig, 0, 0.25f);
	max6964_rig_expect_light(rig, 1, 0.75f);
	max6964_rig_expect_light(rig, 16, 0.5f);
	WRITE(0x0e, 0x37);
	max6964_rig_expect_light(rig, 0, 0.05f);
	max6964_rig_expect_light(rig, 2, 1); /* code 15 ignores the master */
	max6964_rig_expect_light(rig, 3, 0);
	sim_set_open_led(rig->sim, 2, true);
	max6964_rig_expect_light(rig, 2, 0);
}

Test(max6964_model, the_phase_is_the_flip_flag_xor_the_pin_while_blinking_is_on)
{
	power_up("max6965");
	WRITE(0x09, 0xfe);
	for (unsigned int i = 0; i < 8; i++) {
		bool enable = i & 1, flip = i & 2, pin = i & 4;

		WRITE(0x0f, 0x98 | i % 4);
		set_pins(MAX6964_RIG_RST_PIN | (pin ? MAX6964_RIG_BLINK_PIN : 0));
		max6964_rig_expect_light(rig, 0, enable && flip != pin);
		max6964_rig_expect_light(rig, 8, enable && flip != pin);
		cr_assert_eq(read_register(0x0f), 0x10 | i % 4 | pin << 6);
	}
}

Test(max6964_model, auto_increment_circles_within_a_group)
{
	power_up("max6964");
	WRITE(0x07, 1, 2);
	cr_assert_eq(read_register(0x06), 2);
	WRITE(0x17, 3, 4);
	cr_assert_eq(read_register(0x10), 4);

	power_up("max6965");
	WRITE(0x0e, 5, 6);
	cr_assert_eq(read_register(0x0e), 6);
	cr_assert_eq(read_register(0x0f), 0x34);
	WRITE(0x13, 7, 8);
	cr_assert_eq(read_register(0x10), 8);
	cr_assert_eq(rig->sim->model->violations, 0);
}

Test(max6964_model, a_chip_is_silent_in_reset_or_unplugged_and_forgets_everything)
{
	power_up("max6964");
	cr_assert_eq(sim_i2c_write(sim_bus(rig->sim), 0x20, 0x02, NULL, 0), -ENXIO);
	cr_assert_eq(WRITE(0x06, 0), 0);
	set_pins(0);
	cr_assert_eq(WRITE(0x06, 0), -ENXIO);
	set_pins(MAX6964_RIG_RST_PIN);
	cr_assert_eq(read_register(0x06), 0xff);

	WRITE(0x0e, 0x55);
	sim_set_unplugged(rig->sim, 0, true);
	cr_assert_eq(WRITE(0x0e, 0x55), -ENXIO);
	sim_set_unplugged(rig->sim, 0, false);
	cr_assert_eq(read_register(0x0e), 0x0f);
	cr_assert_eq(rig->sim->model->violations, 0);
}

Test(max6964_model, wrong_traffic_is_a_violation)
{
	power_up("max6965");
	WRITE(0x02, 0); /* a MAX6964's register */
	expect_violation("no register");
	WRITE(0x14, 0);
	expect_violation("no register");

	power_up("max6964");
	read_register(0x80);
	expect_violation("no register");
	WRITE(0x0e, 0xff, 0x30);
	expect_violation("no register");
	max6964_model.i2c_write(rig->sim->model, rig->sim->ns, 0);
	expect_violation("outside a write");
	max6964_model.i2c_start(rig->sim->model, rig->sim->ns, ADDRESS << 1);
	max6964_model.i2c_read(rig->sim->model, rig->sim->ns);
	expect_violation("outside a read");
	set_pins(0);
	set_pins(MAX6964_RIG_RST_PIN);
	expect_violation("RST");
}
