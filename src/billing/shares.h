/*
 * Sponsorships: machines that get a share of their jobs, whatever others would pay.
 *
 * Each job that a sponsorship may have adds its share to its credit, and each job that it gets
 * takes 1 from that. A job goes to a sponsorship whose credit is above 0, and of several, to the
 * one whose credit would first reach 1. Among sponsorships with the same jobs, that keeps each
 * within one job of its share.
 */
#ifndef OM_BILLING_SHARES_H
#define OM_BILLING_SHARES_H

#include "billing/delivery.h"

/* Shares that add up to more than all of a job are cut in proportion. This is what remains of 1. */
static inline double shares_cut(double sum)
{
    return 1 / greater(sum, 1);
}

/*
 * Takes the quotes of all of a job's working machines, and returns that of the sponsorship whose
 * turn it is, or NULL. No sponsorship's quote stays open, so that no algorithm chooses it.
 */
const struct quote *shares_turn(struct delivery *delivery, struct quote *quotes, uint32_t count);

/* The share that the machine has bought of a job of that time, or 0. */
static inline double share_at(const struct market *market, uint32_t rank, int64_t time)
{
    return terms_at(market->machines[rank].terms, time)->share.value;
}

/* Whether the shares of the job's machines add up to more than all of it. */
bool is_oversold(const struct market *market, struct offer job);

/* Whether the job has gone to a machine that is a sponsorship at its time. */
static inline bool is_sponsored(const struct market *market, struct offer job, uint32_t rank)
{
    return market->has_shares && rank != NO_MACHINE && share_at(market, rank, job.time) > 0;
}

/* After shares_turn: counts the job for the sponsorship that has got it. */
void shares_give(struct delivery *delivery, uint32_t rank);

#endif
