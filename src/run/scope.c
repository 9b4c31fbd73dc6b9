#include "run/scope.h"

#include "base/error.h"
#include "online/index/price.h"

#include <math.h>

/* om prints a guarantee to six decimals, perhaps rounded up, and must accept what it prints. */
#define PRINTED_ROUNDING 5e-7

void check_guarantee(const struct tuning *tuning, const struct algorithm *algorithm,
                     const struct fleet *fleet)
{
    const uint32_t capacity = least_capacity(fleet->machines, fleet->count);

    if (isnan(tuning->guarantee) || !(algorithm->takes & TAKES_GUARANTEE))
        return;
    if (algorithm->takes & TAKES_C && isnan(tuning->alpha))
        die_usage("there is no guarantee for a base below e; drop --guarantee, or raise -c");
    if (algorithm->takes & TAKES_C && tuning->guarantee > tuning->alpha + PRINTED_ROUNDING)
        die_usage("--guarantee can be at most %.6f with this base", tuning->alpha);
    if (!(algorithm->takes & TAKES_C) && fleet->sealed &&
        tuning->guarantee > price_guarantee(capacity) + PRINTED_ROUNDING)
        die_usage("--guarantee can be at most %.6f for %s, as the least capacity is %u",
                  price_guarantee(capacity), algorithm->name, (unsigned)capacity);
}

void check_scope(const struct algorithm *algorithm, const struct header *header)
{
    const struct fleet *const fleet = &header->fleet;

    if (algorithm->scope == FOR_COMPLETE_GRAPH && targeting_is_on(&header->targeting))
        die_usage("%s needs every job to be able to go to every machine, which targeting rules "
                  "out; take certified for a guarantee",
                  algorithm->name);
    if (algorithm->scope == FOR_GOALS && fleet->sealed && !header->targeting.capped)
        die_usage("%s fills each machine up to its goal; give --cap, or --contracts for budgets",
                  algorithm->name);
    if (algorithm->scope == FOR_SINGLE_SLOTS && header->targeting.orders)
        die_usage("%s is for plain graphs, and cannot heed dates, reserves, caps or other terms of "
                  "orders; take certified or planned",
                  algorithm->name);
    for (size_t i = 0; algorithm->scope == FOR_SINGLE_SLOTS && i < fleet->count; i++)
        if (fleet->machines[i].capacity > 1)
            die_usage("%s needs capacities of 1, but '%s' has more; take certified, which "
                      "guarantees more from capacity 2",
                      algorithm->name, SHOW(fleet->machines[i].name));
}
