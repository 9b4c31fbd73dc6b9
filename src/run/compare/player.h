/*
 * A user's command as an algorithm. For each trial it is started anew and reads a stream, in which
 * a job comes only when the one before has its answer (stream/answer.h). So it cannot look ahead.
 */
#ifndef OM_RUN_COMPARE_PLAYER_H
#define OM_RUN_COMPARE_PLAYER_H

#include "billing/ledger.h"
#include "io/command.h"
#include "model/job.h"

/* Starts zeroed but for the first four members. */
struct player {
    const char *text;
    const struct fleet *fleet;
    struct text head; /* of the stream */
    size_t width;     /* the fields of a job's line */

    /* The present trial. */
    struct shell_command command;
    uint64_t seed;
    struct buffer job; /* the id of the last one that was sent */
    size_t taken;      /* of the received bytes */

    /* All trials. */
    bool was_silent;
    struct breach {
        uint64_t jobs, first_seed;
        struct buffer first_job;
    } over, ahead; /* beyond a hard limit, and beyond the ceiling of a paced machine */
};

/* The trial's seed is in the command's environment, as OM_SEED. */
void player_start(struct player *player, uint64_t seed);

/* Has the job decided, and bills it to the ledger of its market. Refuses a wrong answer. */
struct decision player_offer(struct player *player, struct ledger *ledger, const struct job *job);

/* After the last job: waits for the command to end, and refuses a further answer or a failure. */
void player_finish(struct player *player);

/* After the last trial: notes the limits that it broke. */
void player_report(const struct player *player);

#endif
