/* SPDX-License-Identifier: MIT */
/*
 * Vectors of 16-bit numbers, in NEON or AVX2. C's operators work on them; the rest is here.
 * VECTOR_NAME is defined only where the compiler has either, and a VECTOR_FUNCTION may be called
 * only if vector_is_usable(). A vector is one or two octets: runs of eight numbers.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define VECTOR_INLINE VECTOR_FUNCTION inline __attribute__((always_inline))

typedef uint16_t octet __attribute__((vector_size(16)));

#if defined(__x86_64__)

#include <immintrin.h>

#define VECTOR_NAME "AVX2"
#define VECTOR_FUNCTION static __attribute__((target("avx2")))
#define vector_is_usable() __builtin_cpu_supports("avx2")

typedef uint16_t vector __attribute__((vector_size(32)));

/* Makes a0 b0 a1 b1 ... a7 b7 of each octet. */
VECTOR_INLINE void vector_zip(vector a, vector b, vector zipped[2])
{
	zipped[0] = (vector)_mm256_unpacklo_epi16((__m256i)a, (__m256i)b);
	zipped[1] = (vector)_mm256_unpackhi_epi16((__m256i)a, (__m256i)b);
}

/* a x scale / 65536, to the nearest */
VECTOR_INLINE vector vector_scale(vector a, uint16_t scale)
{
	return (vector)_mm256_mulhi_epu16((__m256i)a, _mm256_set1_epi16((short)scale)) +
	       ((a * scale) >> 15);
}

/* Stores octet n at to[n * stride]. */
VECTOR_INLINE void vector_store_octets(uint16_t *to, ptrdiff_t stride, vector a)
{
	_mm256_storeu2_m128i((void *)&to[stride], (void *)to, (__m256i)a);
}

#elif defined(__ARM_NEON) || (defined(__arm__) && defined(__ARM_FP) && !defined(__clang__))

#include <arm_neon.h>
#include <sys/auxv.h>

#define VECTOR_NAME "NEON"

#ifdef __ARM_NEON
#define VECTOR_FUNCTION static
#define vector_is_usable() true
#else /* 32-bit systems are built for CPUs without it */
#define VECTOR_FUNCTION static __attribute__((target("arch=armv7-a+simd")))
#define vector_is_usable() ((getauxval(AT_HWCAP) & HWCAP_ARM_NEON) != 0)
#endif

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

VECTOR_INLINE void vector_store_octets(uint16_t *to, ptrdiff_t stride, vector a)
{
	vst1q_u16(to, a);
}

#endif
