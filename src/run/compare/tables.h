/* The tables that om-compare writes. */
#ifndef OM_RUN_COMPARE_TABLES_H
#define OM_RUN_COMPARE_TABLES_H

#include "run/compare/contest.h"

/* A row for each series, or a bar. */
void write_summaries(const struct contest *contest, bool chart);

/* A row for each trial. */
void write_results(const struct contest *contest);

/* Under --every: the header, and then for a number of jobs a row for each series' summary. */
void write_point_headings(const struct contest *contest);
void write_point(const struct contest *contest, uint64_t jobs, const struct summary *summaries);

#endif
