/* Counts the jobs that are skipped or suspect, by kind, and writes the notes about them. */
#ifndef OM_INPUT_FAULTS_H
#define OM_INPUT_FAULTS_H

#include "base/error.h"

enum fault {
    FAULT_NO_SIZE,
    FAULT_SIZE,
    FAULT_FACTOR,
    FAULT_TIME,
    FAULT_RESERVE,
    FAULT_MACHINE,
    FAULT_UNCLEAR,
    FAULT_EVENT,

    /* These matter only for the run's own jobs, and not for a history or a journal. */
    FIRST_OWN_FAULT,
    FAULT_NO_USER = FIRST_OWN_FAULT,
    FAULT_BLANK_USER,
    FAULT_OVERSOLD,
    FAULT_MARKET,
    FAULT_LISTED,
    FAULT_IDLE_MACHINE,
    FAULTS
};

/* Starts zeroed. */
struct faults {
    bool live; /* the input may never end, so the notes cannot wait for that */
    struct count_of_lines counts[FAULTS];
    double noted_at[FAULTS]; /* when the last note of each kind was written, if `live` */
};

/* True if the caller is to note this line at once, as the first of its kind in a live input. */
bool faults_add(struct faults *faults, enum fault kind, struct place place);

/* Notes such a line, with what is wrong in it. */
void faults_note_first(enum fault kind, struct place place, const char *detail);

/* Notes the count of each kind before `end`. */
void faults_report(const struct faults *faults, enum fault end);

#endif
