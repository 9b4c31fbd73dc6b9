/*
 * A table from 64-bit hashes to counts, made to hold many millions: each takes about 15 bytes. It
 * keeps only the hashes. With ten million keys, the chance of any collision is 3 in a million.
 */
#ifndef OM_BASE_COUNTS_H
#define OM_BASE_COUNTS_H

#include <stdint.h>

/* Starts zeroed. */
struct counts {
    struct counts_part *parts;
};

/* 0 for a hash that is not there. */
uint32_t counts_get(const struct counts *counts, uint64_t hash);

/* The hash's count, which the caller must leave above 0. It is valid until the next call. */
uint32_t *counts_at(struct counts *counts, uint64_t hash);

/* Takes out a hash that is there, and has a count above 0. */
void counts_remove(struct counts *counts, uint64_t hash);

/* Empties the table, and keeps its room. */
void counts_clear(struct counts *counts);

void counts_free(struct counts *counts);

#endif
