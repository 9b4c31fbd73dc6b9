/* Finds a journal's line by its job's time and id, without keeping all the jobs in memory. */
#ifndef OM_RUN_JOURNAL_KNOWN_H
#define OM_RUN_JOURNAL_KNOWN_H

#include "run/journal/file.h"

/* Starts zeroed but for the first three members. Offsets count among the lines of jobs. */
struct known {
    size_t time_field, sought_time_field; /* in its lines, and in the jobs that are sought */
    struct journal_file *file;

    uint64_t found, next, end; /* offsets: of the last line found, the one to try, and the end */
    uint64_t key;              /* of the last job that was not found, or 0; */
    int64_t time;              /* and its time */
    struct buffer window;
    uint64_t window_start;

    struct stretch *stretches;
    size_t count, room;
    int64_t clear_from, clear_to; /* every stretch with a time between these is held */

    struct known_job *table;
    size_t mask, held, loaded;
};

/* Adds to the index a line that the file already has. */
void known_pass(struct known *known, int64_t time, size_t length);

/* For a job's fields as a stream has them: its line, until the next call, or else no text. */
struct text known_find(struct known *known, struct text fields);

/* After that: enters the job, whose line of this length comes next in the file. */
void known_add(struct known *known, size_t length);

/* Takes back the line just found, which is the last, as its job is about to be added anew. */
void known_retract(struct known *known);

#endif
