/* A hash table that numbers distinct names from 0, in the order they are added. */
#ifndef OM_BASE_NAMES_H
#define OM_BASE_NAMES_H

#include "base/text.h"

#define NO_NAME UINT32_MAX

/* Starts zeroed. The bytes of the names stay the caller's. */
struct names {
    struct text *list;
    size_t count, room;
    struct bucket *buckets;
    size_t mask;
};

/* The name's number, or NO_NAME. */
uint32_t names_find(const struct names *names, struct text name);

/* Adds a name that is not there yet, and returns its number. */
uint32_t names_add(struct names *names, struct text name);

void names_free(struct names *names);

#endif
