/*
 * A roster lists the machines that accept a job's cells, each with the times at which it does. With
 * thousands of dated orders the eligible set changes with almost every job, but the roster does
 * not, and it is quick to pick from it those who are on duty. Rosters are remembered by a key, in a
 * cache that is emptied whenever it has grown to a fixed size.
 */
#ifndef OM_INPUT_TARGETS_ROSTERS_H
#define OM_INPUT_TARGETS_ROSTERS_H

#include "input/targets/epochs.h"
#include "model/audience.h"

/* An edited machine may have several duties, which do not overlap. */
struct duty {
    struct edge edge;
    struct period period;
    const struct hours *hours; /* or NULL */
};

struct roster {
    struct audience *timeless; /* by the latest terms, whatever their dates and hours */
    const struct duty *duties; /* by rising rank */
    size_t count;
};

/* Starts zeroed. */
struct rosters {
    struct names keys;
    struct roster *list; /* by the number of the key */
    size_t room, bytes;
    struct arena arena;
};

/* NULL if the key is new. A roster from either function is valid until the next one is added. */
const struct roster *rosters_find(const struct rosters *rosters, struct text key);

/* For a new key. Copies the duties, and takes over the caller's hold on the audience. */
const struct roster *rosters_add(struct rosters *rosters, struct text key, struct roster roster);

/* Lists the edges of those on duty in the current epoch and shift, and returns their number. */
size_t roster_on_duty(const struct roster *roster, const struct epochs *epochs, struct edge *edges);

void rosters_free(struct rosters *rosters);

#endif
