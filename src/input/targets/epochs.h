/*
 * Cuts time into epochs at each start, end and edit of a machine. If machines have hours, it also
 * cuts the week into shifts wherever one opens or closes. Within an epoch and a shift, the same
 * machines run.
 */
#ifndef OM_INPUT_TARGETS_EPOCHS_H
#define OM_INPUT_TARGETS_EPOCHS_H

#include "model/fleet.h"

struct epochs {
    int64_t *bounds;  /* rising, from INT64_MIN to INT64_MAX; epoch i ends at bound i + 1 */
    int64_t *running; /* for each epoch, how many machines with dates run in it */
    size_t count, current;
    uint16_t *shifts; /* for each minute of the week, the first of its shift; or NULL */
    uint16_t shift;   /* the current one */
    struct zone *zone;
    struct period seen; /* from the earliest job to after the latest */
    bool met;           /* a job has fallen in some machine's dates */
};

void epochs_start(struct epochs *epochs, const struct fleet *fleet);

/* Makes a job's epoch the current one. */
void epochs_enter(struct epochs *epochs, int64_t time);

/* Takes over what another reader with the same machines has seen, for epochs_report. */
void epochs_inherit(struct epochs *epochs, const struct epochs *other);

/* Notes if no job has fallen in any machine's dates. */
void epochs_report(const struct epochs *epochs);

void epochs_free(struct epochs *epochs);

#endif
