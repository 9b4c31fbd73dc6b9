/*
 * The plan of one market. Start here to read this folder.
 *
 * A machine that takes a job now has one slot fewer for a better job later. A plan says what that
 * loses: it is a price for a slot of each machine. `planned` then gives each job to the machine
 * where its worth (speed x size) most exceeds the price. A machine that many good jobs will want is
 * dear, and waits for them. One that will hardly be filled is cheap, and takes what it can.
 *
 * The prices are those at which the jobs to come would just fill the slots that are left:
 *
 *  1. clock.h says when a new plan is due.
 *  2. slots.h notes what each machine has left at that moment; or under contracts, quotas.h.
 *  3. forecast.h lists the jobs to come, from a sample (sample.h) of earlier ones.
 *  4. thin.h cuts that list down, to a length that follows the jobs that the plan will serve.
 *  5. plan.c states it as a pricing problem, and prices/solver.h solves that.
 *
 * Under contracts, feedback corrects the prices from job to job until the next plan (quotas.h).
 *
 * Steps 3 to 5 take nearly all the time, so they wait until a job needs the prices. A restart,
 * which only replays old decisions, thus solves no plan. Each plan starts from nothing, and not
 * from the prices of the last, so the restart still goes on exactly as the unbroken run would have.
 */
#ifndef OM_ONLINE_PLAN_PLAN_H
#define OM_ONLINE_PLAN_PLAN_H

#include "online/plan/forecast.h"
#include "online/plan/quotas.h"
#include "online/plan/slots.h"

struct plan {
    const struct market *market;
    struct forecast forecast;
    struct slots slots;
    struct quotas quotas; /* under contracts, in place of the slots */
};

/* The arena frees it. */
void plan_start(struct plan *plan, struct arena *arena, const struct market *market,
                struct outlook outlook);

/* Takes a job, before it is decided. True if a new plan is due. */
bool plan_note(struct plan *plan, const struct ledger *ledger, struct offer job);

/* By resource: without contracts that is a machine's slots, and its number the machine's rank. */
struct plan_prices {
    struct demand *demands; /* with their prices */
    bool *can_wait; /* under a mere cap: it would surely be filled even after the next plan */
};

/* As things stood when the last plan fell due. The arena must last until the next plan. */
struct plan_prices plan_solve(struct plan *plan, struct arena *arena);

#endif
