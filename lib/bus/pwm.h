/* SPDX-License-Identifier: MIT */
/* One channel of a PWM chip, through sysfs. The rules are bus.h's. */
#pragma once

#include "lib/bus/wiring.h"

struct pwm {
	bool open;
	int period_fd, duty_fd;
	uint32_t period_ns;
	bool inversed; /* the duty is the time spent low */
	bool idle_high;
};

/* Takes a zeroed structure. Does nothing if the wiring has no PIN_PWM. */
int pwm_open(struct pwm *pwm, const struct wiring *wiring, struct error *error);
/* Leaves the channel running at its idle level, because a disabled one may have either. */
void pwm_close(struct pwm *pwm);

int pwm_set(struct pwm *pwm, uint32_t period_ns, uint32_t high_ns);

/* The name of the device that a chip belongs to, which is steadier than the chip's number. */
void pwm_chip_label(const char *path, char *label, size_t size);
