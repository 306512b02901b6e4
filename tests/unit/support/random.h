/* SPDX-License-Identifier: MIT */
/* Seeded numbers for property tests, the same on every machine. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Any value of *seed will do, and each call moves it on. */
uint32_t random_next(uint64_t *seed);
uint32_t random_below(uint64_t *seed, uint32_t bound);
void random_fill(uint64_t *seed, void *bytes, size_t size);
