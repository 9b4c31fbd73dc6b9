/*
 * Soft prices for the jobs to come. Each spreads over its machines and its reserve, in proportion
 * to exp((worth - price) / softness). Each machine's price moves until its demand meets its slots.
 * One that is short of demand still has a small price, for the chance that it fills all the same.
 * The work is bounded, and so is the pause.
 */
#ifndef OM_ONLINE_PLAN_PLAN_H
#define OM_ONLINE_PLAN_PLAN_H

#include "online/plan/forecast.h"
#include "online/plan/supply.h"

/* Sets the price of a slot for each working rank. It spoils the list. */
void plan_prices(const struct market *market, const struct stock *stock, struct coming *list,
                 size_t count, double *prices);

#endif
