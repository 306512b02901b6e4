// SPDX-License-Identifier: MIT
/* A PWM chip whose outputs fall when disabled, which would light a sign. */
#include "ledrig.h"

#include <linux/pwm.h>

enum {
	CHANNEL_ANY_POLARITY,
	CHANNEL_NORMAL_POLARITY,
	CHANNEL_HELD,
	CHANNELS,
};

static int rig_apply(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	bool inversed = state->polarity == PWM_POLARITY_INVERSED;
	u64 high_ns = inversed ? state->period - state->duty_cycle : state->duty_cycle;

	if (inversed && pwm->hwpwm == CHANNEL_NORMAL_POLARITY)
		return -EINVAL;
	if (state->enabled || pwm->state.enabled)
		log_event(
			(struct event){ .kind = EVENT_PWM,
					.unit = pwm->hwpwm,
					.words = { state->period, state->enabled ? high_ns : 0 } });
	return 0;
}

static const struct pwm_ops rig_ops = { .apply = rig_apply };

static void release(void *pwm)
{
	pwm_put(pwm);
}

static int rig_pwm_probe(struct platform_device *device)
{
	struct pwm_chip *chip = devm_kzalloc(&device->dev, sizeof(*chip), GFP_KERNEL);
	struct pwm_device *held;
	int err;

	if (!chip)
		return -ENOMEM;
	chip->dev = &device->dev;
	chip->ops = &rig_ops;
	chip->npwm = CHANNELS;
	err = devm_pwmchip_add(&device->dev, chip);
	if (err)
		return err;
	held = pwm_request_from_chip(chip, CHANNEL_HELD, "fan");
	return IS_ERR(held) ? PTR_ERR(held) : devm_add_action_or_reset(&device->dev, release, held);
}

struct platform_driver rig_pwm_driver = { .driver.name = "ledrig-pwm", .probe = rig_pwm_probe };
