/*
 * Each machine bids speed x (size - price) for a job, and prices only rise. This finds the highest
 * bid, and the first among equals, by scanning the eligible machines or, without targeting, by
 * searching an envelope (envelope.h). A job's reserve is the bid of NO_MACHINE, and wins ties.
 */
#ifndef OM_ONLINE_INDEX_BIDS_H
#define OM_ONLINE_INDEX_BIDS_H

#include "model/audience.h"
#include "online/index/envelope.h"

struct bids {
    double *speeds, *prices; /* by place, the index in the order of search; NULL with an envelope */
    uint32_t count;
    struct envelope envelope;
    uint32_t *ranks, *places; /* by place, and the reverse; NULL if the places are the ranks */
};

/* An envelope and a scan may break near ties differently, so a released algorithm keeps to one. */
enum bid_search { BY_ENVELOPE, BY_QUICKEST };

/* For the working machines, at the price 0. Any weights, by rank, multiply their speeds. */
void bids_start(struct bids *bids, struct arena *arena, const struct market *market,
                enum bid_search search, const double *weights);

struct bid {
    uint32_t rank; /* NO_MACHINE also if no eligible machine has a price below the job's size */
    double amount;
    double threshold; /* no machine bids for a job of this audience up to this size; may be low */
};

struct bid bids_best(const struct bids *bids, struct offer job);

/* Raises a machine's price. Ignores an idle machine, and a price that is no higher than before. */
void bids_raise(struct bids *bids, uint32_t rank, double price);

/* The threshold after prices have risen, if that is quick to tell; else the one that `bid` had. */
static inline double bids_threshold(const struct bids *bids, struct bid bid)
{
    return bids->prices ? bid.threshold : envelope_threshold(&bids->envelope);
}

#endif
