/* Holds the optimum against brute force, and the running score against a plain recount. */
#include "instance.h"
#include "offline/score.h"

/* Tries every machine, and none, for each job of the market from `job` on. */
static double brute_force(const struct instance *instance, uint32_t number, size_t job,
                          uint32_t *used)
{
    if (job == instance->count)
        return 0;
    const struct market *const market = &instance->fleet.markets[number];
    double best = brute_force(instance, number, job + 1, used) +
                  (instance->markets[job] == number ? instance->reserves[job] : 0);

    for (uint32_t rank = 0; rank < market->count && instance->markets[job] == number; rank++) {
        const double size = plain_size(job_of(instance, job), rank);
        if (size < 0 || used[rank] == market->machines[rank].capacity)
            continue;
        used[rank]++;
        best = fmax(best, plain_speed(market, rank) * size +
                              brute_force(instance, number, job + 1, used));
        used[rank]--;
    }
    return best;
}

static void check_small(enum setting setting)
{
    struct instance instance;
    struct score score;
    double best = 0;

    random_instance(&instance, 4, 3, 7, setting);
    score_start(&score, &instance.arena, &instance.fleet, WITH_OPTIMUM);
    for (size_t i = 0; i < instance.count; i++) {
        score_add(&score,
                  &(struct job){job_of(&instance, i), instance.markets[i], .machine = NO_MACHINE});
        if (random_below(3) == 0)
            score_so_far(&score); /* which drops jobs, and sets prices */
    }
    for (uint32_t market = 0; market < instance.fleet.market_count; market++)
        best += brute_force(&instance, market, 0, (uint32_t[MOST_MACHINES]){0});
    CHECK(nearly_equal(optimum_value(score.optima, instance.fleet.market_count), best),
          "optimum %g", best);
    free_instance(&instance);
}

static double sorted_optimum(const struct instance *instance, uint32_t number, size_t jobs)
{
    const struct market *const market = &instance->fleet.markets[number];
    double sizes[MOST_JOBS], value = 0;
    size_t count = 0, next = 0;

    for (size_t i = 0; i < jobs; i++)
        if (instance->markets[i] == number)
            sizes[count++] = instance->sizes[i];
    qsort(sizes, count, sizeof *sizes, descending);
    for (uint32_t rank = 0; rank < market->count; rank++)
        for (uint32_t slot = 0; slot < market->machines[rank].capacity && next < count; slot++)
            value += market->machines[rank].speed * sizes[next++];
    return value;
}

static void check_standing(const struct instance *instance, const struct credits *held, size_t jobs,
                           struct standing standing)
{
    double value = 0, optimum = 0;

    for (uint32_t i = 0; i < instance->fleet.market_count; i++) {
        value += plain_value(&held[i], &instance->fleet.markets[i]);
        optimum += sorted_optimum(instance, i, jobs);
    }
    CHECK(nearly_equal(standing.value, value), "value after %zu jobs", jobs);
    CHECK(nearly_equal(standing.optimum, optimum), "optimum after %zu jobs", jobs);
}

/* Random decisions, scored as they come and once more in reverse. */
static void check_score(void)
{
    struct credits held[MOST_MARKETS] = {0};
    uint32_t machines[MOST_JOBS] = {0};
    struct instance instance;
    struct score score, reversed;

    random_instance(&instance, 12, MOST_CAPACITY, MOST_JOBS, COMPLETE);
    const struct fleet *const fleet = &instance.fleet;
    score_start(&score, &instance.arena, fleet, WITH_OPTIMUM);
    score_start(&reversed, &instance.arena, fleet, WITH_OPTIMUM);
    for (size_t i = 0; i < instance.count; i++) {
        const struct market *const market = &fleet->markets[instance.markets[i]];
        const uint32_t rank = random_below(market->count + 1);

        machines[i] = NO_MACHINE;
        if (rank < market->count) {
            machines[i] = (uint32_t)(market->machines - fleet->machines) + rank;
            plain_give(&held[instance.markets[i]], market, rank, instance.sizes[i]);
        }
        score_add(&score,
                  &(struct job){job_of(&instance, i), instance.markets[i], .machine = machines[i]});
        if (random_below(10) == 0)
            check_standing(&instance, held, i + 1, score_so_far(&score));
    }
    for (size_t i = instance.count; i-- > 0;)
        score_add(&reversed,
                  &(struct job){job_of(&instance, i), instance.markets[i], .machine = machines[i]});

    const struct standing last = {sum_total(score_markets(&score, 0, fleet->market_count).value),
                                  optimum_value(score.optima, fleet->market_count)};
    check_standing(&instance, held, instance.count, last);
    CHECK(sum_total(score_markets(&reversed, 0, fleet->market_count).value) == last.value,
          "order changes the value");
    CHECK(optimum_value(reversed.optima, fleet->market_count) == last.optimum,
          "order changes the optimum");
    free_instance(&instance);
}

int main(void)
{
    for (size_t i = 0; i < cases(20000); i++)
        check_small(i % 2 ? ORDERED : i % 8 ? TARGETED : COMPLETE);
    for (size_t i = 0; i < cases(500); i++)
        check_score();
    return 0;
}
