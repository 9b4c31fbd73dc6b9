/*
 * Adds up what an old journal billed, and hands it to the successors: new machines of the same
 * names. Under --event they also get its open jobs. A machine that has such jobs but is gone from
 * the sheet gets a paused successor, so that their events are billed.
 */
#ifndef OM_RUN_JOURNAL_CARRY_H
#define OM_RUN_JOURNAL_CARRY_H

#include "billing/books.h"
#include "online/algorithm.h"
#include "stream/header.h"

struct carry {
    const struct fleet *old;
    struct header *new;
    struct books books;   /* of the old fleet */
    uint32_t *successors; /* by old machine: its number in the new fleet, or NO_NAME */
    int64_t first_day;    /* of the old jobs */

    /* Only for successors with a daily limit or price, and with a frequency cap. */
    struct carried_day *days;
    struct counts by_day; /* by machine and day: the place in `days`, from 1 */
    struct carried_view *views;
    size_t day_count, day_room, view_count, view_room;

    struct carried_slot *slots; /* under --page: the last ones, as a ring */
    size_t slot_count;
    struct arena arena;
};

/* The old fleet is sealed and has contracts. The new one is not sealed yet. */
void carry_start(struct carry *carry, const struct fleet *old, struct header *new);

/* Bills a decision or an event of the old journal, and returns its gain. */
double carry_add(struct carry *carry, const struct job *job);

/* Sets the past of each successor. At the `first_start` it also calls note_if_full for each. */
void carry_finish(struct carry *carry, bool first_start);

/* Once the new fleet is sealed: counts the old jobs towards the frequency caps and pages. */
void carry_count_jobs(struct carry *carry, struct run *runs);

/* Notes it if a machine has been given new dates, though what it has had meets its goal. */
void note_if_full(struct machine_entry old, struct machine_entry new, const double had[UNITS]);

#endif
