/* What compilers offer beyond C11, each with a portable fallback. */
#ifndef GBI_COMPILER_H
#define GBI_COMPILER_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* KEEP_BRANCH stops the compiler from making the block around it branch-free, or vectorizing a loop that is
 * mostly a few entries long. Without it, factorizing took 5% longer on the public matrices. */
#if defined(__GNUC__) && !defined(GB_PORTABLE)
#define GBI_GNU 1
#define KEEP_BRANCH __asm__ volatile("")
#define KEEP_LOOP _Pragma("GCC unroll 1") /* a short loop is to be vectorized, not unrolled */
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) (void)(address)
#define KEEP_BRANCH
#define KEEP_LOOP
#endif

#if defined(GBI_GNU) && defined(__OPTIMIZE__)
#define GBI_INLINE static inline __attribute__((always_inline))
#else
#define GBI_INLINE static inline
#endif

/* Functions marked GBI_AVX2 may be called only if has_avx2(). */
#if defined(GBI_GNU) && defined(__x86_64__)
#define GBI_AVX2 __attribute__((target("avx2,fma,bmi,bmi2,lzcnt,popcnt")))
static inline bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
}
#endif

/* Positions of set bits; bits must not be zero. */
GBI_INLINE int lowest_bit(uint64_t bits)
{
#ifdef GBI_GNU
    return __builtin_ctzll(bits);
#else
    int position = 0;
    for (int width = 32; width > 0; width /= 2)
        if (bits << (64 - width) == 0)
            bits >>= width, position += width;
    return position;
#endif
}

GBI_INLINE int highest_bit(uint64_t bits)
{
#ifdef GBI_GNU
    return 63 - __builtin_clzll(bits);
#else
    int position = 0;
    for (int width = 32; width > 0; width /= 2)
        if (bits >> width != 0)
            bits >>= width, position += width;
    return position;
#endif
}

/* The bits of |x|, which are a rough binary logarithm: linear between the powers of two, with LOG_POINT bits
 * after the point, and too large by LOG_BIAS. */
enum { LOG_POINT = 52, LOG_BIAS = 1023 };
GBI_INLINE int64_t log_bits(double x)
{
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits & INT64_MAX;
}

/* Unlike fmax and fmin, these compile to one instruction. A NaN in b is returned. */
GBI_INLINE double larger(double a, double b)
{
    return a > b ? a : b;
}

GBI_INLINE double smaller(double a, double b)
{
    return a < b ? a : b;
}

GBI_INLINE int min_int(int a, int b)
{
    return a < b ? a : b;
}

GBI_INLINE int max_int(int a, int b)
{
    return a > b ? a : b;
}

#endif
