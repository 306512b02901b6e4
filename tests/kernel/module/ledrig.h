/* SPDX-License-Identifier: MIT */
#pragma once

#include "event.h"

#include <linux/module.h>
#include <linux/platform_device.h>

/* The lines that have something soldered to them. */
#define LINE_DIN 5
#define LINE_CLK 6
#define LINE_LE 13
#define LINE_DOUT 26
#define LINE_RST 27
#define LINE_HELD 29

#define GPIO_CHIPS 4

extern struct platform_driver rig_gpio_driver, rig_i2c_driver, rig_pwm_driver, rig_spi_driver;

int log_init(void);
void log_event(struct event event);

/* These bring things to their state at power-up. */
void lines_reset(void);
void expanders_reset(void);
void shifter_reset(void);

bool shifter_dout(void);
void shifter_clock(bool din);
void shifter_latch(void);
