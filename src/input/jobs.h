/* Reads jobs, with or without decisions and events, from any file that om accepts. */
#ifndef OM_INPUT_JOBS_H
#define OM_INPUT_JOBS_H

#include "input/remarks.h"
#include "input/rows.h"
#include "input/skip.h"

struct jobs {
    struct rows rows;
    struct skip skip;
    struct job skimmed;
    bool ended;
};

/* Reads until the header is complete. Its machines may still be changed. */
void jobs_read_head(struct jobs *jobs, const struct input *input, struct header *header,
                    struct purpose purpose);

/* Then seals the fleet, and prepares to read jobs. Under --explain it does not return. */
void jobs_begin(struct jobs *jobs);

static inline void jobs_open(struct jobs *jobs, const struct input *input, struct header *header,
                             struct purpose purpose)
{
    jobs_read_head(jobs, input, header, purpose);
    jobs_begin(jobs);
}

/* Makes the reader use the machines of another header. Call it before the first job is read. */
static inline void jobs_adopt(struct jobs *jobs, struct header *header)
{
    record_free(&jobs->rows.record);
    rows_start(&jobs->rows, header);
}

/* NULL at the end of the input, after a note on anything that was skipped or suspect. */
const struct job *jobs_next(struct jobs *jobs);

/*
 * Like jobs_next, but quicker. The caller says that it no longer needs any job up to this size that
 * has the same eligible machines as the last job. Such jobs are passed over, unless they are
 * decisions that name a machine. They are still checked and counted.
 */
const struct job *jobs_next_above(struct jobs *jobs, double threshold);

/*
 * For a journal with times: the next line that has a time, or NULL at the end. Only its time, its
 * machine and its event are set. That is several times quicker, since nothing is checked or
 * counted.
 */
const struct job *jobs_skim(struct jobs *jobs);

/* For a caller that makes the jobs of the reader's lines itself: the next line, or false. */
bool jobs_next_line(struct jobs *jobs, struct text *line);

/* Counts such a job, and gives it its number. */
void jobs_count_job(struct jobs *jobs, struct job *job);

/* Writes those notes for an input that is left before its end. */
static inline void jobs_report_so_far(const struct jobs *jobs)
{
    doubts_note(&jobs->rows.table.doubts);
    remarks_on_input(&jobs->rows.record);
}

/* For jobs that continue a log: values and dates that the log had are not reported as missing. */
static inline void jobs_inherit(struct jobs *jobs, const struct jobs *log)
{
    groups_inherit(&jobs->rows.record.groups, &log->rows.record.groups);
}

static inline uint64_t jobs_count(const struct jobs *jobs)
{
    return jobs->rows.record.job.offer.number;
}

/* For jobs that follow all of a log's, and repeat none: their times go on from its times. */
static inline void jobs_follow(struct jobs *jobs, const struct jobs *log)
{
    timeline_copy(&jobs->rows.record.times, &log->rows.record.times);
}

/* The span of the jobs' times so far, leaving out strays (time/timeline.h). */
static inline struct stretch_of_time jobs_times(const struct jobs *jobs)
{
    return timeline_ordinary(&jobs->rows.record.times);
}

static inline struct place jobs_place(const struct jobs *jobs)
{
    return jobs->rows.lines.place;
}

/* "#size", "job" and so on, up to where a decision would follow. */
static inline struct text jobs_column_names(const struct jobs *jobs)
{
    return buffer_text(&jobs->rows.record.columns.names);
}

/* How many of those columns there are. */
static inline size_t jobs_width(const struct jobs *jobs)
{
    return record_width(&jobs->rows.record);
}

/* For a stream of decisions that is read as jobs: the name of the last one's machine. */
struct text jobs_named_machine(struct jobs *jobs);

uint64_t jobs_count_in(const struct jobs *jobs, uint32_t market);

/* An upper bound on the number of jobs in the input. It is infinite if the size is unknown. */
double jobs_most(const struct jobs *jobs);

static inline void jobs_close(struct jobs *jobs)
{
    rows_close(&jobs->rows);
}

#endif
