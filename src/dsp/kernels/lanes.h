/* Vectors as wide as the compiler is told to make them, and what its operators cannot do to them.
 */
#pragma once

#include <stdint.h>

#if defined(__AVX512F__)
#include <immintrin.h>
#define LANES 16
#define X86(operation) _mm512_##operation
#define EACH(f, n)                                                                                 \
    f(0, n), f(1, n), f(2, n), f(3, n), f(4, n), f(5, n), f(6, n), f(7, n), f(8, n), f(9, n),      \
        f(10, n), f(11, n), f(12, n), f(13, n), f(14, n), f(15, n)
#elif defined(__AVX2__)
#include <immintrin.h>
#define LANES 8
#define X86(operation) _mm256_##operation
#define EACH(f, n) f(0, n), f(1, n), f(2, n), f(3, n), f(4, n), f(5, n), f(6, n), f(7, n)
#else
#define LANES 4
#define EACH(f, n) f(0, n), f(1, n), f(2, n), f(3, n)
#if defined(__SSE2__)
#include <emmintrin.h>
#define X86(operation) _mm_##operation
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif
#endif

/* They may lie anywhere that their elements may. */
typedef float Floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t Masks __attribute__((vector_size(4 * LANES)));
typedef double Doubles __attribute__((vector_size(4 * LANES), aligned(8), may_alias));
typedef int64_t DoubleMasks __attribute__((vector_size(4 * LANES)));
typedef float HalfFloats __attribute__((vector_size(2 * LANES), aligned(4), may_alias));

#define LANE_NUMBER(i, n) (i)
#define PARTNER(i, n) ((i) ^ (n) % LANES)
#define ZIPPED(i, n) ((i) / 2 + (i) % 2 * LANES + (n))

#ifdef __clang__
#define SHUFFLE(a, b, f, n) __builtin_shufflevector(a, b, EACH(f, n))
#else
#define SHUFFLE(a, b, f, n) __builtin_shuffle(a, b, (Masks){EACH(f, n)})
#endif

static inline Floats load(const float *place)
{
    return *(const Floats *)place;
}

static inline Floats size_of(Floats x)
{
    return (Floats)((Masks)x & INT32_MAX);
}

static inline Floats where(Masks mask, Floats x)
{
    return (Floats)((Masks)x & mask);
}

/** `a` where it is greater, and otherwise `b`: so NAN in `a` is passed over. */
static inline Floats greater(Floats a, Floats b)
{
#if defined(X86)
    return X86(max_ps)(a, b);
#elif defined(__aarch64__)
    return vmaxnmq_f32(a, b);
#else
    return (Floats)((Masks)where(a > b, a) | (Masks)where(~(a > b), b));
#endif
}

static inline Doubles greater_doubles(Doubles a, Doubles b)
{
#if defined(X86)
    return X86(max_pd)(a, b);
#else
    return (Doubles)(((DoubleMasks)a & (a > b)) | ((DoubleMasks)b & ~(a > b)));
#endif
}

/** The sum of the lanes, in every lane. */
static inline Floats sum_across(Floats x)
{
    x += SHUFFLE(x, x, PARTNER, 1);
    x += SHUFFLE(x, x, PARTNER, 2);
    if (LANES > 4)
        x += SHUFFLE(x, x, PARTNER, 4);
    if (LANES > 8)
        x += SHUFFLE(x, x, PARTNER, 8);
    return x;
}

static inline float greatest_across(Floats x)
{
    x = greater(x, SHUFFLE(x, x, PARTNER, 1));
    x = greater(x, SHUFFLE(x, x, PARTNER, 2));
    if (LANES > 4)
        x = greater(x, SHUFFLE(x, x, PARTNER, 4));
    if (LANES > 8)
        x = greater(x, SHUFFLE(x, x, PARTNER, 8));
    return x[0];
}

/** a[0], b[0], a[1], b[1] and so on: the first vector of them, and the second. */
static inline Floats zip_low(Floats a, Floats b)
{
    return SHUFFLE(a, b, ZIPPED, 0);
}

static inline Floats zip_high(Floats a, Floats b)
{
    return SHUFFLE(a, b, ZIPPED, LANES / 2);
}
