/*
 * Finds the bracket of a problem of known jobs that is too large to be held (piece.h).
 *
 * A round visits each piece, and the rounds are otherwise those of solver.h. But most of them run
 * on a sample, which is the first few pieces, with their part of the shared supplies. At the prices
 * of the sample, one round over all pieces gives the upper end, since that holds at any prices. For
 * the lower end, the other pieces keep what they took in that round, and the sample makes the most
 * of what they left.
 *
 * If those ends are too far apart, the round has at least shown by how much the sample's demand is
 * off. Its supplies are corrected by that, and it is solved again. If that does not help, a larger
 * sample is taken, and in the end all pieces.
 */
#ifndef OM_PRICES_PIECES_H
#define OM_PRICES_PIECES_H

#include "prices/piece.h"

struct pieces {
    size_t count;  /* they are about equal, and the jobs are dealt to them by chance */
    size_t shared; /* resources */
    double jobs;   /* in all, not counting their weights */

    /* The first is told the shared prices of each round, and the second then states each piece. */
    void (*announce)(void *owner, const struct demand *shared);
    void (*state)(void *owner, size_t number, struct piece *piece);
    void *owner;
};

/* As solve_known, and sets the results of the shared resources. */
struct bracket solve_pieces(const struct pieces *pieces, double tolerance, struct demand *results);

#endif
