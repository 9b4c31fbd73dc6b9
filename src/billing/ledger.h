/*
 * What each machine of one market is credited for: its largest jobs, up to its capacity, or under
 * a cap its first. The value also has the reserves of the jobs that are discarded.
 */
#ifndef OM_BILLING_LEDGER_H
#define OM_BILLING_LEDGER_H

#include "billing/delivery.h"

struct ledger {
    const struct market *market;
    double *floors;             /* by machine */
    uint64_t *held;             /* by machine: the slots in use */
    struct partial_sort *sorts; /* by machine: how its sizes are arranged */
    double *sizes;              /* by slot; NULL with orders or a cap */
    struct account *accounts;   /* by machine, in place of `sizes`; they grow as needed */
    struct delivery *delivery;  /* under contracts, or else NULL */
    struct windows *windows;    /* under --event: those of all markets, which bill its jobs */
    struct sum value, reserves; /* kept up as jobs are given */
    uint64_t turns;             /* counts jobs, to tell which of two machines had one last */
};

/* The rank of a job's machine, or NO_MACHINE, and the rise in value. */
struct decision {
    uint32_t machine;
    double gain;
};

#define DISCARD ((struct decision){NO_MACHINE, 0})

void ledger_start(struct ledger *ledger, struct arena *arena, const struct market *market);

/*
 * The smallest size that the machine is credited for. It is 0 while the machine has a free slot,
 * and for NO_MACHINE. A machine that can take no more jobs has a floor that no size passes.
 */
static inline double ledger_floor(const struct ledger *ledger, uint32_t rank)
{
    return rank == NO_MACHINE ? 0 : ledger->floors[rank];
}

/* What the job would gain on the machine. */
static inline double ledger_gain(const struct ledger *ledger, uint32_t rank, double size)
{
    const double floor = ledger_floor(ledger, rank);
    return size > floor ? ledger->market->machines[rank].speed * (size - floor) : 0;
}

/* Gives the job to a machine, or discards it if the rank is NO_MACHINE. */
struct decision ledger_give(struct ledger *ledger, uint32_t rank, double size);

/* The same for a job as it comes, which earns its reserve if it is discarded. */
static inline struct decision ledger_enter(struct ledger *ledger, struct offer job, uint32_t rank)
{
    if (rank != NO_MACHINE || job.reserve == 0)
        return ledger_give(ledger, rank, offer_size_on(job, rank));
    sum_add(&ledger->value, job.reserve);
    sum_add(&ledger->reserves, job.reserve);
    return (struct decision){NO_MACHINE, job.reserve};
}

/* Quotes each working machine of the job. Under a mere cap, the quotes have no contract. */
void ledger_quote_all(const struct ledger *ledger, struct offer job, struct quote *quotes);

/* Quotes only those that are or were sponsorships, and returns their count. */
uint32_t ledger_quote_sponsors(const struct ledger *ledger, struct offer job, struct quote *quotes);

/* The share of its goal that the quote's machine has had, or 0 if it has none. */
static inline double ledger_filled(const struct ledger *ledger, const struct quote *quote)
{
    const struct contract *const contract = quote->contract;
    const uint64_t capacity = ledger->market->machines[quote->rank].capacity;

    if (!contract)
        return capacity == UNLIMITED ? 0 : (double)ledger->held[quote->rank] / (double)capacity;
    return (contract->delivered +
            delivery_total(ledger->delivery, quote->rank, contract->goal_unit)) /
           contract->goal;
}

/* What a job that was given to a machine, or discarded, has come to. */
struct bill {
    struct decision decision;
    bool over;  /* under contracts: it is beyond a limit of its machine, and counts for nothing */
    bool ahead; /* it is billed, though its machine had reached its ceiling */
    double uses[UNITS]; /* under contracts: as in its quote */
};

static inline struct bill bill_of(const struct quote *quote, struct decision decision)
{
    struct bill bill = {decision, !quote_is_billed(quote), .ahead = quote->state == QUOTE_AHEAD};

    memcpy(bill.uses, quote->uses, sizeof bill.uses);
    return bill;
}

/* Enter a job by its quote, or for the machine that it was given. Only these heed contracts. */
struct decision ledger_bill(struct ledger *ledger, struct offer job, const struct quote *quote);
struct bill ledger_bill_rank(struct ledger *ledger, struct offer job, uint32_t rank);

/* Under --event those two only check the limits. This bills an event: see delivery_settle. */
void ledger_settle(struct ledger *ledger, struct quote *quote, int64_t clock, uint64_t user);

/* Under a cap: all that the machine has been billed, in this run and before it. */
void ledger_had(const struct ledger *ledger, uint32_t rank, double had[UNITS]);

/* One of the sizes that the machine holds, in no order. Not for a capped or unlimited one. */
double ledger_size(const struct ledger *ledger, uint32_t rank, uint64_t index);

/* Whether neither has a goal, and the first has waited longer. `other` may be NO_MACHINE. */
bool ledger_has_turn(const struct ledger *ledger, uint32_t rank, uint32_t other);

/* Adds what the machine has earned. The sum is the same to the last bit for any order of jobs. */
void ledger_recount(const struct ledger *ledger, uint32_t rank, struct sum *value);

/* value / optimum, and 1 where the optimum is 0. */
static inline double ratio_of(double value, double optimum)
{
    return optimum > 0 ? value / optimum : 1;
}

#endif
