/* Says what makes a row ordinary, from the layout and from rows that were read the slow way. */
#ifndef OM_TABLE_SWEEP_PLAN_H
#define OM_TABLE_SWEEP_PLAN_H

#include "table/sweep/sweep.h"

/* The best here, unless OM_SCAN says `baseline`, `portable`, or `off`, which gives NULL. */
sweeper *sweeper_choose(void);

/* The signs around a number, if it is `spelled`. */
struct spelling spelling_of(struct text cell, bool spelled);

/*
 * False if no row is ordinary. Records of named fields are modelled on the last one that was
 * split, which is `row` if that has not been seen here before, and otherwise NULL.
 */
bool sweep_plan(struct sweep_plan *plan, const struct doubts *doubts, struct spelling spelling,
                const struct fields *row);

void sweep_plan_free(struct sweep_plan *plan);

#endif
