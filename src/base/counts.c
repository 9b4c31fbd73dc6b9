#include "base/counts.h"

#include "base/memory.h"

#include <stdlib.h>

/*
 * The table is in parts that grow on their own, so growing takes neither a long pause nor twice the
 * memory. A part grows by an eighth when it is seven eighths full, so that little room is empty.
 */
enum { PARTS = 64, EIGHTHS = 8, FIRST_ROOM = 8 };

/* The hash is stored in two halves, because a uint64_t would add four bytes of padding. */
struct count {
    uint32_t high, low, count;
};

struct counts_part {
    struct count *list;
    size_t used, room;
};

/* Where the search for a hash starts. */
static size_t home_of(const struct counts_part *part, uint32_t high)
{
    return (size_t)((uint64_t)high * part->room >> 32);
}

static size_t after(const struct counts_part *part, size_t at)
{
    return at + 1 < part->room ? at + 1 : 0;
}

/* The hash's entry, or else the empty one where it belongs. */
static struct count *find(const struct counts_part *part, uint32_t high, uint32_t low)
{
    size_t at = home_of(part, high);

    while (part->list[at].count > 0 && (part->list[at].high != high || part->list[at].low != low))
        at = after(part, at);
    return &part->list[at];
}

uint32_t counts_get(const struct counts *counts, uint64_t hash)
{
    const struct counts_part *const part = counts->parts ? &counts->parts[hash % PARTS] : NULL;
    return part && part->list ? find(part, (uint32_t)(hash >> 32), (uint32_t)hash)->count : 0;
}

static void enlarge(struct counts_part *part)
{
    const struct counts_part old = *part;

    part->room += FIRST_ROOM + old.room / EIGHTHS;
    part->list = allocate(part->room, sizeof *part->list);
    for (size_t i = 0; i < old.room; i++)
        if (old.list[i].count > 0)
            *find(part, old.list[i].high, old.list[i].low) = old.list[i];
    free(old.list);
}

uint32_t *counts_at(struct counts *counts, uint64_t hash)
{
    if (!counts->parts)
        counts->parts = allocate(PARTS, sizeof *counts->parts);
    struct counts_part *const part = &counts->parts[hash % PARTS];

    if (part->used >= part->room - part->room / EIGHTHS)
        enlarge(part);
    struct count *const entry = find(part, (uint32_t)(hash >> 32), (uint32_t)hash);
    if (entry->count == 0) {
        *entry = (struct count){(uint32_t)(hash >> 32), (uint32_t)hash, 0};
        part->used++;
    }
    return &entry->count;
}

/* A search stops at an empty entry, so a later one whose search passes the hole moves into it. */
void counts_remove(struct counts *counts, uint64_t hash)
{
    struct counts_part *const part = &counts->parts[hash % PARTS];
    size_t hole = (size_t)(find(part, (uint32_t)(hash >> 32), (uint32_t)hash) - part->list);

    part->list[hole].count = 0;
    part->used--;
    for (size_t at = after(part, hole); part->list[at].count > 0; at = after(part, at)) {
        const size_t home = home_of(part, part->list[at].high);

        if (hole < at ? home <= hole || home > at : home <= hole && home > at) {
            part->list[hole] = part->list[at];
            part->list[at].count = 0;
            hole = at;
        }
    }
}

void counts_clear(struct counts *counts)
{
    for (size_t i = 0; counts->parts && i < PARTS; i++) {
        struct counts_part *const part = &counts->parts[i];

        if (part->used > 0)
            memset(part->list, 0, part->room * sizeof *part->list);
        part->used = 0;
    }
}

void counts_free(struct counts *counts)
{
    for (size_t i = 0; counts->parts && i < PARTS; i++)
        free(counts->parts[i].list);
    free(counts->parts);
    counts->parts = NULL;
}
