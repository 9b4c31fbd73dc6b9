/* Solves a programme exactly, as a matching. Its jobs must reach no limits but capacities. */
#ifndef OM_OFFLINE_BOUND_EXACT_H
#define OM_OFFLINE_BOUND_EXACT_H

#include "offline/bound/programme.h"
#include "prices/demand.h"

/*
 * Returns the optimum, and sets the jobs and the price of each machine's total of jobs. In a large
 * programme the jobs share their audiences if they can, which may break ties in another way.
 */
double solve_exactly(const struct programme *programme, bool large, struct demand *demands);

#endif
