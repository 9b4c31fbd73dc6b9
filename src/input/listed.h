/* The machines that a job's cell lists: a;b=0.5, or a JSON array of such entries. */
#ifndef OM_INPUT_LISTED_H
#define OM_INPUT_LISTED_H

#include "model/audience.h"
#include "table/format/fields.h"

/* Starts zeroed, and is reused from job to job. */
struct listed {
    struct edge *edges; /* with numbers in the fleet for ranks, rising */
    size_t count, room;
    bool all;

    enum { LISTED_SOUND, LISTED_STRANGER, LISTED_BAD_FACTOR, LISTED_TWO_FACTORS } flaw; /* worst */
    struct buffer culprit;
    struct buffer known; /* the list without its strangers */

    struct fields elements;
    struct buffer scratch;
};

void listed_read(struct listed *listed, const struct fleet *fleet, struct text cell);
void listed_free(struct listed *listed);

#endif
