#include "online/algorithm.h"

#include "number/real.h"
#include "online/bound.h"

#include <math.h>

struct tuning tuning_for(double c)
{
    return (struct tuning){.seed = 1,
                           .c = c,
                           .log_c = real_long_log(c),
                           .alpha = bound_for(c).guarantee,
                           .guarantee = NAN,
                           .until = NO_HORIZON,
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
