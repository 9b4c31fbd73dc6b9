/*
 * Prices for the rest of a day: the dual prices of the offline problem on what the machines hold
 * and the jobs that are expected. The problem is cut down to a fixed size, which bounds the pause.
 */
#ifndef OM_ONLINE_PLAN_PLAN_H
#define OM_ONLINE_PLAN_PLAN_H

#include "model/ledger.h"
#include "online/plan/sample.h"

/* `coming` has the largest first. Sets the price of a slot for each working rank. */
void plan_prices(const struct ledger *ledger, const struct sampled *coming, size_t count,
                 double *prices);

#endif
