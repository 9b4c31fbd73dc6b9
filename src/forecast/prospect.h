/* What each machine of a market can still be given, by its contract and the traffic to come. */
#ifndef OM_FORECAST_PROSPECT_H
#define OM_FORECAST_PROSPECT_H

#include "forecast/traffic.h"
#include "online/pacing/yield.h"

struct prospect {
    const struct contract *contract;
    struct yield yield;  /* of a job of the traffic, which has only those that are viewed */
    double usual[UNITS]; /* what one of its jobs uses, in the mean */
    double most[UNITS];  /* what its limits still allow in all; these may be infinite */
    bool paced;

    struct prospect_day {
        double eligible;
        double most[UNITS]; /* what its daily limits and frequency caps allow */
        double share;       /* of what is left of its goal, if it is paced */
    } * days;

    /* The results, in jobs. The last three are for forecast/expected.h and forecast/room.h. */
    double left, eligible;
    double expected, lack, room;
};

/* What is known of a market. */
struct situation {
    const struct market *market;
    const struct past *past;
    const struct traffic *traffic;
    const struct delivery *delivery; /* of the journal's decisions */
    bool paced;                      /* false where the contracts only stand in for --cap */
    uint32_t market_count;           /* of the whole forecast */
};

/* Returns one for each machine, by rank. */
struct prospect *prospects_of(const struct situation *situation, struct arena *arena);

/* What a job would bring to the machine at this index of its audience, by its latest terms. */
static inline struct quote prospects_quote(const struct prospect *prospects,
                                           const struct market *market, struct offer job,
                                           uint32_t index)
{
    const uint32_t rank = job.audience->ranks[index];

    return yield_quote(prospects[rank].yield, market,
                       quote_of(market, job, index, market->machines[rank].terms));
}

/* How many usual jobs use so much of one unit, and how many fit into limits on all units. */
double prospect_jobs_for(const struct prospect *prospect, enum unit unit, double amount);
double prospect_jobs_within(const struct prospect *prospect, const double most[UNITS]);

#endif
