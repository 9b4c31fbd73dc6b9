/* What the machines of a market held at some moment, as far as a plan needs to know. */
#ifndef OM_ONLINE_PLAN_SUPPLY_H
#define OM_ONLINE_PLAN_SUPPLY_H

#include "model/ledger.h"

/* Starts zeroed. */
struct stock {
    struct holding {
        double free, each; /* slots; and those that each probe stands for */
        size_t first, count;
    } * machines;   /* by working rank */
    double *probes; /* worths of held jobs that can be displaced, falling for each machine */
    size_t room;
};

void stock_take(struct stock *stock, const struct ledger *ledger);

/* What the machine's cheapest slot earns if no more jobs come. Infinite if it can take none. */
double stock_floor(const struct stock *stock, uint32_t rank);

/* The slots that are free, or earn no more than the price. */
double stock_slots(const struct stock *stock, uint32_t rank, double price);

void stock_free(struct stock *stock);

#endif
