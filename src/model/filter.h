/* Which machines accept which values of one column: lists such as US;GB, !US;!GB or *. */
#ifndef OM_MODEL_FILTER_H
#define OM_MODEL_FILTER_H

#include "model/fleet.h"

/* Takes the next entry, trimmed, up to a ; , or bar. After the last, rest->at is NULL. */
struct text list_next(struct text *rest);

/* Machines' numbers, rising. */
struct numbers {
    uint32_t *list;
    size_t count, room;
};

/* Starts zeroed. */
struct filter {
    struct names values; /* in lower case */
    struct filter_value {
        struct numbers wanting, refusing;
        struct text written; /* as it first stood */
        bool met;            /* some job has had it */
    } * by_value;
    size_t room;
    struct numbers open; /* the machines that require no value */
    struct text list;    /* the first value of a job that seems to be several, if any */
    struct arena arena;
    struct buffer lowered;
};

/* For each machine in turn. The list must outlive the filter. */
void filter_add(struct filter *filter, uint32_t machine, struct text list);

/* The number of a job's value. One that no machine names, or none at all, is NO_NAME. */
uint32_t filter_meet(struct filter *filter, struct text value);

bool filter_accept(const struct filter *filter, uint32_t value, uint32_t machine);

/* Two lists that between them hold every machine from `first` to before `end` that accepts it. */
struct candidates {
    struct numbers open, wanting;
};
struct candidates filter_candidates(const struct filter *filter, uint32_t value, uint32_t first,
                                    uint32_t end);

/* Takes the least of them, or returns NO_MACHINE. */
uint32_t candidates_next(struct candidates *candidates);

void filter_free(struct filter *filter);

#endif
