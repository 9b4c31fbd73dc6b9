/* Which columns a job has, and where they are sought. One table here describes them all. */
#ifndef OM_INPUT_COLUMNS_H
#define OM_INPUT_COLUMNS_H

#include "input/input.h"

/* Their places among the picks. Those of --match come last. */
enum {
    JOB_SIZE,
    JOB_ID,
    JOB_MARKET,
    JOB_MACHINE,
    JOB_ELIGIBLE,
    JOB_TIME,
    JOB_RESERVE,
    JOB_USER,
    JOB_MATCHES
};

/* Starts zeroed. */
struct columns {
    size_t picks[MOST_PICKS], count; /* in the order of a stream: the size and the id first */
    struct buffer names; /* of those before the machine, as a stream's comment has them */
    bool sizeless;       /* no machine needs sizes, so the first pick is another column */

    /* For --time DAY+CLOCK. */
    size_t clock;      /* the place of the second column among the picks, or 0 if there is none */
    struct buffer day; /* the name of the first, as a string */
    bool plus_in_name; /* the file has one column of that name */
};

/*
 * Takes a line that may be a header or a record, before the file's layout is known. True if it has
 * DAY+CLOCK as one name, so that the columns must be picked anew.
 */
bool columns_preview(struct columns *columns, const char *time, struct text line);

/* For the header as it is so far. A `targeted` stream has its own places for its columns. */
struct request columns_pick(struct columns *columns, const struct input *input,
                            const struct header *header, const struct purpose *purpose,
                            bool targeted);

#endif
