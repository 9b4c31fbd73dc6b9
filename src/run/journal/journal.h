/* --journal: a file that has the run's output, and from which the same command restarts. */
#ifndef OM_RUN_JOURNAL_JOURNAL_H
#define OM_RUN_JOURNAL_JOURNAL_H

#include "input/jobs.h"
#include "run/policy.h"
#include "stream/write.h"

/* For a refusal that leaves no way to go on with this journal. */
#define START_ANOTHER "start another journal, with --after this one to carry on its contracts"

/* Locks the file, if it exists. True if it has a run, whose policy is then stored. */
bool journal_open(const char *name, const struct options *options, struct policy *policy);

/* What the head of that run says. Its machines are read only under --match, --time or --contracts.
 */
const struct header *journal_header(void);

/*
 * If the journal has times and jobs, its machines may be edited. Returns a reader that has those
 * machines and stands at the first job, or else NULL. Refuses other targeting than the journal's.
 */
struct jobs *journal_to_edit(const struct targeting *targeting);

/* Refuses a head that the journal cannot have. */
void journal_check_head(const struct jobs *jobs, struct text settings);

/* Then its jobs are checked: line by line, or all at once by a reader for these machines. */
bool journal_next_line(struct text *line);
struct place journal_place(void);
struct jobs *journal_read_all(struct header *borrowed); /* NULL if it has no jobs */

/* Lengths and offsets count the checked lines of jobs. A text lasts until the next read. */
uint64_t journal_length(void);
void journal_cut(uint64_t length);
struct text journal_read(uint64_t offset, size_t length);

/* Cuts the file to the lines that were checked, gives it this run's head, and starts writing. */
void journal_commit(void);

/* For the current job, before its decision goes to standard output. Returns its line's length. */
size_t journal_add(const struct jobs *jobs, const struct job *job, struct outcome outcome);

/* Writes the rest, and waits until the disk has it. */
void journal_close(void);

#endif
