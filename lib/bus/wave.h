/* SPDX-License-Identifier: MIT */
/*
 * A run of evenly spaced writes to a bus's pins, two to a cycle, with serial data riding along:
 *
 *   write    0     1     2     3     4     5
 *   clock    high  low   high  low   high  low
 *   data     word 0      word 1      low              (words is 2)
 *   strobe   low   high  low   high  low   low
 *
 * Data changes only as the strobe falls, so the pins of one write may move in any order.
 */
#pragma once

#include "lib/bus/bus.h"

struct wave {
	uint32_t base;	      /* the levels of the other pins */
	uint32_t clock;	      /* a pin's bit, or 0 */
	uint32_t strobe;      /* a pin's bit, or 0 */
	const uint16_t *data; /* the levels of pins 0 to 15; only data pins may be high */
	size_t words;	      /* at most writes / 2 */
	size_t writes;	      /* may be odd, but not 0 */
	uint32_t step_ps;     /* each write is held this long, the last one too */
};

/* The step that keeps the clock at or below this rate. */
static inline uint32_t wave_step_ps(unsigned int clock_hz)
{
	return DIV_ROUND_UP(NS_PER_S * 1000 / 2, clock_hz);
}

/* The levels of all pins after write n. */
static inline uint32_t wave_levels(const struct wave *wave, size_t n)
{
	if (n / 2 >= wave->words)
		return wave->base | (n % 2 ? 0 : wave->clock);
	return wave->base | wave->data[n / 2] | (n % 2 ? wave->strobe : wave->clock);
}

/* When write n happens, from the start; for n == writes, the wave's length. */
static inline uint64_t wave_time_ns(const struct wave *wave, size_t n)
{
	return DIV_ROUND_UP((uint64_t)n * wave->step_ps, 1000);
}

/* Plays it on any bus that has pins. Returns 0 or a negative errno. */
static inline int wave_play(const struct wave *wave, struct bus *bus)
{
	if (bus->ops->play)
		return bus->ops->play(bus, wave);

	for (size_t n = 0; n < wave->writes; n++) {
		int ret = bus->ops->set(bus, wave_levels(wave, n));

		if (ret)
			return ret;
		bus->ops->wait(bus, wave_time_ns(wave, 1));
	}
	return 0;
}
