/*
 * How many jobs each machine gets if `planned` serves the traffic to come.
 *
 * A plan is a pricing problem, whose jobs are here the traffic's examples. Without contracts one
 * plan covers all the days. Under contracts, what a machine may have on a day depends on what it
 * has had before. So this goes through the days as `planned` does: it makes that day's plan by the
 * same rules (online/pacing/allowance.h), and credits each machine with its part of the day.
 */
#ifndef OM_FORECAST_EXPECTED_H
#define OM_FORECAST_EXPECTED_H

#include "forecast/prospect.h"

/* Sets what each prospect is expected to get, and what it then lacks. */
void find_expected(struct prospect *prospects, const struct situation *situation);

#endif
