#include "prices/steps.h"

#include "base/bits.h"
#include "base/progress.h"
#include "number/real.h"

#include <math.h>

/* The softness falls by COOLING when it causes over SETTLED of the bracket. */
#define COOLING 0.8
#define SETTLED (1.0 / 3)

/* A step adds MOMENTUM times the last one, but at most MOST_MOMENTUM times its own size. */
#define MOMENTUM 0.85
#define MOST_MOMENTUM 8

/* Each halving of the width takes about as long as the one before. */
void report_narrowing(struct bracket bracket, double tolerance)
{
    const double width = bracket.low > 0 ? lesser(bracket.high / bracket.low - 1, 1) : 1;

    progress_report("finding prices", width > tolerance ? fabs(log(width) / log(tolerance)) : 1);
}

double newton_step(struct demand demand, double supply)
{
    const double ratio = lesser(greater(demand.amount / supply, 1 / MOST_RATIO), MOST_RATIO);

    return real_log(ratio) * demand.amount / demand.slope;
}

double with_momentum(double step, double last_step)
{
    if (step == 0)
        return 0;
    return step * (1 + lesser(greater(MOMENTUM * last_step / step, 0), MOST_MOMENTUM));
}

struct bracket stock_bracket(struct stock stock, struct earnings earnings)
{
    struct bracket bracket = {earnings.value, earnings.surplus};

    for (size_t i = 0; i < stock.count; i++) {
        if (stock.demands[i].price > 0)
            bracket.high += stock.demands[i].price * stock.supplies[i].free;
        bracket.low -= loss_by_excess(stock.demands[i], stock.supplies[i].free);
    }
    bracket.high *= 1 + BRACKET_ROUNDING;
    return bracket;
}

double stock_loss_by_softness(struct stock stock, struct earnings earnings)
{
    double loss = earnings.surplus - earnings.value;

    for (size_t i = 0; i < stock.count; i++)
        loss += stock.demands[i].price * stock.demands[i].amount;
    return loss;
}

double softness_after(double softness, double loss, struct bracket bracket)
{
    return loss > SETTLED * (bracket.high - bracket.low) ? softness * COOLING : softness;
}

/* The lag of Nesterov's method, whose momentum after k steps is k / (k + 3). */
#define NESTEROV_LAG 3

double stock_move_prices(struct stock stock, double *last, double streak)
{
    const double momentum = streak / (streak + NESTEROV_LAG);
    double agreement = 0;

    for (size_t i = 0; i < stock.count; i++) {
        const struct demand demand = stock.demands[i];
        const double supply = stock.supplies[i].free;
        if (demand.slope == 0 || (demand.price == 0 && last[i] == 0 && demand.amount <= supply))
            continue;
        const double price = greater(demand.price + newton_step(demand, supply), 0);

        agreement += (demand.amount - supply) * (price - last[i]);
        stock.demands[i].price = greater(price + momentum * (price - last[i]), 0);
        last[i] = price;
    }
    return agreement;
}
