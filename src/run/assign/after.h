/*
 * --after: starts a new journal where an old one stops.
 *
 * The old journal is never changed, and is read anew at each start. What it billed goes into the
 * terms of the new one's machines (run/journal/carry.h), and so into that journal's head. Its jobs
 * are known, count towards the frequency caps, and can be the history. A restart without --after
 * has the head alone, which is why the new journal's decisions are replayed as facts.
 */
#ifndef OM_RUN_ASSIGN_AFTER_H
#define OM_RUN_ASSIGN_AFTER_H

#include "run/journal/carry.h"
#include "run/journal/job_index.h"
#include "run/policy.h"
#include "time/stretches.h"

/* The old journal. Zeroed, there is none. */
struct after {
    struct journal_file file;
    uint64_t sum; /* the checksum of its whole lines */
    struct header header;
    uint64_t jobs;
    struct stretch_of_time times;
    struct job_index index;
    struct carry carry;
};

/* Before the new journal is opened: opens the old one, and takes its checksum. */
void after_open(struct after *old, const char *name, const char *new_journal,
                enum journal_access access);

/*
 * Before the machines are sealed or edited: gives each what the old journal delivered to it.
 * `logged` is what the new journal's head says.
 */
void after_carry(struct after *old, struct header *header, const struct header *logged);

/* Then: makes the old journal the history of a plan that has none, if its jobs will serve. */
void after_offer_history(const struct after *old, struct policy *policy,
                         const struct header *header);

/*
 * Before any job is replayed: counts the old jobs for their users, and adds the settings. `logged`
 * has those of the new journal.
 */
void after_begin(struct after *old, struct text logged, struct run *runs, struct buffer *settings);

/* For a job's fields as the new journal has them: its line in the old one, or else no text. */
struct text after_find(struct after *old, struct text fields);

#endif
