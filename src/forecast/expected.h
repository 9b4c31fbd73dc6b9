/*
 * How many jobs each machine gets in the plan that earns most from the traffic to come.
 *
 * That is a pricing problem, as the bound on hindsight is. Its jobs are the traffic's examples.
 * Each limit of a machine is a resource, and so is its ceiling on a few of its days, since a paced
 * machine cannot take in its first days what will be missing in its last.
 */
#ifndef OM_FORECAST_EXPECTED_H
#define OM_FORECAST_EXPECTED_H

#include "forecast/prospect.h"

/* Sets what each prospect is expected to get, and what it then lacks. */
void find_expected(struct prospect *prospects, const struct situation *situation);

#endif
