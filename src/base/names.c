#include "base/names.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

/* Linear probing, at most half full. */
struct bucket {
    uint32_t hash;
    uint32_t taken; /* 1 + the name's number, or 0 */
};

uint32_t names_find(const struct names *names, struct text name)
{
    if (names->count == 0)
        return NO_NAME;
    const uint32_t hash = (uint32_t)hash_text(name, 0);
    for (uint32_t i = hash & names->mask;; i = (i + 1) & names->mask) {
        const struct bucket bucket = names->buckets[i];
        if (!bucket.taken)
            return NO_NAME;
        if (bucket.hash == hash && text_equal(names->list[bucket.taken - 1], name))
            return bucket.taken - 1;
    }
}

static void insert(struct bucket *buckets, uint32_t mask, struct bucket bucket)
{
    uint32_t i = bucket.hash & mask;
    while (buckets[i].taken)
        i = (i + 1) & mask;
    buckets[i] = bucket;
}

static void widen(struct names *names)
{
    const uint32_t mask = 2 * names->mask + 1 > 255 ? 2 * names->mask + 1 : 255;
    struct bucket *const buckets = allocate((size_t)mask + 1, sizeof *buckets);

    for (uint32_t i = 0; names->buckets && i <= names->mask; i++)
        if (names->buckets[i].taken)
            insert(buckets, mask, names->buckets[i]);
    free(names->buckets);
    names->buckets = buckets;
    names->mask = mask;
}

uint32_t names_add(struct names *names, struct text name)
{
    const uint32_t number = (uint32_t)names->count;

    if (number >= names->mask / 2)
        widen(names);
    names->list = grow(names->list, &names->room, names->count + 1, sizeof *names->list);
    names->list[names->count++] = name;
    insert(names->buckets, names->mask, (struct bucket){(uint32_t)hash_text(name, 0), number + 1});
    return number;
}

void names_free(struct names *names)
{
    free(names->list);
    free(names->buckets);
    *names = (struct names){0};
}
