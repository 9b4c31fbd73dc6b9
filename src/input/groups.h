/*
 * From a job's market and targeting cells to its eligible machines. Each set is worked out once and
 * remembered, in a cache that is emptied whenever it has grown to a fixed size.
 */
#ifndef OM_INPUT_GROUPS_H
#define OM_INPUT_GROUPS_H

#include "model/audience.h"
#include "model/filter.h"
#include "stream/header.h"
#include "table/format/fields.h"

/* The machines that a job's cell lists: a;b=0.5, or a JSON array of such entries. */
struct listed {
    struct edge *edges; /* with numbers in the fleet for ranks, rising */
    size_t count, room;
    bool all;

    enum { LISTED_SOUND, LISTED_STRANGER, LISTED_BAD_FACTOR, LISTED_TWO_FACTORS } flaw; /* worst */
    struct buffer culprit;
    struct buffer known; /* the list without its strangers */

    struct fields elements;
    struct buffer scratch;
};

/* All that decides where a job may go. */
struct traits {
    uint32_t market;
    struct text list, values[MATCH_LIMIT]; /* the cells of --eligible and --match */
};

/* All jobs that have the same eligible machines. */
struct group {
    double threshold;          /* the reader's caller has no use for one up to this size */
    uint64_t cut;              /* and one with a lesser key in the sweep is no larger */
    struct audience *audience; /* NULL without targeting */
    double largest_factor;
};

/* `cut` is the one that a job of this size would justify. */
static inline void group_raise(struct group *group, double threshold, double size, uint64_t cut)
{
    if (threshold > group->threshold)
        group->threshold = threshold;
    if (UNLIKELY(size <= group->threshold) && cut > group->cut)
        group->cut = cut;
}

struct groups {
    const struct header *header;
    struct group *list; /* without targeting, by market */
    size_t count, room;

    struct filter filters[MATCH_LIMIT];
    struct listed listed;
    struct names keys, sets; /* of the cells, and of the audiences; the latter number the list */
    uint32_t *set_of_key;
    size_t key_room, bytes;
    struct arena arena;
    struct buffer key;
    struct edge *edges;
};

/* For a sealed fleet. */
void groups_start(struct groups *groups, const struct header *header);

/* NULL if it is not in the cache. */
struct group *group_known(struct groups *groups, const struct traits *traits);

/* Valid until the next call. Any flaw of the eligible cell is then in groups->listed. */
struct group *group_for(struct groups *groups, const struct traits *traits);

void groups_forget_cuts(struct groups *groups);

/* Notes the listed values that no job has had. */
void groups_report(const struct groups *groups);

void groups_free(struct groups *groups);

#endif
