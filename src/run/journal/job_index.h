/* Finds a journal's line by its job's time and id, without keeping all the jobs in memory. */
#ifndef OM_RUN_JOURNAL_JOB_INDEX_H
#define OM_RUN_JOURNAL_JOB_INDEX_H

#include "run/journal/file.h"

/* Starts zeroed but for the first three members. Offsets count among the lines of jobs. */
struct job_index {
    size_t time_field, sought_time_field; /* in its lines, and in the jobs that are sought */
    struct journal_file *file;

    uint64_t found, next, end; /* offsets: of the last line found, the one to try, and the end */
    uint64_t key;              /* of the last job that was not found, or 0; */
    int64_t time;              /* and its time */
    struct buffer window;
    uint64_t window_start;

    struct segment *segments;
    size_t count, room;
    int64_t clear_from, clear_to; /* every segment with a time between these is held */

    struct indexed_job *table;
    size_t mask, held, loaded;
};

/* Adds to the index a line that the file already has. */
void job_index_pass(struct job_index *index, int64_t time, size_t length);

/* For a job's fields as a stream has them: its line, until the next call, or else no text. */
struct text job_index_find(struct job_index *index, struct text fields);

/* After that: enters the job, whose line of this length comes next in the file. */
void job_index_add(struct job_index *index, size_t length);

/* Takes back the line just found, which is the last, as its job is about to be added anew. */
void job_index_retract(struct job_index *index);

#endif
