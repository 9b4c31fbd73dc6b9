/* What a round does in a search for prices (solver.h, pieces.h). */
#ifndef OM_PRICES_STEPS_H
#define OM_PRICES_STEPS_H

#include "prices/demand.h"

/* Tuning: the first round is so soft that a price can reach any level in a few rounds. */
#define FIRST_SOFTNESS 0.3

/* Real months need about a hundred rounds. */
enum { MOST_ROUNDS_IF_KNOWN = 3000 };

/* A slope holds only near the present price, so demand / supply is clamped to this factor. */
#define MOST_RATIO 20.0

/* More than a sum of many millions of terms loses by rounding. */
#define BRACKET_ROUNDING 1e-11

/* The optimum lies between these two, if jobs may be split between their options. */
struct bracket {
    double low, high;
};

static inline bool bracket_is_within(struct bracket bracket, double tolerance)
{
    return bracket.high <= bracket.low * (1 + tolerance);
}

/* Reports as progress how near the bracket has come to the tolerance. */
void report_narrowing(struct bracket bracket, double tolerance);

/* A step of Newton's method on log(demand / supply), for a demand with a slope. */
double newton_step(struct demand demand, double supply);

/*
 * Where all prices must rise together, each step alone is tiny, as jobs merely move to the next
 * machine. So a step in the same direction as the last one grows by a part of that.
 */
double with_momentum(double step, double last_step);

/* All of a problem's resources, or some of them, with the demands that a round has measured. */
struct stock {
    const struct supply *supplies;
    struct demand *demands;
    size_t count;
};

/*
 * The upper end is the cost of all supplies plus each job's best surplus, which at any prices is at
 * least the optimum. The lower end is the value of the soft demand, less each resource's excess.
 */
struct bracket stock_bracket(struct stock stock, struct earnings earnings);

/* What a resource's jobs must give up of their gain, so that they fit into this supply. */
static inline double loss_by_excess(struct demand demand, double supply)
{
    return demand.amount > supply && demand.gain > 0 ? demand.gain * (1 - supply / demand.amount)
                                                     : 0;
}

/* The surplus that jobs lose by spreading: the part of the bracket that softness causes. */
double stock_loss_by_softness(struct stock stock, struct earnings earnings);

/* The softness of the next round. It falls if its loss is much of this round's bracket. */
double softness_after(double softness, double loss, struct bracket bracket);

/*
 * Moves each price by its Newton step. Then it adds a part of the change since the last round's
 * step, as Nesterov does. That part grows with the streak, which counts the rounds that have
 * agreed. `last` has the prices without it. The result is below 0 if the changes go against the
 * excess demand, and the caller then ends the streak.
 */
double stock_move_prices(struct stock stock, double *last, double streak);

#endif
