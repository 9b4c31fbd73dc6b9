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

/* The hash of two texts as if they were one. */
static inline uint64_t hash_joined(struct text first, struct text second, uint64_t key)
{
    XXH3_state_t state;
    char both[64];

    if (first.length + second.length <= sizeof both) {
        memcpy((char *)memcpy(both, first.at, first.length) + first.length, second.at,
               second.length);
        return hash_text((struct text){both, first.length + second.length}, key);
    }

    XXH3_INITSTATE(&state);
    XXH3_64bits_reset_withSeed(&state, key);
    XXH3_64bits_update(&state, first.at, first.length);
    XXH3_64bits_update(&state, second.at, second.length);
    return XXH3_64bits_digest(&state);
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

/* Uniform in (0, 1), and 1 minus it is exact. */
static inline double hash_fraction(uint64_t hash)
{
    return (double)(int64_t)(hash >> 11 | 1) * 0x1p-53;
}

#endif
