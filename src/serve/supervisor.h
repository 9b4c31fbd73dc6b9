/*
 * Keeps one om-assign serving, and replaces it on request (run/assign/handover.h).
 *
 * The old one is ended only when the new one has recovered. A check comes first all the same, since
 * the old one must stand idle during that recovery, and a typo should not cost a single job.
 */
#ifndef OM_SERVE_SUPERVISOR_H
#define OM_SERVE_SUPERVISOR_H

#include "cli/options.h"
#include "serve/child.h"

/* A start goes from AWAITING_LOCK to RECOVERING. Otherwise each phase leads to the next. */
enum phase {
    AWAITING_LOCK, /* the om-assign of a killed om-serve may be writing its last lines */
    SERVING,
    CHECKING,   /* `next` checks the options, while `current` serves */
    DRAINING,   /* `current` answers the lines that it has, and gets no more */
    RECOVERING, /* `next` replays the journal */
    RETIRING,   /* `current` closes the journal */
    COMMITTING, /* `next` opens it to write; then it is `current`, and serves */
};

struct supervisor {
    char *const *argv, *const *check_argv;
    const char *journal; /* the first */
    enum phase phase;
    struct child current, next;
    double started_at;
    bool has_served, wants_reload;
    size_t unanswered; /* lines */
    size_t delivered;  /* the bytes from `current` that have been handed on */

    const char *event_key; /* of the latest om-assign, or NULL */
    struct arena arena;
    struct buffer kept; /* the events that have been answered, and wait for an om-assign */
    size_t kept_count;
    size_t unclaimed; /* the first of the unanswered lines, which are events that were kept */
};

enum { SUPERVISOR_WATCHES = 2 * CHILD_WATCHES };

void supervisor_start(struct supervisor *supervisor, char *const *argv, char *const *check_argv,
                      const struct options *options);

/* Has it reload as soon as it can. */
static inline void supervisor_reload(struct supervisor *supervisor)
{
    supervisor->wants_reload = true;
}

/*
 * What to wait for, and until when at most. After the wait, supervisor_receive takes the results.
 */
double supervisor_watch(const struct supervisor *supervisor,
                        struct pollfd watches[SUPERVISOR_WATCHES]);
void supervisor_receive(struct supervisor *supervisor,
                        const struct pollfd results[SUPERVISOR_WATCHES]);

/* The next answer, with its end. They come in the order of the lines. Call it until it is false. */
bool supervisor_answer(struct supervisor *supervisor, struct text *answer);

/* After that: moves through the phases. Ends the program if om-assign has died, or cannot start. */
void supervisor_advance(struct supervisor *supervisor);

static inline bool supervisor_is_serving(const struct supervisor *supervisor)
{
    return supervisor->phase == SERVING || supervisor->phase == CHECKING;
}

/* While it is serving: queues a line. supervisor_send writes what is queued. */
void supervisor_ask(struct supervisor *supervisor, struct text line);
void supervisor_send(struct supervisor *supervisor);

/* While it is not: keeps an event for when it serves again. False if there is no room for it. */
bool supervisor_keep(struct supervisor *supervisor, struct text line);

/* How many of the events that were kept have yet to enter the journal. */
static inline size_t supervisor_events_owed(const struct supervisor *supervisor)
{
    return supervisor->kept_count + supervisor->unclaimed;
}

/* Before the program ends: leaves no new om-assign behind, and notes any events that are lost. */
void supervisor_abandon_reload(struct supervisor *supervisor);

/* When all is answered: does that, and has the current one close the journal. */
void supervisor_stop(struct supervisor *supervisor);

#endif
