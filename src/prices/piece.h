/*
 * One piece of a pricing problem that is too large to be held (pieces.h).
 *
 * A piece has some of the jobs. It shares the first resources with all other pieces, and has the
 * rest to itself, such as the frequency caps of its users. It exists only while it is visited. From
 * one visit to the next, nothing is kept but those of its own prices that are above 0.
 */
#ifndef OM_PRICES_PIECE_H
#define OM_PRICES_PIECE_H

#include "base/counts.h"
#include "prices/steps.h"

/* One serves for all visits. */
struct piece {
    struct problem problem; /* each shared supply is 1, so amounts are parts of it */
    size_t shared;

    /*
     * Who states the piece may leave out an option whose surplus, at the shared prices alone, is
     * under what its job is sure to get by more than this part of the job's largest worth.
     */
    double reach;

    struct counts numbers; /* of its own resources, plus 1, by their keys */
    uint64_t *keys;        /* by own resource */
    struct demand *demands;
    double *last; /* by own resource, for stock_move_prices */
    size_t key_room, demand_room, last_room;
};

/* What is kept of one piece. Starts zeroed, and its list is the caller's to free. */
struct own_prices {
    struct own_price {
        uint64_t key;
        double price, last;
    } * list;
    size_t count, room;
};

/* What visits have found, as if each piece were one job that uses only shared resources. */
struct findings {
    struct earnings earnings;
    double loss;      /* by softness */
    double agreement; /* see stock_move_prices */
};

void piece_start(struct piece *piece, size_t shared);

/* Empties it, so that a piece can be stated. */
void piece_begin(struct piece *piece, double reach);

/* The number of an own resource. Of several supplies for one key, the highest counts. */
uint32_t piece_resource(struct piece *piece, uint64_t key, double supply);

/* Follows each job's options. This is the largest worth of those that were left out, or more. */
void piece_end_job(struct piece *piece, double most_worth);

/*
 * A visit is one round at the prices of `shared`, which then moves the piece's own prices. Or else
 * it spends so many rounds on settling those, and then rations what the jobs still ask of its own
 * resources beyond their supplies. That loses less than the lower end of a round assumes.
 */
struct visit {
    double softness, streak;
    int settling;
};

/* Adds to the demands of `shared`, and to the findings. */
void piece_visit(struct piece *piece, struct own_prices *own, struct visit visit,
                 struct demand *shared, struct findings *findings);

/* About how much memory it takes, once it is stated and visited. */
size_t piece_bytes(const struct piece *piece);

void piece_free(struct piece *piece);

#endif
