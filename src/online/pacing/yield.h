/*
 * Under --event: what a machine really gets from a job, as learnt from its closed windows.
 *
 * A machine with few jobs so far is taken to be like all machines together, and until those have
 * had some, every job is taken to be viewed, and clicked as estimated.
 */
#ifndef OM_ONLINE_PACING_YIELD_H
#define OM_ONLINE_PACING_YIELD_H

#include "billing/delivery.h"

struct yield {
    double views;  /* for each job */
    double clicks; /* of a viewed job, for each that is expected */
    double bid;    /* a little more than that, while the machine has had few clicks */
};

/* Of all the machines of a market together. Without events it is zeroed. */
struct response response_of_all(const struct delivery *delivery);

/* Without events, or before any window has closed, all three are exactly 1. */
struct yield yield_of(const struct delivery *delivery, uint32_t rank, struct response all);

/* The share of all jobs that are viewed. */
double yield_of_all(struct response all);

/*
 * What a job will really use and gain. The gain is that of a viewed job, since the exchange too
 * pays only for those, and so a share of views must not tilt the choice.
 */
static inline struct quote yield_quote(struct yield yield, const struct market *market,
                                       struct quote quote)
{
    const bool pays_for_clicks = !market->machines[quote.rank].terms->flat;

    if (pays_for_clicks)
        quote.gain += (yield.bid - 1) * quote.uses[IN_MONEY];
    quote.uses[IN_JOBS] *= yield.views;
    quote.uses[IN_CLICKS] *= yield.views * yield.clicks;
    quote.uses[IN_MONEY] *= yield.views * (pays_for_clicks ? yield.clicks : 1);
    return quote;
}

#endif
