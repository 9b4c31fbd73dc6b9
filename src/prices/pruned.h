/*
 * Where jobs have many options, most of them trail far behind the best. So this solves a problem
 * that is held whole as if it were one piece (pieces.h), and most rounds pass over those options.
 */
#ifndef OM_PRICES_PRUNED_H
#define OM_PRICES_PRUNED_H

#include "prices/steps.h"

/* As solve_known (solver.h), for a problem whose supplies are all 1. */
struct bracket solve_pruned(const struct problem *problem, double tolerance,
                            struct demand *results);

#endif
