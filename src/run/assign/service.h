/*
 * One run of om-assign, and all that it keeps. It is recovered, committed, asked and closed.
 *
 * Recovery brings the run to where any journal or log has left it, and changes no file. So whatever
 * it refuses leaves all as it was. The commit is the first step that writes the journal.
 */
#ifndef OM_RUN_ASSIGN_SERVICE_H
#define OM_RUN_ASSIGN_SERVICE_H

#include "run/assign/by_id.h"
#include "run/assign/resume.h"
#include "run/effects.h"
#include "run/idle_days.h"

/* The options of om-assign, which om-serve passes on to it. */
extern const struct flag assign_flags[], journal_flags[];
#define SERVICE_FLAGS assign_flags, tuning_flags, plan_flags, INPUT_FLAGS, journal_flags

/* For --help: the algorithms, and which of them is the default. */
void service_help(void);

/* Where a run finds its past, and how it knows the jobs that it has decided. */
enum past_jobs {
    NO_PAST,
    RESUMED,  /* --resume; it does not know them */
    BY_PLACE, /* --journal */
    BY_ID,    /* --journal, with times and ids */
};

/* Starts zeroed, must not move, and lasts until the program ends. */
struct service {
    const struct options *options;
    bool served; /* by om-serve; see handover.h */
    enum journal_access access;
    struct input input;
    struct header header;
    struct arena arena;
    struct policy policy;
    struct run *runs;        /* one for each market */
    struct windows *windows; /* under --event, or else NULL */
    struct effects effects;  /* of the input's events */
    struct jobs jobs;
    const struct job *ahead; /* a job that the recovery has read but not dealt with, or NULL */
    struct answers answers;
    struct idle_days idle_days;

    enum past_jobs past;
    struct resumed resumed;
    struct after old;
    struct journal journal;
    struct journal_writer writer;
    struct by_id by_id;
};

/* Takes the options, and refuses those that do not go together. */
void service_open(struct service *service, const struct options *options);

void service_recover(struct service *service);
void service_commit(struct service *service);

/* Decides the current job, or bills the event, and answers it, unless the journal has it. */
void service_ask(struct service *service, const struct job *job);

/* Writes the notes that wait for the end of the input, for a run that is stopped before. */
void service_report(const struct service *service);

/* At the end of the input. */
void service_close(struct service *service);

#endif
