/* The tables that om-score prints of a scored run. Those by period are in periods.h. */
#ifndef OM_RUN_SCORE_TABLES_H
#define OM_RUN_SCORE_TABLES_H

#include "input/jobs.h"
#include "offline/score.h"
#include "offline/why.h"

/* What the tables are made from. */
struct scored {
    const struct header *header;
    const struct jobs *jobs;
    struct score *score;
    const struct why *why;
};

/* The lowest ratio at any point of a run, and the number of jobs after which it stood. */
struct worst {
    double ratio;
    uint64_t prefix;
};

/* Hindsight cannot know what would have been clicked, so no table then has a bound. */
static inline bool scored_has_events(const struct scored *run)
{
    return run->header->fleet.rules.window > 0;
}

/* `worst` may be NULL. */
void write_totals(const struct scored *run, const struct worst *worst, bool with_header);

/* For --every: the header, and a row with the standing so far. */
void write_progress_headings(const struct scored *run);
void write_progress_row(const struct scored *run, uint64_t jobs);

/* For --by market, --by machine, --delivery and --why. */
void write_markets(const struct scored *run);
void write_earnings(const struct scored *run);
void write_deliveries(const struct scored *run);
void write_reasons(const struct scored *run);

#endif
