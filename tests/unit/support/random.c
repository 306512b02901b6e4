// SPDX-License-Identifier: MIT
#include "tests/unit/support/random.h"

uint32_t random_next(uint64_t *seed)
{
	*seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return *seed >> 32;
}

uint32_t random_below(uint64_t *seed, uint32_t bound)
{
	return (uint64_t)random_next(seed) * bound >> 32;
}

void random_fill(uint64_t *seed, void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		((uint8_t *)bytes)[i] = random_next(seed) >> 24;
}
