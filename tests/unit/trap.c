/*
 * Theorem 3. Until a deterministic algorithm first keeps a job off the fast machine, its past is
 * known. So each such point, and never, is one strategy, and none of them may beat the bound.
 */
#include "gen/trap.h"
#include "check.h"

#include <math.h>

/* Of the first `jobs` sizes, which never fall. */
static double optimum_of(const struct trap *trap, size_t jobs)
{
    double value = trap->fast * trap->sizes[jobs - 1];
    for (size_t i = 0; i + 1 < jobs; i++)
        value += trap->slow * trap->sizes[i];
    return value;
}

static void check(double epsilon)
{
    const double bound = (sqrt(5) - 1) / 2 + epsilon + 1e-12;
    struct trap trap = {0};

    CHECK(!deterministic_trap(&trap, epsilon), "epsilon %g", epsilon);
    CHECK(trap.slow_count == trap.count, "one slow machine for each job");
    for (size_t k = 0; k < trap.count; k++) {
        /* The best it can do with job k, if not the fast machine, is a slow one. */
        const double value =
            (k > 0 ? trap.fast * trap.sizes[k - 1] : 0) + trap.slow * trap.sizes[k];
        CHECK(k == 0 || trap.sizes[k] >= trap.sizes[k - 1], "size %zu falls", k);
        CHECK(value <= bound * optimum_of(&trap, k + 1), "leaving at %zu escapes, epsilon %g", k,
              epsilon);
    }
    CHECK(trap.fast * trap.sizes[trap.count - 1] <= bound * optimum_of(&trap, trap.count),
          "never leaving escapes, epsilon %g", epsilon);
    free(trap.sizes);
}

int main(void)
{
    static const double epsilons[] = {0.00002, 0.0001, 0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.38};

    for (size_t i = 0; i < COUNT(epsilons); i++)
        check(epsilons[i]);
    for (size_t i = 0; i < cases(300); i++)
        check(random_between(0.001, 0.38));
    return 0;
}
