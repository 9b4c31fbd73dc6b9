/*
 * Keeps a guarantee on every run and after every job, whatever machine is preferred. With b_i the
 * exponential price of machine i, and z_j the highest bid against those prices as job j came, or
 * its reserve if that is more,
 *
 *     bound = sum of z_j + sum of capacity_i x speed_i x b_i
 *
 * is a dual solution, and so at least the optimum. The highest bidder raises the value by at least
 * price_guarantee times the rise in the bound, from any state. So the preferred machine is taken
 * whenever the value then stays at its share of the bound, and the highest bidder otherwise.
 *
 * Each machine may instead have a share of its own, as a weight on its bids and its term. Then the
 * bound is at least the sum of each one's weight times what it earns in any assignment.
 */
#ifndef OM_ONLINE_CERTIFICATE_H
#define OM_ONLINE_CERTIFICATE_H

#include "online/algorithm.h"
#include "online/index/bids.h"
#include "online/index/holdings.h"

struct certificate {
    double share;
    const double *weights; /* by working rank, and then of the reserves; or NULL */
    struct sum bound;
    struct bids floors, prices;
    struct holdings *holdings; /* by rank */

    /*
     * By rank. A job raises its machine's price, and so uses up some slack. This is how much for
     * each unit of gain, going by the machine's last job. It is an estimate, and quick to read.
     */
    double *rise_rates;
};

/* The share to keep: the tuning's, or by default `margin` of the most that the capacity allows. */
double certificate_share(const struct tuning *tuning, uint32_t least_capacity, double margin);

void certificate_start(struct certificate *certificate, struct arena *arena,
                       const struct market *market, double share, const double *weights);

/* How far the value is above its share of the bound. */
double certificate_slack(const struct certificate *certificate, const struct run *run);

/* The highest bid against the floors, which is greedy's choice. Sets the run's threshold. */
struct bid certificate_greedy(const struct certificate *certificate, struct run *run,
                              struct offer job);

/* A quicker certificate_place for a job that greedy would discard: no bid beats its reserve. */
struct decision certificate_discard(struct certificate *certificate, struct run *run,
                                    struct offer job);

/* Gives the job to `rank`, eligible or NO_MACHINE; with PREFER, only if the guarantee allows it. */
enum insistence { PREFER, INSIST };
struct decision certificate_place(struct certificate *certificate, struct run *run,
                                  struct offer job, uint32_t rank, enum insistence insistence);

#endif
