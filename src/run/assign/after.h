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

#include "run/policy.h"

/* Before the new journal is opened: locks the old one, if there is one, and takes its checksum. */
void after_open(const struct options *options);

/* Before the machines are sealed or edited: gives each what the old journal delivered to it. */
void after_carry(struct header *header);

/* Then: makes the old journal the history of a plan that has none, if its jobs will serve. */
void after_offer_history(struct policy *policy, const struct header *header);

/* Before any job is replayed: counts the old jobs for their users, and adds the settings. */
void after_begin(const struct header *header, struct run *runs, struct buffer *settings);

/* For a job's fields as the new journal has them: its line in the old one, or else no text. */
struct text after_find(struct text fields);

#endif
