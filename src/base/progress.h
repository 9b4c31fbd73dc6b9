/*
 * Tells on standard error how far long work has got, at most once a second. Under --progress each
 * report is a line of its own. Otherwise only a terminal gets them, after the first second, as a
 * status line (error.h).
 */
#ifndef OM_BASE_PROGRESS_H
#define OM_BASE_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Set by --progress. */
extern bool progress_wanted;

/* Reports that this share of the work is done. It is cheap enough for every few microseconds. */
void progress_report(const char *work, double share);

/* For steps that may be quicker than that, only one in so many is reported. */
enum { STEPS_PER_REPORT = 64 };

static inline void progress_step(const char *work, uint64_t step, uint64_t steps)
{
    if (step % STEPS_PER_REPORT == 0)
        progress_report(work, (double)step / (double)steps);
}

/* For work of unknown length: reports how many things are done, as in "5000 lines read". */
void progress_count(uint64_t count, const char *things);

/* The part of all the work that a share is a share of. */
struct progress_part {
    double start, size;
};

/* Makes shares count within some of so many equal parts. Returns what to go back to after those. */
struct progress_part progress_cover(size_t first, size_t end, size_t parts);

static inline struct progress_part progress_enter(size_t part, size_t parts)
{
    return progress_cover(part, part + 1, parts);
}

void progress_leave(struct progress_part outer);

#endif
