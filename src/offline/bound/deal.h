/*
 * Deals the held jobs out to the pieces of a large problem (prices/pieces.h).
 *
 * Jobs that are equal become one card. All jobs of a user, and all of a page, go to one piece, so
 * that no other piece needs to know of their limits. Apart from that, chance decides, and so the
 * first few pieces are a fair sample. Within a piece the jobs keep their order.
 */
#ifndef OM_OFFLINE_BOUND_DEAL_H
#define OM_OFFLINE_BOUND_DEAL_H

#include "offline/bound/held.h"

struct card {
    uint32_t job;    /* its index among the held jobs */
    uint32_t weight; /* how many jobs it stands for */
};

struct deal {
    struct card *cards; /* piece by piece */
    size_t count;
    uint64_t pairs; /* of a card and one of its machines */
    size_t *firsts; /* by piece, and then the count */
    size_t pieces;
};

/* One piece, with a card for each job, or for all that are equal. */
enum joining { EACH_ALONE, EQUAL_AS_ONE };
struct deal deal_of(const struct held *held, enum joining joining);

/* Splits the one piece into so many. */
void deal_out(struct deal *deal, const struct held *held, size_t pieces);

/* The job of a card. A piece's jobs lie far apart in memory, so this also fetches a later one. */
static ALWAYS_INLINE const struct held_job *deal_job(const struct deal *deal,
                                                     const struct held *held, size_t card)
{
    enum { AHEAD = 8 };

    if (card + AHEAD < deal->count) {
        PREFETCH(&held->jobs[deal->cards[card + AHEAD].job].size);
        PREFETCH(&held->jobs[deal->cards[card + AHEAD].job].machines);
    }
    return &held->jobs[deal->cards[card].job];
}

void deal_free(struct deal *deal);

#endif
