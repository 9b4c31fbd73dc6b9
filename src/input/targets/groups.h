/*
 * From a job's market, time and targeting cells to its eligible machines. Each set is worked out
 * once and remembered, in a cache that is emptied whenever it has grown to a fixed size.
 */
#ifndef OM_INPUT_TARGETS_GROUPS_H
#define OM_INPUT_TARGETS_GROUPS_H

#include "input/targets/lists.h"
#include "input/targets/rosters.h"
#include "stream/header.h"

/* All jobs that have the same eligible machines. */
struct group {
    double threshold;          /* the reader's caller has no use for a job up to this size */
    uint64_t cut;              /* a swept row with a lesser key is within the threshold */
    struct audience *audience; /* NULL without targeting */
    double largest_factor;
};

/* Raises the threshold. If a job of this size is within it, the cut rises to `cut`, that job's. */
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
    uint32_t *earlier; /* by edited machine: the filters' number for its previous terms */
    struct numbers values[MATCH_LIMIT], candidates; /* of the current job */
    uint32_t checked[MATCH_LIMIT]; /* how many lists of jobs have been checked for --whole */
    struct listed listed;
    struct epochs epochs;    /* zeroed unless dates count */
    struct rosters rosters;  /* likewise */
    struct group nobody;     /* for a job that is skipped */
    struct names keys, sets; /* jobs' cells; and audiences, numbered as `list` is */
    uint32_t *set_of_key;
    size_t key_room, bytes;
    struct arena arena;
    struct buffer key;
    struct edge *edges;  /* room for one audience, */
    struct duty *duties; /* and for one roster */
    size_t duty_count;
};

/* For a sealed fleet. */
void groups_start(struct groups *groups, const struct header *header, bool dates_count);

/* Takes over the values and times that another reader has seen, for groups_report. */
void groups_inherit(struct groups *groups, const struct groups *earlier);

static inline void groups_take_time(struct groups *groups, int64_t time)
{
    if (groups->epochs.bounds)
        epochs_enter(&groups->epochs, time);
}

/* Takes the current job's trimmed cell of --match, and returns as lists_read_values does. */
bool groups_take_value(struct groups *groups, size_t match, struct text cell, bool foreign);

/* The group for the values taken and this cell of --eligible, or NULL if it is not in the cache. */
struct group *group_cached(struct groups *groups, uint32_t market, struct text list);

/*
 * Like group_cached, but makes the group if need be. The result is valid until the next call. Any
 * flaw of the --eligible cell is then in groups->listed.
 */
struct group *group_for(struct groups *groups, uint32_t market, struct text list);

/* Says that a machine is not eligible for the current job, which has this time, and why. */
const char *groups_objection(const struct groups *groups, uint32_t machine, int64_t time,
                             char *room, size_t size);

void groups_forget_cuts(struct groups *groups);

/* Notes the listed values that no job has had, and likewise the dates. */
void groups_report(const struct groups *groups);

void groups_free(struct groups *groups);

#endif
