#include "base/names.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

/*
 * Linear probing. A name of up to eight bytes is known by its length and `fingerprint` alone, which
 * spares a visit to its text. For a longer one the fingerprint is its hash.
 */
struct bucket {
    uint64_t fingerprint;
    uint32_t length;
    uint32_t taken; /* 1 + the name's number, or 0 */
};

enum { CACHED_BUCKETS = 1 << 14 }; /* tuning: so many take 256 KiB, and stay in the cache */

static inline uint64_t fingerprint_of(struct text name, uint64_t hash)
{
    const unsigned char *const bytes = (const unsigned char *)name.at;
    uint32_t first, last;

    if (name.length == 0 || name.length > 8)
        return hash;
    if (name.length < 4)
        return (uint64_t)(bytes[0] | bytes[name.length / 2] << 8 | bytes[name.length - 1] << 16);
    memcpy(&first, bytes, sizeof first);
    memcpy(&last, bytes + name.length - sizeof last, sizeof last);
    return (uint64_t)first << 32 | last;
}

FLATTEN uint32_t names_find(const struct names *names, struct text name)
{
    if (names->count == 0)
        return NO_NAME;
    const uint64_t hash = hash_text(name, 0), fingerprint = fingerprint_of(name, hash);

    for (size_t i = (size_t)hash & names->mask; names->buckets[i].taken;
         i = (i + 1) & names->mask) {
        const struct bucket bucket = names->buckets[i];
        if (bucket.fingerprint == fingerprint && bucket.length == name.length &&
            (name.length <= 8 || text_equal(names->list[bucket.taken - 1], name)))
            return bucket.taken - 1;
    }
    return NO_NAME;
}

static void insert(struct names *names, uint32_t number)
{
    const struct text name = names->list[number];
    const uint64_t hash = hash_text(name, 0);
    size_t i = (size_t)hash & names->mask;

    while (names->buckets[i].taken)
        i = (i + 1) & names->mask;
    names->buckets[i] =
        (struct bucket){fingerprint_of(name, hash), (uint32_t)name.length, number + 1};
}

static void widen(struct names *names)
{
    const size_t width = names->buckets ? 2 * (names->mask + 1) : 64;
    struct bucket *const buckets = allocate(width, sizeof *buckets);

    free(names->buckets);
    names->buckets = buckets;
    names->mask = width - 1;
    for (uint32_t number = 0; number < names->count; number++)
        insert(names, number);
}

uint32_t names_add(struct names *names, struct text name)
{
    const uint32_t number = (uint32_t)names->count;

    /* A table is at most half full. A small one is at most an eighth full, for fewer probes. */
    if (number >= names->mask / (names->mask < CACHED_BUCKETS ? 8 : 2))
        widen(names);
    names->list = grow(names->list, &names->room, names->count + 1, sizeof *names->list);
    names->list[names->count++] = name;
    insert(names, number);
    return number;
}

void names_free(struct names *names)
{
    free(names->list);
    free(names->buckets);
    *names = (struct names){0};
}
