/* A binary min-heap of numbers, ordered by a key. Starts zeroed. */
#ifndef OM_BASE_HEAP_H
#define OM_BASE_HEAP_H

#include "base/memory.h"

struct heap {
    struct heap_entry {
        double key;
        uint32_t number, turn; /* among equal keys, the first to come is the first to go */
    } * entries;
    size_t count, room;
    uint32_t turns;
};

static inline bool heap_before(struct heap_entry a, struct heap_entry b)
{
    return (a.key < b.key) | ((a.key == b.key) & (a.turn < b.turn));
}

static inline void heap_lift(struct heap_entry *entries, size_t hole, struct heap_entry entry)
{
    for (; hole > 0 && heap_before(entry, entries[(hole - 1) / 2]); hole = (hole - 1) / 2)
        entries[hole] = entries[(hole - 1) / 2];
    entries[hole] = entry;
}

static inline void heap_add(struct heap *heap, double key, uint32_t number)
{
    if (heap->count == heap->room)
        heap->entries = grow(heap->entries, &heap->room, heap->count + 1, sizeof *heap->entries);
    heap_lift(heap->entries, heap->count++, (struct heap_entry){key, number, heap->turns++});
}

static inline struct heap_entry heap_take(struct heap *heap)
{
    struct heap_entry *const entries = heap->entries, least = entries[0];
    size_t hole = 0;

    heap->count--;
    for (size_t child; (child = 2 * hole + 1) < heap->count; hole = child) {
        child += heap_before(entries[child + 1], entries[child]);
        entries[hole] = entries[child];
    }
    heap_lift(entries, hole, entries[heap->count]);
    return least;
}

#endif
