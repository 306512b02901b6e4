/* SPDX-License-Identifier: MIT */
/* All that the register bus asks of the hardware. Its tests put models in place of this file. */
#ifndef REGISTERS_IO_H
#define REGISTERS_IO_H

#include "lib/util.h"

static inline void io_write(volatile uint32_t *block, size_t offset, uint32_t value)
{
	block[offset / sizeof(*block)] = value;
}

static inline uint32_t io_read(const volatile uint32_t *block, size_t offset)
{
	return block[offset / sizeof(*block)];
}

/* One copy, because a loop's speed depends on its alignment. */
static __attribute__((noinline)) void io_spin(uint32_t spins)
{
	while (spins--)
		__asm__ volatile("" : "+r"(spins));
}

static inline uint64_t io_now(void)
{
	return monotonic_ns();
}

#endif
