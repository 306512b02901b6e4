// SPDX-License-Identifier: MIT
#include "lib/chip/max6964/frame.h"

#include "lib/chip/driver.h"

#include <math.h>
#include <string.h>

static void share_brightest(uint8_t *levels, unsigned int count)
{
	uint8_t brightest = 0;

	for (unsigned int i = 0; i < count; i++)
		brightest = MAX(brightest, levels[i]);
	memset(levels, brightest, count);
}

static void quantize(const struct chain_config *config, const struct chain_picture *picture,
		     struct max6964_frame *frame)
{
	unsigned int outputs = config->part->outputs;
	unsigned int top = MAX6964_FULL_LEVEL;

	/* Master 0 is not dark, and the top level ignores the master. */
	*frame = (struct max6964_frame){
		.master = MAX(lround(picture->brightness * MAX6964_FULL_MASTER), 1),
		.controls = picture->controls->max6964,
	};
	if (frame->master < MAX6964_FULL_MASTER)
		top = picture->brightness > 0 ? top - 1 : 0;

	for (size_t led = 0; led < chain_config_leds(config); led++) {
		unsigned int level =
			(picture->levels[led] * MAX6964_FULL_LEVEL + UINT16_MAX / 2) / UINT16_MAX;

		if (!max6964_leds_have(&config->max6964.logic_outputs, led))
			frame->levels[led] = MIN(level, top);
		else if (max6964_leds_have(&frame->controls.logic_on, led))
			frame->levels[led] = MAX6964_FULL_LEVEL;
	}
	for (unsigned int i = 0; config->max6964.global_intensity && i < config->chips; i++)
		share_brightest(&frame->levels[i * outputs], outputs);
}

void max6964_encode(const struct chain *chain, const struct chain_picture *picture, void *buffer)
{
	quantize(&chain->config, picture, buffer);
}

double max6964_lit_leds(const struct chain_config *config, const struct chain_picture *picture)
{
	struct max6964_frame frame;
	unsigned int sum = 0;

	quantize(config, picture, &frame);
	for (size_t led = 0; led < chain_config_leds(config); led++) {
		if (!max6964_leds_have(&config->max6964.logic_outputs, led))
			sum += frame.levels[led];
	}
	return (double)sum * frame.master / MAX6964_FULL_LEVEL / MAX6964_FULL_MASTER;
}

uint64_t max6964_phase_ns(const struct max6964_controls *controls)
{
	if (controls->blink_clock == MAX6964_BLINK_EXTERNAL || !controls->blink_period_ms ||
	    !(controls->blink_leds[0].count || controls->blink_leds[1].count))
		return NEVER;
	return controls->blink_period_ms * NS_PER_MS / 2;
}

bool max6964_phase_at(const struct max6964_controls *controls, uint64_t ns)
{
	return (ns / max6964_phase_ns(controls) + controls->blink_phase) % 2;
}

static bool is_all_logic(const struct chain_config *config, unsigned int index)
{
	for (unsigned int i = 0; i < config->part->outputs; i++) {
		if (!max6964_leds_have(&config->max6964.logic_outputs,
				       index * config->part->outputs + i))
			return false;
	}
	return true;
}

/* A chip's own phase is its flip flag XOR its BLINK pin. */
void max6964_compose(const struct chain *chain, const struct max6964_frame *frame,
		     unsigned int index, uint64_t ns, struct max6964_image *image)
{
	const struct max6964_controls *controls = &frame->controls;
	unsigned int outputs = chain->config.part->outputs;
	unsigned int ram_size = max6964_ram_size(&chain->config);
	bool pin = chain->report.max6964.blink_inputs[index];
	bool phase = max6964_phase_at(controls, ns);

	if (controls->blink_clock == MAX6964_BLINK_EXTERNAL)
		phase ^= pin;
	/* Master 0 stops the oscillator, so that the chip stands by. */
	max6964_image_init(image, is_all_logic(&chain->config, index) ? 0 : frame->master);
	for (unsigned int i = 0; i < outputs; i++) {
		unsigned int led = index * outputs + i;
		bool dark_phase = max6964_leds_have(&controls->blink_leds[0], led);

		max6964_image_set(image, i, frame->levels[led]);
		if (!dark_phase && !max6964_leds_have(&controls->blink_leds[1], led))
			continue;
		image->blinks = true;
		/* The chip would blink any lower level between complementary duties, not off. */
		if (frame->levels[led] == MAX6964_FULL_LEVEL)
			image->high[dark_phase] |= BIT(i);
		else if (phase == dark_phase)
			max6964_image_set(image, i, 0);
	}
	if (image->blinks && controls->blink_clock != MAX6964_BLINK_LINE)
		image->flipped = phase ^ pin;
	for (unsigned int i = 0; i < ram_size; i++) {
		if (index * ram_size + i < controls->user_ram.count)
			image->ram[i] = controls->user_ram.bytes[index * ram_size + i];
	}
}
