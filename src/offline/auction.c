#include "offline/auction.h"

#include "offline/heap.h"

#include <stdlib.h>

enum {
    STEPS_PER_CUT = 8,
    FINER = 4,
    MOST_SALES = 40,
    FEW_SLOTS = 32,
    MOST_BIDS = 64 /* a lot, in one sale */
};

#define LAST_STEP 1e-7 /* of a lot's worth */

/* A machine's slots go to the highest bids, and its price is the highest that has lost. */
struct stall {
    struct heap bids;
    double scale; /* the worth of the lot that last raised it */
};

/* Bids what the best machine is worth over the second best, and a step. Returns who is outbid. */
static uint32_t bid(struct network *network, struct stall *stalls, uint32_t number, double step)
{
    const struct lot *const lot = &network->lots[number];
    const struct choice choice = network_choose(network, lot);

    if (choice.edge == NO_MACHINE)
        return NO_MACHINE;
    const uint32_t rank = lot->audience->ranks[choice.edge];
    const double worth = edge_worth(network, lot, choice.edge);
    struct stall *const stall = &stalls[rank];

    heap_add(&stall->bids, worth - choice.second + step * worth, number);
    if (stall->bids.count <= network->nodes[rank].capacity)
        return NO_MACHINE;
    const struct heap_entry loser = heap_take(&stall->bids);
    network->prices[rank] = loser.key;
    stall->scale = worth;
    return loser.number;
}

/* Cuts the prices, and sells all slots anew. False if equal lots go on outbidding each other. */
static bool sell(struct network *network, struct stall *stalls, double cut, double step)
{
    size_t bids = MOST_BIDS * network->count;

    for (uint32_t rank = 0; rank < network->outside; rank++) {
        network->prices[rank] = greater(network->prices[rank] - cut * stalls[rank].scale, 0);
        stalls[rank].bids.count = 0;
    }
    for (uint32_t first = 0; first < network->count; first++)
        for (uint32_t lot = first; lot != NO_MACHINE && bids > 0; bids--)
            lot = bid(network, stalls, lot, step);
    return bids > 0;
}

/* The slots that have a price and no bid. */
static uint64_t count_unsold(const struct network *network, const struct stall *stalls)
{
    uint64_t unsold = 0;

    for (uint32_t rank = 0; rank < network->outside; rank++)
        if (network->prices[rank] > 0)
            unsold += network->nodes[rank].capacity - stalls[rank].bids.count;
    return unsold;
}

/* Prices only rise in a sale. If that leaves many slots unsold, they were not cut far enough. */
void auction_prices(struct network *network)
{
    struct stall *const stalls = allocate(network->outside, sizeof *stalls);
    double cut = 1, step = cut / STEPS_PER_CUT;

    memset(network->prices, 0, network->outside * sizeof *network->prices);
    for (int sale = 0; sale < MOST_SALES && step > LAST_STEP && sell(network, stalls, cut, step);
         sale++) {
        const bool too_high = count_unsold(network, stalls) > FEW_SLOTS + network->count / 8192;
        step /= too_high ? 1 : FINER;
        cut = too_high ? 2 * cut : greater(cut / (1.5 * FINER), STEPS_PER_CUT * step);
    }
    for (uint32_t rank = 0; rank < network->outside; rank++)
        free(stalls[rank].bids.entries);
    free(stalls);
}
