/*
 * Each machine bids speed x (size - price) for a job, and prices only rise. Finds the highest bid,
 * the first among equals: over a job's audience by looking at each, and else by an envelope. A
 * job's reserve is the bid of NO_MACHINE, and comes before all others.
 */
#ifndef OM_ONLINE_INDEX_BIDS_H
#define OM_ONLINE_INDEX_BIDS_H

#include "model/audience.h"
#include "online/index/envelope.h"

struct bids {
    double *speeds, *prices; /* by place, unless there is an envelope */
    uint32_t count;
    struct envelope envelope;
    uint32_t *ranks, *places; /* by place, and the reverse; NULL if the places are the ranks */
};

/* An envelope rounds its near ties in its own way, which released algorithms must keep to. */
enum bid_search { BY_ENVELOPE, BY_QUICKEST };

/* For the working machines, at the price 0. Any weights, by rank, multiply their speeds. */
void bids_start(struct bids *bids, struct arena *arena, const struct market *market,
                enum bid_search search, const double *weights);

struct bid {
    uint32_t rank; /* NO_MACHINE also if no eligible machine has a price below the job's size */
    double amount;
    double threshold; /* that is so for any job of this audience that is no larger; it may be lax */
};

struct bid bids_best(const struct bids *bids, struct offer job);

/* Ignores a rank that does not work, and a price that is no higher than the machine's last. */
void bids_raise(struct bids *bids, uint32_t rank, double price);

/* The threshold after prices have risen, if that is quick to tell; else the one that `bid` had. */
static inline double bids_threshold(const struct bids *bids, struct bid bid)
{
    return bids->prices ? bid.threshold : envelope_threshold(&bids->envelope);
}

#endif
