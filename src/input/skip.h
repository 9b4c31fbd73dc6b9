/*
 * Reads jobs from the rows that the sweep (sweep.h) has found. Most jobs are too small to matter.
 * Each group of jobs with the same eligible machines has a "cut": a row whose key is below the cut
 * is no larger than the group's threshold, and is skipped without converting its number.
 */
#ifndef OM_INPUT_SKIP_H
#define OM_INPUT_SKIP_H

#include "input/parse.h"

/* Starts zeroed. */
struct skip {
    size_t ahead;             /* how many swept rows are still to be read */
    uint64_t cut;             /* the group's new cut, if the current job proves too small */
    struct spelling spelling; /* of the numbers for which the cuts were found */
    bool plain;               /* a size with a key can be converted straight from its digits */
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

/* Like skip_take, but sweeps first, and skips small jobs if `passing`. False if it took no job. */
bool skip_next(struct skip *skip, struct record *record, bool passing);

#endif
