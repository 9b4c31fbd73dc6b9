/*
 * Under --event: the jobs that await their events, for all markets.
 *
 * A job that a machine gets is open for a window of time. While it is open, the machine's meters
 * hold what is still expected of it (delivery.h). A view or a click bills its part, and what is
 * still held when the window closes is given back.
 *
 * Only jobs move the log's time. One with a later time may be a stray, so the windows that it ends
 * only lapse: their jobs are no longer held, but they are held again if the next job has an earlier
 * time, and an event within the window still bills them. A window closes for good when most of the
 * last jobs have passed its end. So a sorted log is exact after any pause, and a stray loses no
 * event.
 */
#ifndef OM_BILLING_WINDOWS_H
#define OM_BILLING_WINDOWS_H

#include "billing/ledger.h"
#include "model/job.h"

/* What a line of a log has done. The last four change nothing, and only events have them. */
enum effect {
    BILLED,
    OVER,   /* the job or its view is beyond a limit, and counts for nothing */
    UNPAID, /* the click is real, but a limit leaves nothing to pay for it */
    REPEATED,
    LATE,
    UNSERVED, /* no machine got its job */
    UNKNOWN,  /* there is no such job, or it is long closed */
    EFFECTS
};

static inline bool effect_changes_nothing(enum effect effect)
{
    return effect >= REPEATED;
}

/* What a job or an event has come to. The machine, the time and the user are the job's. */
struct posting {
    enum effect effect;
    uint32_t machine; /* its number in the fleet, or NO_MACHINE */
    int64_t time;
    uint64_t user;
    double gain;        /* of a job, as its line has it; of an event, the money */
    double uses[UNITS]; /* under contracts: what is billed now, unless it is OVER */
    bool clicked;       /* a real click counts now, whether or not it is paid for */
};

/* Returns NULL unless the fleet's rules have a window. The arena frees them. */
struct windows *windows_new(struct arena *arena, const struct fleet *fleet);

/* Call this for each market's ledger. It opens the jobs that its machines have taken over. */
void windows_attach(struct windows *windows, struct ledger *ledger);

/* Before a job is decided: moves the log's time. */
void windows_advance(struct windows *windows, const struct job *job);

/* After that: opens the job on the machine of this rank, or notes that it went to NO_MACHINE. */
void windows_open(struct windows *windows, const struct job *job, uint32_t rank);

struct posting windows_settle(struct windows *windows, const struct job *event);

/* Closes all windows for good, as if no further event would come. */
void windows_close_all(struct windows *windows);

/* Adds each job that can still be billed to its machine's list (open_job_add), by fleet number. */
void windows_list_open(const struct windows *windows, struct buffer *lists);

#endif
