/*
 * Finds a journal's line by its job's time and id. Only the stretches of the file whose times are
 * asked for are held, so memory follows the overlap of the input with the journal.
 */
#ifndef OM_RUN_KNOWN_H
#define OM_RUN_KNOWN_H

#include "base/memory.h"

struct known_job {
    uint64_t key; /* 0 for none */
    double size;
    uint64_t offset : 63, answered : 1; /* among the lines of jobs */
};

/* Starts zeroed but for the first two members. */
struct known {
    size_t time_field;
    struct text (*read)(uint64_t offset, size_t length); /* from the lines of jobs */

    struct stretch *stretches;
    size_t count, room;
    uint64_t end;
    int64_t clear_from, clear_to; /* no stretch that is not held has a time between these */

    struct known_job *table;
    size_t mask, held, loaded;
};

/* Passes a line that the file has already. */
void known_pass(struct known *known, int64_t time, size_t length);

/*
 * For a job's fields as a stream has them: its entry, which stays valid until the next call, or
 * else NULL. Sets `own` to what its entry would be. A job with no time or no id is never known.
 */
struct known_job *known_find(struct known *known, struct text fields, struct known_job *own,
                             int64_t *time);

/* After that: enters the job, whose line of this length comes next in the file. */
void known_add(struct known *known, struct known_job job, int64_t time, size_t length);

/* Takes back the last line that was passed, whose job is about to be added anew. */
void known_retract(struct known *known, size_t length);

#endif
