/*
 * Solves a programme that is too large to be stated whole. Each time the solver comes to a piece
 * (prices/pieces.h), this makes that piece's options anew, but only those that matter at the
 * present prices.
 */
#ifndef OM_OFFLINE_BOUND_PIECEWISE_H
#define OM_OFFLINE_BOUND_PIECEWISE_H

#include "offline/bound/programme.h"
#include "prices/steps.h"

/* As solve_kept (prices/solver.h), for the resources that the pieces share. */
struct bracket solve_piecewise(struct programme *programme, const bool *keep, double tolerance,
                               struct demand *demands);

#endif
