#include "prices/steps.h"

#include "base/bits.h"
#include "number/real.h"

/* The softness falls by COOLING when it causes over SETTLED of the bracket. */
#define COOLING 0.8
#define SETTLED (1.0 / 3)

/* A slope holds only near the present price, so demand / supply is clamped to this factor. */
#define MOST_RATIO 20.0

/* More than a sum of many millions of terms loses by rounding. */
#define ROUNDING 1e-11

struct bracket stock_bracket(struct stock stock, struct earnings earnings)
{
    struct bracket bracket = {earnings.value, earnings.surplus};

    for (size_t i = 0; i < stock.count; i++) {
        if (stock.demands[i].price > 0)
            bracket.high += stock.demands[i].price * stock.supplies[i].free;
        bracket.low -= loss_by_excess(stock.demands[i], stock.supplies[i].free);
    }
    bracket.high *= 1 + ROUNDING;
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

double stock_move_prices(struct stock stock, double *last, double streak)
{
    const double momentum = streak / (streak + 3);
    double agreement = 0;

    for (size_t i = 0; i < stock.count; i++) {
        const struct demand demand = stock.demands[i];
        const double supply = stock.supplies[i].free;
        if (demand.slope == 0)
            continue;
        const double ratio = lesser(greater(demand.amount / supply, 1 / MOST_RATIO), MOST_RATIO);
        const double price =
            greater(demand.price + real_log(ratio) * demand.amount / demand.slope, 0);

        agreement += (demand.amount - supply) * (price - last[i]);
        stock.demands[i].price = greater(price + momentum * (price - last[i]), 0);
        last[i] = price;
    }
    return agreement;
}
