/* Says what makes a row ordinary, from the layout and from rows that were read the slow way. */
#ifndef OM_TABLE_SWEEP_PLAN_H
#define OM_TABLE_SWEEP_PLAN_H

#include "table/sweep/sweep.h"

/* The fastest sweeper here, unless OM_SCAN is `baseline`, `portable`, or `off`, giving NULL. */
sweeper *sweeper_choose(void);

/* The text before and after a number's digits, such as $ or %. It has none unless `spelled`. */
struct spelling spelling_of(struct text cell, bool spelled);

/*
 * Sets the plan, and returns false if no row can be swept. Records of named fields must match a
 * model. `row` becomes the new model, or is NULL to keep the last one.
 */
bool sweep_plan(struct sweep_plan *plan, const struct doubts *doubts, struct spelling spelling,
                const struct fields *row);

void sweep_plan_free(struct sweep_plan *plan);

#endif
