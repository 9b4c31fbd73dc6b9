/* What each machine of one market is credited for: its largest jobs, up to its capacity. */
#ifndef OM_MODEL_LEDGER_H
#define OM_MODEL_LEDGER_H

#include "model/fleet.h"
#include "number/sum.h"

struct ledger {
    const struct market *market;
    double *sizes;  /* by slot, in no order that others can use */
    double *floors; /* by machine */
    struct shelf *shelves;
    uint32_t *held;   /* by machine: the slots in use */
    struct sum value; /* kept up as jobs are given */
};

/* The rank of a job's machine, or NO_MACHINE, and the rise in value. */
struct decision {
    uint32_t machine;
    double gain;
};

#define DISCARD ((struct decision){NO_MACHINE, 0})

void ledger_start(struct ledger *ledger, struct arena *arena, const struct market *market);

/* The smallest size that the machine is credited for; 0 while it has a free slot, or is none. */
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

/* To NO_MACHINE, it discards the job. */
struct decision ledger_give(struct ledger *ledger, uint32_t rank, double size);

/* A copy of the machine's credited sizes, largest first, for the caller to free. */
double *ledger_holdings(const struct ledger *ledger, uint32_t rank);

/* Adds what the machine has earned, to the last bit the same in whatever order its jobs came. */
void ledger_recount(const struct ledger *ledger, uint32_t rank, struct sum *value);

/* value / optimum, and 1 where the optimum is 0. */
static inline double ratio_of(double value, double optimum)
{
    return optimum > 0 ? value / optimum : 1;
}

#endif
