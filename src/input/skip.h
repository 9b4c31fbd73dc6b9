/*
 * The way through swept rows. Most jobs are too small to matter, and one that is no larger than its
 * group's threshold can be passed over at the cost of a comparison.
 */
#ifndef OM_INPUT_SKIP_H
#define OM_INPUT_SKIP_H

#include "input/record.h"

/* Starts zeroed. */
struct skip {
    size_t ahead;             /* swept rows */
    uint64_t cut;             /* the one that the current job would justify */
    struct spelling spelling; /* for which the cuts hold */
    bool plain;               /* under it, a size with a key needs no closer look */
};

/* Makes a job of the next row, if that is swept and ordinary. */
static ALWAYS_INLINE bool skip_take(struct skip *skip, struct record *record)
{
    struct table *const table = record->table;
    const uint64_t key = table->sweep->keys[table->next];
    double size;

    if (!table_take_swept(table))
        return false;
    const bool sound = skip->plain && table_swept_number(table, key, &size)
                           ? record_read_sized(record, size)
                           : record_read(record);
    skip->ahead--;
    skip->cut = sound ? key_bound(key) : 0;
    return true;
}

/* As skip_take, but sweeps, and if told passes over small jobs. False if a line must be read. */
bool skip_next(struct skip *skip, struct record *record, bool passing);

#endif
