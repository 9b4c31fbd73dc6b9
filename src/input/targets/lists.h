/*
 * Interprets lists: the values that a machine accepts, those that a job has, and the machines that
 * a job names. In a stream, a machine's list has the plain syntax of list.h and a job's cell is one
 * value. A cell that starts with LIST_MARK has the full syntax, so older streams keep their
 * meaning.
 */
#ifndef OM_INPUT_TARGETS_LISTS_H
#define OM_INPUT_TARGETS_LISTS_H

#include "model/audience.h"
#include "model/filter.h"

#define LIST_MARK "om-list:"

static inline struct text without_list_mark(struct text cell)
{
    return text_from(cell, text_starts(cell, LIST_MARK) ? strlen(LIST_MARK) : 0);
}

/* Adds fields of a stream, with their tabs but with no marks. */
void lists_add_unmarked(struct buffer *buffer, struct text fields);

/* Whether a sheet's cell needs the mark to keep its meaning in a stream. */
bool lists_need_mark(struct text cell);

/* Enters a machine's list, as a stream has it. In a `whole` column, commas are part of values. */
void lists_read_filter(struct filter *filter, uint32_t machine, struct text cell, bool whole);

/* Adds the numbers of a job's values. True if a `foreign` cell must be marked to keep them all. */
bool lists_read_values(struct filter *filter, struct text cell, bool foreign, bool whole,
                       struct numbers *values);

/* Whether a machine lists the job's cell, commas and all, while its parts match others too. */
bool lists_match_in_part(struct filter *filter, struct text cell, struct numbers values);

/* The machines that a job names, as in a;b=0.5. Starts zeroed, and is reused from job to job. */
struct listed {
    struct edge *edges; /* sorted; each `rank` holds the machine's number in the fleet */
    size_t count, room;
    bool all;

    enum { LISTED_SOUND, LISTED_STRANGER, LISTED_BAD_FACTOR, LISTED_TWO_FACTORS } flaw; /* worst */
    struct buffer culprit; /* the text that has the flaw */
    struct buffer known;   /* with LISTED_STRANGER, an unknown name: the list without such names */
};

void listed_read(struct listed *listed, const struct fleet *fleet, struct text cell);
void listed_free(struct listed *listed);

#endif
