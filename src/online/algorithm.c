#include "online/algorithm.h"

#include "number/real.h"
#include "online/bound.h"

#include <math.h>

/* In the order of om-compare's rows, so a new one goes last. */
#define TABLE(ROW)                                                                                 \
    ROW(doubling)                                                                                  \
    ROW(greedy)                                                                                    \
    ROW(guarded)                                                                                   \
    ROW(threshold)                                                                                 \
    ROW(exponential)                                                                               \
    ROW(ranking)                                                                                   \
    ROW(certified)                                                                                 \
    ROW(planned)

/* NOLINTNEXTLINE: three are declared in the header too */
#define DECLARE(name) extern const struct algorithm name;
#define POINT_TO(name) &(name),

TABLE(DECLARE)
const struct algorithm *const algorithms[] = {TABLE(POINT_TO) NULL};

const struct algorithm *algorithm_named(struct text name)
{
    const struct algorithm *const *algorithm = algorithms;
    while (*algorithm && !text_is(name, (*algorithm)->name))
        algorithm++;
    return *algorithm;
}

struct tuning tuning_for(double c)
{
    return (struct tuning){.seed = 1,
                           .c = c,
                           .log_c = real_long_log(c),
                           .alpha = bound_for(c).guarantee,
                           .guarantee = NAN,
                           .gamma = DEFAULT_GAMMA};
}

void run_start(struct run *run, struct arena *arena, const struct market *market,
               const struct algorithm *algorithm, const struct tuning *tuning)
{
    *run = (struct run){.threshold = market->working > 0 ? 0 : HUGE_VAL, .algorithm = algorithm};
    ledger_start(&run->ledger, arena, market);
    if (market->working > 0)
        run->state = algorithm->start(arena, market, tuning);
}
