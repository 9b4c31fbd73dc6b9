/* Seeded randomness and table hashes, all from xxHash's XXH3, compiled in from its header. */
#ifndef OM_BASE_HASH_H
#define OM_BASE_HASH_H

#include "base/bits.h"
#include "base/text.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#if XXH_VERSION_NUMBER < 800
#error "om needs xxHash 0.8.0 or later, in which XXH3 is final"
#endif

static inline uint64_t hash_text(struct text text, uint64_t key)
{
    return XXH3_64bits_withSeed(text.at, text.length, key);
}

/*
 * The key for one use of a user's seed. XXH3 must not get a small seed directly: short texts then
 * swap their hashes between nearby seeds, and trials that should be independent are not.
 */
static inline uint64_t hash_key(const char *use, uint64_t seed)
{
    return hash_text(text_of(use), seed);
}

/* Number `index` of the random sequence that belongs to a key. */
static inline uint64_t hash_index(uint64_t index, uint64_t key)
{
    char bytes[8];
    store_word(bytes, index);
    return XXH3_64bits_withSeed(bytes, sizeof bytes, key);
}

/* For loops where hashing is too slow: an odd random number times this gives the next one. */
#define RANDOM_MULTIPLIER UINT64_C(0xD1342543DE82EF95)

/* Uniform in (0, 1), and 1 minus it is exact. */
static inline double hash_fraction(uint64_t hash)
{
    return (double)(int64_t)(hash >> 11 | 1) * 0x1p-53;
}

#endif
