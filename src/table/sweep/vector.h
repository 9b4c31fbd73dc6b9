/*
 * The few operations that the sweep needs, for the instructions that the including file names.
 * Each gives a mask in which bit i stands for byte i:
 *
 *     equal_64   which of 64 bytes are the given one
 *     same_16    which of 16 bytes are the same in two places
 *     within_16  which of 16 bytes are from `low` to `high`
 *     equal_16   which of 16 bytes are the given one
 */
#ifndef OM_TABLE_SWEEP_VECTOR_H
#define OM_TABLE_SWEEP_VECTOR_H

#include "base/bits.h"

#ifdef VECTOR_AVX2
#define VECTOR __attribute__((target("avx2,bmi,bmi2,popcnt")))
#else
#define VECTOR
#endif
#define OPERATION static ALWAYS_INLINE VECTOR

#if defined VECTOR_AVX2 || defined VECTOR_SSE2

#include <immintrin.h>

OPERATION __m128i load_16(const char *at)
{
    return _mm_loadu_si128((const __m128i *)(const void *)at);
}

OPERATION uint32_t compare_16(__m128i a, __m128i b)
{
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(a, b));
}

OPERATION uint32_t equal_16(const char *at, char byte)
{
    return compare_16(load_16(at), _mm_set1_epi8(byte));
}

OPERATION uint32_t same_16(const char *at, const char *other)
{
    return compare_16(load_16(at), load_16(other));
}

OPERATION uint32_t within_16(const char *at, char low, char high)
{
    const __m128i above = _mm_sub_epi8(load_16(at), _mm_set1_epi8(low));
    return compare_16(above, _mm_min_epu8(above, _mm_set1_epi8((char)(high - low))));
}

#elif defined VECTOR_NEON

#include <arm_neon.h>

OPERATION uint8x16_t load_16(const char *at)
{
    return vld1q_u8((const uint8_t *)at);
}

/* NEON has no movemask. So byte i keeps only bit i % 8, and pairwise sums then gather the bits. */
OPERATION uint8x16_t own_bits(uint8x16_t flags)
{
    return vandq_u8(flags, vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201))));
}

OPERATION uint32_t mask_16(uint8x16_t flags)
{
    uint8x16_t sums = own_bits(flags);

    sums = vpaddq_u8(sums, sums);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u16(vreinterpretq_u16_u8(vpaddq_u8(sums, sums)), 0);
}

OPERATION uint32_t equal_16(const char *at, char byte)
{
    return mask_16(vceqq_u8(load_16(at), vdupq_n_u8((uint8_t)byte)));
}

OPERATION uint32_t same_16(const char *at, const char *other)
{
    return mask_16(vceqq_u8(load_16(at), load_16(other)));
}

OPERATION uint32_t within_16(const char *at, char low, char high)
{
    return mask_16(vcleq_u8(vsubq_u8(load_16(at), vdupq_n_u8((uint8_t)low)),
                            vdupq_n_u8((uint8_t)(high - low))));
}

#else /* eight bytes at a time in a plain word */

#define EACH_BYTE UINT64_C(0x0101010101010101)

/* Which bytes of the word are below a limit of at most 128. */
OPERATION uint32_t below_8(uint64_t word, unsigned limit)
{
    const uint64_t tops = ~(((word & 127 * EACH_BYTE) + (128 - limit) * EACH_BYTE) | word);
    return (uint32_t)((tops >> 7 & EACH_BYTE) * UINT64_C(0x0102040810204080) >> 56);
}

OPERATION uint32_t below_16(const char *at, uint64_t first, uint64_t second, unsigned limit)
{
    return below_8(load_word(at) ^ first, limit) | below_8(load_word(at + 8) ^ second, limit) << 8;
}

OPERATION uint32_t equal_16(const char *at, char byte)
{
    return below_16(at, (unsigned char)byte * EACH_BYTE, (unsigned char)byte * EACH_BYTE, 1);
}

OPERATION uint32_t same_16(const char *at, const char *other)
{
    return below_16(at, load_word(other), load_word(other + 8), 1);
}

OPERATION uint32_t within_16(const char *at, char low, char high)
{
    return below_16(at, 0, 0, (unsigned)high + 1) & ~below_16(at, 0, 0, (unsigned)low);
}

#endif

OPERATION uint64_t equal_64(const char *at, char byte)
{
#if defined VECTOR_AVX2
    const __m256i *const halves = (const __m256i *)(const void *)at,
                         wanted = _mm256_set1_epi8(byte);
    const int low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves), wanted));
    const int high =
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves + 1), wanted));
    return (uint32_t)low | (uint64_t)(uint32_t)high << 32;
#elif defined VECTOR_NEON
    const uint8x16_t wanted = vdupq_n_u8((uint8_t)byte);
    const uint8x16_t sums = vpaddq_u8(vpaddq_u8(own_bits(vceqq_u8(load_16(at), wanted)),
                                                own_bits(vceqq_u8(load_16(at + 16), wanted))),
                                      vpaddq_u8(own_bits(vceqq_u8(load_16(at + 32), wanted)),
                                                own_bits(vceqq_u8(load_16(at + 48), wanted))));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
#else
    return equal_16(at, byte) | equal_16(at + 16, byte) << 16 |
           (uint64_t)(equal_16(at + 32, byte) | equal_16(at + 48, byte) << 16) << 32;
#endif
}

OPERATION size_t count_bits(uint64_t bits)
{
#if defined VECTOR_AVX2 || defined VECTOR_NEON
    return (size_t)__builtin_popcountll(bits);
#else
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    return (size_t)(((bits + (bits >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F)) *
                        UINT64_C(0x0101010101010101) >>
                    56);
#endif
}

/* The place of the lowest bit, and any number if there is none. */
OPERATION size_t lowest_bit(uint64_t bits)
{
#ifdef VECTOR_AVX2
    return (size_t)_tzcnt_u64(bits);
#else
    return trailing_zeros(bits | UINT64_C(1) << 63);
#endif
}

/* The bits of `some` at the places that `all` has, packed together. */
OPERATION uint64_t pack_bits(uint64_t some, uint64_t all)
{
#ifdef VECTOR_AVX2
    return _pext_u64(some, all);
#else
    uint64_t packed = 0;
    for (; some; some &= some - 1)
        packed |= UINT64_C(1) << count_bits(all & ~some & (some - 1));
    return packed;
#endif
}

/* The first so many bytes of a word, for any count up to 31. */
OPERATION uint64_t first_bytes(uint64_t word, size_t count)
{
#ifdef VECTOR_AVX2
    return _bzhi_u64(word, (unsigned)(8 * count));
#else
    return count >= 8 ? word : word & ~(UINT64_MAX << 8 * count);
#endif
}

#endif
