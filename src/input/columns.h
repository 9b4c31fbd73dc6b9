/* Which columns a job has, and where they are sought. One table here describes them all. */
#ifndef OM_INPUT_COLUMNS_H
#define OM_INPUT_COLUMNS_H

#include "input/options/input.h"

/* The index of each column among the table's picks. The columns of --match come last. */
enum {
    JOB_SIZE,
    JOB_ID,
    JOB_MARKET,
    JOB_MACHINE,
    JOB_ELIGIBLE,
    JOB_TIME,
    JOB_RESERVE,
    JOB_USER,
    JOB_PAGE,
    JOB_MATCHES
};

/* Starts zeroed. */
struct columns {
    size_t picks[MOST_PICKS], count; /* in the order of a stream: the size and the id first */
    struct buffer names;             /* the headings before "machine" in a stream's # line */
    bool sizeless; /* no machine needs sizes, so the first pick is another column */
    struct text defaults[MOST_PICKS]; /* by pick; `at` is NULL for none */
    bool has_defaults;
    bool plain; /* each row is a job, with its size first, and its cells need no defaults */

    size_t event; /* the place of --event among the picks, or 0 if there is none */

    /* For --time DAY+CLOCK. */
    size_t clock;      /* the place of the second column among the picks, or 0 if there is none */
    struct buffer day; /* the name of the DAY column, as a string */
    bool plus_in_name; /* the file has a single column named DAY+CLOCK */
};

/* Whether a cell of --event says that its row is no job. */
bool says_no_job(struct text cell);

/*
 * Takes a line that may be a header or a record, before the file's layout is known. True if it has
 * DAY+CLOCK as one name, so that the columns must be picked anew.
 */
bool columns_preview(struct columns *columns, const char *time, struct text line);

/*
 * Says which columns the table must find, given what the header has so far. `targeted` means that
 * the input is a stream with targeting, whose columns have fixed places.
 */
struct request columns_pick(struct columns *columns, const struct input *input,
                            const struct header *header, const struct purpose *purpose,
                            bool targeted);

#endif
