#include "offline/matching/auction.h"

#include "base/heap.h"
#include "base/progress.h"

#include <math.h>
#include <stdlib.h>

/* All of these are tuning: they cannot change the optimum, which paths.h makes exact. */
enum {
    STEPS_PER_CUT = 8, /* prices are cut by at least this many steps before a round */
    FINER = 4,         /* the step is divided by this after a round that sold enough */
    MOST_ROUNDS = 64,
    FEW_SLOTS = 32,         /* a round sold enough if it left at most this many slots unsold, */
    JOBS_PER_UNSOLD = 8192, /* plus one for every so many jobs */
    AHEAD = 4,              /* how many jobs ahead to prefetch */
    MOST_BIDS = 64          /* in one round, on average for each job */
};

#define CUT_FALL (1.5 * (double)FINER) /* the cut shrinks a little faster than the step */

/*
 * The step is a share of a job's worth. At FINE_STEP the prices are good enough for the paths, and
 * move too little for new shortlists to be worth drawing. With lists the auction goes on to
 * LAST_STEP. Among so many machines the flat ones tie on most jobs, and if their prices differed by
 * more than TIE, the paths would start with all those jobs on the cheapest.
 */
#define FINE_STEP 1e-7
#define LAST_STEP (TIE / 16)

/* The shortlists are blurred by this part of the cut. */
#define BLUR_PER_CUT 0.5

/* The first lists are all but random, or at price 0 all jobs would list the same machines. */
#define FIRST_BLUR 1000

/* A machine's slots go to the highest bids, and its price is the last bid that lost. */
struct machine_bids {
    struct heap bids;
    double scale; /* the worth of the job whose bid last set the price */
};

/*
 * The job bids for its best machine: the price at which its second choice would be as good, plus
 * `step` times its worth, so that ties end. Returns the job that is outbid, or NO_MACHINE.
 */
static uint32_t bid(struct network *network, struct machine_bids *machines, uint32_t number,
                    double step)
{
    const struct network_job *const job = &network->jobs[number];
    const struct choice choice = network_choose(network, job);

    if (choice.edge == NO_MACHINE)
        return NO_MACHINE;
    const uint32_t rank = job->audience->ranks[choice.edge];
    const double worth = edge_worth(network, job, choice.edge);
    struct machine_bids *const machine = &machines[rank];

    heap_add(&machine->bids, worth - choice.second + step * worth, number);
    if (machine->bids.count <= network->nodes[rank].capacity)
        return NO_MACHINE;
    const struct heap_entry loser = heap_take(&machine->bids);
    network->prices[rank] = loser.key;
    machine->scale = worth;
    return loser.number;
}

/* The jobs' lists are scattered in memory. A short one takes three lines of the cache. */
static inline void prefetch_list(const struct audience *audience)
{
    for (size_t line = 0; line < 3; line++)
        PREFETCH((const char *)audience + 64 * line);
}

/* Lowers the prices and auctions all slots anew. False if the jobs do not stop outbidding. */
static bool run_round(struct network *network, struct machine_bids *machines, double cut,
                      double step)
{
    size_t bids = MOST_BIDS * network->count;

    for (uint32_t rank = 0; rank < network->outside; rank++) {
        network->prices[rank] = greater(network->prices[rank] - cut * machines[rank].scale, 0);
        machines[rank].bids.count = 0;
    }
    for (uint32_t first = 0; first < network->count; first++) {
        if (first + AHEAD < network->count)
            prefetch_list(network->jobs[first + AHEAD].audience);
        for (uint32_t job = first; job != NO_MACHINE && bids > 0; bids--)
            job = bid(network, machines, job, step);
    }
    return bids > 0;
}

/* Counts the empty slots of machines whose price is above 0. An optimum has none. */
static uint64_t count_unsold(const struct network *network, const struct machine_bids *machines)
{
    uint64_t unsold = 0;

    for (uint32_t rank = 0; rank < network->outside; rank++)
        if (network->prices[rank] > 0)
            unsold += network->nodes[rank].capacity - machines[rank].bids.count;
    return unsold;
}

static void note_homes(struct network *network, const struct machine_bids *machines)
{
    for (size_t i = 0; i < network->count; i++)
        network->jobs[i].home = network->outside;
    for (uint32_t rank = 0; rank < network->outside; rank++)
        for (size_t i = 0; i < machines[rank].bids.count; i++)
            network->jobs[machines[rank].bids.entries[i].number].home = rank;
}

/*
 * Runs rounds with ever smaller steps (epsilon scaling). Prices only rise within a round, so each
 * round starts by cutting them. If many slots stay unsold, it is repeated with twice the cut.
 */
bool auction_prices(struct shortlists *shortlists)
{
    struct network *const network = shortlists->network;
    struct machine_bids *const machines = allocate(network->outside, sizeof *machines);
    const double last_step = shortlists->count > 0 ? LAST_STEP : FINE_STEP;
    double cut = 1, step = cut / (double)STEPS_PER_CUT;

    memset(network->prices, 0, network->outside * sizeof *network->prices);
    for (int rounds = 0; rounds < MOST_ROUNDS && step > last_step; rounds++) {
        progress_report("seeking the optimum", log(step) / log(last_step));
        if (step > FINE_STEP)
            shortlists_draw(shortlists, rounds == 0 ? FIRST_BLUR : BLUR_PER_CUT * cut);
        if (!run_round(network, machines, cut, step))
            break;
        note_homes(network, machines);
        const bool too_high =
            count_unsold(network, machines) > FEW_SLOTS + network->count / JOBS_PER_UNSOLD;
        step /= too_high ? 1 : FINER;
        cut = too_high ? 2 * cut : greater(cut / CUT_FALL, (double)STEPS_PER_CUT * step);
    }
    for (uint32_t rank = 0; rank < network->outside; rank++)
        free(machines[rank].bids.entries);
    free(machines);
    return step <= FINE_STEP;
}
