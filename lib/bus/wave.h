/* SPDX-License-Identifier: MIT */
/* A prepared run of evenly spaced writes to a bus's pins. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct wave {
	const uint32_t *levels;
	size_t writes;
	uint32_t step_ps; /* each write is held this long, the last one too */
};

/* The levels of all pins after write n. */
static inline uint32_t wave_levels(const struct wave *wave, size_t n)
{
	return wave->levels[n];
}

/* When write n happens, from the start; for n == writes, the wave's length. */
static inline uint64_t wave_time_ns(const struct wave *wave, size_t n)
{
	return (uint64_t)n * wave->step_ps / 1000;
}
