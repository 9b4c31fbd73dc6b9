/*
 * om-score --by day, week or month: what each machine was billed in each such period of the zone's
 * calendar. The jobs may come in any order. Memory follows the periods times the machines.
 */
#ifndef OM_RUN_PERIODS_H
#define OM_RUN_PERIODS_H

#include "billing/books.h"
#include "model/job.h"

enum calendar_unit { CALENDAR_DAY, CALENDAR_WEEK, CALENDAR_MONTH };

struct periods {
    const struct fleet *fleet;
    enum calendar_unit unit;
    struct arena *arena;
    struct books books;
    struct page *pages; /* one for each period that has jobs */
    size_t count, room;
    struct counts by_period; /* the place of its page, from 1 */
};

/* For a fleet with contracts and times. It lasts until the program ends. */
void periods_start(struct periods *periods, struct arena *arena, const struct fleet *fleet,
                   enum calendar_unit unit);

/* Bills a decision, in the order of the lines. An event is billed in the period of its job. */
enum effect periods_add(struct periods *periods, const struct job *job);

/* Writes the table. `last_time` is that of the log's latest job. */
void periods_write(struct periods *periods, int64_t last_time);

#endif
