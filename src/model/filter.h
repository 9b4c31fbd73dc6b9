/* Which machines accept which values of one column. */
#ifndef OM_MODEL_FILTER_H
#define OM_MODEL_FILTER_H

#include "model/fleet.h"

/* A growing list of the numbers of machines, values or jobs. */
struct numbers {
    uint32_t *list;
    size_t count, room;
};

static inline void numbers_add(struct numbers *numbers, uint32_t number)
{
    if (numbers->count == numbers->room)
        numbers->list = grow(numbers->list, &numbers->room, numbers->count + 1, sizeof number);
    numbers->list[numbers->count++] = number;
}

/* Starts zeroed. Its lists of machines are in rising order. */
struct filter {
    struct names values; /* in lower case */
    struct filter_value {
        struct numbers wanting, refusing;
        struct text written; /* as it first stood in an entry; else `at` is NULL */
        bool met;            /* some job has had it */
    } * by_value;
    size_t room;
    struct numbers open; /* the machines that require no value */
    struct arena arena;
    struct buffer lowered;
};

/* Add machines in rising order. An alias is wanted too, but no job is expected to have it. */
enum stance { WANTS, WANTS_ALIAS, REFUSES };
void filter_add(struct filter *filter, uint32_t machine, struct text value, enum stance stance);
void filter_open(struct filter *filter, uint32_t machine);

/* The number of a job's value, or NO_NAME if no machine names it. */
uint32_t filter_meet(struct filter *filter, struct text value);

/* Whether the machine refuses none of a job's values, and wants one or requires none. */
bool filter_accepts(const struct filter *filter, struct numbers values, uint32_t machine);

/*
 * Counts the candidates from `first` to before `end`: the machines that want one of the values or
 * require none. Unless `machines` is NULL they are added to it, in any order and perhaps twice.
 */
size_t filter_candidates(const struct filter *filter, struct numbers values, uint32_t first,
                         uint32_t end, struct numbers *machines);

/* Marks as met each value that another filter of the same machines has met. */
void filter_inherit(struct filter *filter, const struct filter *other);

void filter_free(struct filter *filter);

#endif
