/* SPDX-License-Identifier: MIT */
/*
 * Vectors of eight 16-bit numbers, in NEON or SSE2. C's operators work on them; the rest is here.
 * VECTOR_NAME is defined only where the compiler has either.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#if defined(__ARM_NEON) || (defined(__arm__) && defined(__ARM_FP) && !defined(__clang__))
#define VECTOR_NAME "NEON"
#include <arm_neon.h>
#include <sys/auxv.h>
#elif defined(__SSE2__)
#define VECTOR_NAME "SSE2"
#include <emmintrin.h>
#endif

#ifdef VECTOR_NAME

/* 32-bit ARM systems are built for CPUs without NEON, so there it is chosen at run time. */
#if defined(__arm__) && !defined(__ARM_NEON)
#define VECTOR_FUNCTION static __attribute__((target("arch=armv7-a+simd")))
#define vector_is_usable() ((getauxval(AT_HWCAP) & HWCAP_ARM_NEON) != 0)
#else
#define VECTOR_FUNCTION static
#define vector_is_usable() true
#endif

#define VECTOR_INLINE VECTOR_FUNCTION inline __attribute__((always_inline))

#ifdef __SSE2__

typedef uint16_t vector __attribute__((vector_size(16)));

/* a0 b0 a1 b1 ... a7 b7 */
VECTOR_INLINE void vector_zip(vector a, vector b, vector zipped[2])
{
	zipped[0] = (vector)_mm_unpacklo_epi16((__m128i)a, (__m128i)b);
	zipped[1] = (vector)_mm_unpackhi_epi16((__m128i)a, (__m128i)b);
}

/* a x scale / 65536, to the nearest */
VECTOR_INLINE vector vector_scale(vector a, uint16_t scale)
{
	return (vector)_mm_mulhi_epu16((__m128i)a, _mm_set1_epi16((short)scale)) +
	       ((a * scale) >> 15);
}

#else

typedef uint16x8_t vector;

VECTOR_INLINE void vector_zip(vector a, vector b, vector zipped[2])
{
	uint16x8x2_t pair = vzipq_u16(a, b);

	zipped[0] = pair.val[0];
	zipped[1] = pair.val[1];
}

VECTOR_INLINE vector vector_scale(vector a, uint16_t scale)
{
	return vcombine_u16(vrshrn_n_u32(vmull_n_u16(vget_low_u16(a), scale), 16),
			    vrshrn_n_u32(vmull_n_u16(vget_high_u16(a), scale), 16));
}

#endif
#endif
