/* Catches up with a journal whose jobs are known by time and id: the input may start anywhere. */
#ifndef OM_RUN_ASSIGN_BY_ID_H
#define OM_RUN_ASSIGN_BY_ID_H

#include "run/assign/after.h"
#include "run/assign/answers.h"
#include "run/journal/replay.h"
#include "run/journal/writer.h"

/* How often a job of the input that the journal knows gets its earlier answer. */
enum repeats { NEVER, ONCE_EACH, EVERY_TIME };

/* Starts zeroed but for the first seven members. */
struct by_id {
    struct jobs *input;
    struct journal *journal;
    struct journal_writer *writer; /* it is not used until the replay is over */
    struct after *old;
    struct answers *answers; /* for those of known jobs */
    enum repeats repeats;
    bool copy; /* whether the journal's lines go to standard output */

    struct header header; /* the input's, borrowed for the journal's reader */
    struct replay replay;
    struct job_index index;
    const struct job *ahead; /* a job of the input that has been read but not dealt with */
    struct buffer fields;    /* of the input's current job */
    bool holds_last;         /* the replay stands at the last line, and has not entered it */
    uint8_t *answered;       /* a bit for each old line, for ONCE_EACH */

    uint64_t logged, logged_bytes; /* the jobs that the journal had at the start */
    uint64_t passed, decided;      /* the jobs of the input */
    uint64_t passed_events;
    struct count_of_lines altered;
};

/*
 * Replays the journal, and `with_input` reads the input beside it while the two agree. Returns any
 * job of the input that was read but not dealt with.
 */
const struct job *by_id_catch_up(struct by_id *by_id, struct run *runs, bool with_input);

/* The number in the run of the current job or event if it is new, or 0 if the journal has it. */
uint64_t by_id_admit(struct by_id *by_id, const struct job *job);

/* After that, for a new job or event: takes the length of its line in the journal. */
void by_id_add(struct by_id *by_id, const struct job *job, size_t length);

void by_id_report(const struct by_id *by_id);

#endif
