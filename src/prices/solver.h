/*
 * Finds the prices of a problem (prices/problem.h).
 *
 * It goes in rounds. Each measures the soft demand at the present prices (prices/demand.h), and
 * then raises the price of each resource that is asked for beyond its supply, and lowers the
 * others. Very soft demand settles in a few rounds, but is far from what the jobs would really
 * choose. So the first round is very soft, and each later one a little less.
 */
#ifndef OM_PRICES_SOLVER_H
#define OM_PRICES_SOLVER_H

#include "prices/steps.h"

/*
 * Sets the price and the demand of each resource, for jobs that are only expected. Chance may bring
 * more of them or fewer, so a resource that is just short of demand still has a small price. The
 * last of the rounds have the given softness.
 */
void solve_forecast(const struct problem *problem, double softness, int rounds,
                    struct demand *demands);

/*
 * For jobs that are known, and supplies that are all free. It goes on until the bracket is within
 * the tolerance, or gives up after very many rounds. Sets the prices and the demands of the round
 * that earned most.
 */
struct bracket solve_known(const struct problem *problem, double tolerance, struct demand *results);

typedef struct bracket known_solver(const struct problem *problem, double tolerance,
                                    struct demand *results);

/*
 * Runs solve_known or its like on a copy that is safe at any scale of numbers. Only the resources
 * that `keep` marks count, or all if it is NULL. It sets the demands of those resources.
 */
struct bracket solve_kept(known_solver *solver, const struct problem *problem, const bool *keep,
                          double tolerance, struct demand *demands);

#endif
