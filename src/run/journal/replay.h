/*
 * A log is earlier output of om-assign, such as a journal: a head of # lines, and then a line for
 * each job or event, which ends with its machine and gain. om saves no other state. To go on from a
 * log it replays it: it enters each logged decision in a fresh run, and checks that the run agrees.
 *
 * Here is the one loop that replays a log. Its callers differ in where they get each line's job:
 *
 *   resume.c    parses it from the line.
 *   by_place.c  takes the input's next job, which must be the line's. A check parses it.
 *   by_id.c     takes it from the input while that repeats the log, and then parses the rest.
 */
#ifndef OM_RUN_JOURNAL_REPLAY_H
#define OM_RUN_JOURNAL_REPLAY_H

#include "online/algorithm.h"
#include "run/journal/reader.h"

enum replay_mode {
    READ_JOBS,    /* parse each line of `log` into a job */
    READ_LINES,   /* take the lines of `log` as text, which is much quicker */
    READ_JOURNAL, /* take text from journal_next_line, which also checks each line's end */
};

/* The caller sets the first five members. */
struct replay {
    struct jobs *log;          /* a reader that has passed the head */
    struct journal *journal;   /* for READ_JOURNAL, or to check it beside the log */
    const struct fleet *fleet; /* the machines that the lines name */
    struct run *runs;          /* one for each market */
    void *context;             /* for the caller's own use */

    struct text line; /* the current line, which stays valid until the next is read */
    struct place place;
    const struct job *job; /* the current line's job under READ_JOBS, and otherwise NULL */
};

/* Calls `visit` for each further line, until the log ends or `visit` returns false. */
void replay_walk(struct replay *replay, enum replay_mode mode,
                 bool (*visit)(struct replay *replay));

/* Enters the line's decision for this job or event, or refuses one that is not this run's. */
struct decision replay_enter(const struct replay *replay, const struct job *job);

#endif
