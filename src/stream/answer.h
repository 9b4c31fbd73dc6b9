/*
 * An answer is a decision from a program that may know little of streams. It is a whole line of
 * decision, or a size, a job and a machine, or a job and a machine, or a machine alone.
 */
#ifndef OM_STREAM_ANSWER_H
#define OM_STREAM_ANSWER_H

#include "model/job.h"

struct answer {
    size_t fields;
    struct text size, id; /* `at` is NULL if it lacks that */
    struct text machine;
};

/* Its fields have tabs, commas, semicolons or blanks between them. A job has `width` of them. */
struct answer answer_parse(struct text line, size_t width, const struct fleet *fleet);

/* Whether its machine is one of the fleet, or is - for none. */
bool answer_names_choice(const struct answer *answer, const struct fleet *fleet);

/* Sets the job's machine. Returns NULL, or else the rest of a sentence about that machine. */
const char *answer_apply(const struct answer *answer, const struct fleet *fleet, struct job *job);

#endif
