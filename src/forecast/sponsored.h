/*
 * What the sponsorships of a market will take (billing/shares.h). The rest of the forecast works
 * with the jobs that they leave.
 */
#ifndef OM_FORECAST_SPONSORED_H
#define OM_FORECAST_SPONSORED_H

#include "forecast/prospect.h"

/* Takes their jobs out of the situation's traffic, and returns their results by rank. */
struct prospect *find_sponsored(const struct situation *situation, struct traffic *traffic,
                                struct arena *arena);

/* The result for a sponsorship, given its prospect in the rest of the traffic too. */
struct prospect sponsored_result(struct prospect sponsored, const struct prospect *rest,
                                 const struct traffic *traffic);

#endif
