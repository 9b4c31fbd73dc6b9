/*
 * What the machines of one market have had under their contracts (model/contract.h), and so what
 * they may still take. Every algorithm and the score go through here, so the limits are kept once.
 *
 * Under --event a job is not billed when it is given. It is held until its events bill it, or its
 * window closes (windows.h). So a meter shows what is billed plus what is held.
 */
#ifndef OM_BILLING_DELIVERY_H
#define OM_BILLING_DELIVERY_H

#include "base/counts.h"
#include "model/audience.h"
#include "model/contract.h"
#include "number/sum.h"

struct readings {
    struct sum (*totals)[UNITS]; /* by rank */

    /*
     * The readings of the other meters, by meter_key. For clicks and money, the count is only the
     * reading's place among the sums, from 1. None expires, as a log may go back in time.
     */
    struct counts others;
    struct sum *sums;
    size_t sum_count, sum_room;
};

struct delivery {
    const struct market *market;
    struct readings billed;
    struct counts pages; /* under --page: the readings of its meters (model/pages.h) */

    /* By rank: the ceiling that was last asked for, since every quote of a day needs it. */
    struct ceiling {
        const struct contract *contract;
        int64_t day;
        double amount;
    } * ceilings;

    /* Under --event; without it, these have no lists. */
    struct readings held;
    struct response *responses; /* by rank */

    /* By rank, if the market has sponsorships (shares.h); or else NULL. */
    struct sponsor {
        double credit; /* how many jobs it is behind its share */
        double due,
            got; /* the jobs that its share has come to, were there no limits, and that it had */
    } * sponsors;
};

/* What a job would bring to a machine. */
struct quote {
    uint32_t rank;
    const struct contract *contract; /* at the job's time */
    double uses[UNITS];              /* what it adds to the meters; the money is what it pays */
    double gain;                     /* the money, plus the penalty that it avoids */
    enum {
        QUOTE_OPEN,
        QUOTE_AHEAD,  /* it has reached its ceiling or its share; such a job is still billed */
        QUOTE_BARRED, /* by a frequency cap, an unknown user, or what the page has */
        QUOTE_FULL,   /* it has reached another limit */
    } state;
};

static inline bool quote_is_billed(const struct quote *quote)
{
    return quote->state == QUOTE_OPEN || quote->state == QUOTE_AHEAD;
}

/* The arena frees it. */
struct delivery *delivery_new(struct arena *arena, const struct market *market);

/* For the machine at this index of the job's audience, as if it had had no job yet. */
static inline struct quote quote_of(const struct market *market, struct offer job, uint32_t index,
                                    const struct terms *terms)
{
    const uint32_t rank = job.audience->ranks[index];
    const double clicks = offer_clicks(job, index);
    const double money = terms->flat == PER_DAY ? market->machines[rank].terms->cpm
                                                : offer_worth(job, market, index);

    return (struct quote){
        rank, terms->contract, {1, clicks, money}, money + terms->contract->penalty, QUOTE_OPEN};
}

/* For a job that the machine has had, whatever its terms now say. */
struct quote quote_as_given(const struct market *market, struct offer job, uint32_t rank);

/*
 * The quote after what the machine has had, under the terms of the job's time. `clock` is that time
 * on the zone's clock. The last job before a limit pays only for what is left. The page is not
 * heeded.
 */
struct quote delivery_quote(const struct delivery *delivery, struct offer job, uint32_t index,
                            int64_t clock);

/* Whether the machine pays by the day, and has had a job on the day of this time. */
bool delivery_has_paid(const struct delivery *delivery, uint32_t rank, int64_t clock);

/* Adds a quote to the machine's meters. It must be one that is billed. */
void delivery_enter(struct delivery *delivery, const struct quote *quote, int64_t clock,
                    uint64_t user);

/* For a job with a page: bars the quotes of the machines that are on it, and of their rivals. */
void delivery_bar_rivals(const struct delivery *delivery, uint64_t page, struct quote *quotes,
                         uint32_t count);

/* Counts such a job on its page. Under --event too that is done at once, and for good. */
void delivery_fill_slot(struct delivery *delivery, const struct contract *contract, uint64_t page);

/* Adds to what the machine holds, or with amounts below 0 takes from that. */
void delivery_hold(struct delivery *delivery, uint32_t rank, const double uses[UNITS],
                   int64_t clock, uint64_t user);

/*
 * Bills an event, whatever is held. Its quote is first cut down to what the limits have left. A
 * view for which nothing is left is refused, and the quote's state then says so. If the machine
 * pays by the day, this adds the price to its first view of that day.
 */
void delivery_settle(struct delivery *delivery, struct quote *quote, int64_t clock, uint64_t user);

/* Counts a job of an earlier journal towards the machine's frequency caps, and nothing else. */
void delivery_count_user(struct delivery *delivery, uint32_t rank, int64_t clock, uint64_t user);

double delivery_reading(const struct delivery *delivery, uint32_t rank, struct meter meter,
                        int64_t clock, uint64_t user);

/* What a limit that is not for each user still allows at that time of the zone's clock. */
double delivery_rest(const struct delivery *delivery, uint32_t rank, struct limit limit,
                     int64_t clock);

static inline bool delivery_has_events(const struct delivery *delivery)
{
    return delivery->held.totals != NULL;
}

static inline double delivery_billed(const struct delivery *delivery, uint32_t rank, enum unit unit)
{
    return sum_total(delivery->billed.totals[rank][unit]);
}

/* That, and what is held. */
static inline double delivery_total(const struct delivery *delivery, uint32_t rank, enum unit unit)
{
    const double billed = delivery_billed(delivery, rank, unit);
    return delivery_has_events(delivery) ? billed + sum_total(delivery->held.totals[rank][unit])
                                         : billed;
}

/*
 * For a plan: the share of what is held that it takes to be billed in the end. That is near 0 where
 * views come at once, and near 1 where they come late. With 1, a machine that is full of jobs that
 * nobody sees would get none in their place until the next plan.
 */
#define LIKELY_SHARE 0.5

/* Whether the machine's count in this unit goes up with real clicks, and not with each job. */
static inline bool delivery_counts_clicks(const struct delivery *delivery, uint32_t rank,
                                          enum unit unit)
{
    const bool flat = delivery->market->machines[rank].terms->flat;

    return delivery_has_events(delivery) && (unit == IN_CLICKS || (unit == IN_MONEY && !flat));
}

/* A daily meter, and then a total, as it is likely to stand when the open jobs have closed. */
double delivery_likely(const struct delivery *delivery, uint32_t rank, struct meter meter,
                       int64_t clock);

static inline double delivery_likely_total(const struct delivery *delivery, uint32_t rank,
                                           enum unit unit)
{
    const double billed = delivery_billed(delivery, rank, unit);
    return delivery_has_events(delivery)
               ? billed + LIKELY_SHARE * sum_total(delivery->held.totals[rank][unit])
               : billed;
}

/* What the machine still lacks of its goal, by its latest terms and what is billed. */
double delivery_short(const struct delivery *delivery, uint32_t rank);

#endif
