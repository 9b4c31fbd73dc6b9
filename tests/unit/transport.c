/* Problems too large for brute force must prove their own optimum, by their dual prices. */
#include "instance.h"
#include "offline/optimum.h"

enum { MACHINES = 150, JOBS = 15000 };

struct problem {
    struct fleet fleet;
    struct offer jobs[JOBS];
    size_t count;
};

static void make_problem(struct problem *problem, bool large)
{
    const enum kind speeds = (enum kind)random_below(KINDS), sizes = (enum kind)random_below(KINDS);
    const uint32_t machines = 1 + random_below(large ? 40 : MACHINES),
                   capacity = 1 + random_below(large ? 600 : 30);
    const size_t distinct = random_below(2) ? 1 + random_below(20) : JOBS;
    const double reach = random_below(2) ? 3.0 / machines : random_between(0, 1);
    const bool factors = random_below(2);

    *problem = (struct problem){.count = large ? JOBS : random_below(JOBS / 5)};
    for (uint32_t i = 0; i < machines; i++) {
        char name[32];
        snprintf(name, sizeof name, "m%u", (unsigned)i);
        fleet_add(&problem->fleet,
                  (struct machine_entry){text_of(name), text_of(""), random_value(speeds),
                                         .capacity = 1 + random_below(capacity)});
    }
    fleet_seal(&problem->fleet, (struct rules){.targeted = true});
    for (size_t i = 0; i < problem->count; i++)
        problem->jobs[i] = (struct offer){
            random_value(sizes),
            i < distinct ? random_audience(problem->fleet.markets, reach, factors, sizes == WHOLE)
                         : audience_hold(problem->jobs[random_below(distinct)].audience),
            .number = i + 1};
}

/* Any prices from 0 up give a bound on the optimum of all jobs, also of those that were dropped. */
static double dual_value(const struct problem *problem, const double *prices)
{
    const struct market *const market = problem->fleet.markets;
    struct sum value = {0};

    for (uint32_t rank = 0; rank < market->working; rank++)
        sum_add(&value, (double)market->machines[rank].capacity * fmax(prices[rank], 0));
    for (const struct offer *job = problem->jobs; job < problem->jobs + problem->count; job++) {
        double surplus = 0;
        for (uint32_t i = 0; i < job->audience->working; i++) {
            const uint32_t rank = job->audience->ranks[i];
            surplus = fmax(surplus, market->machines[rank].speed *
                                            audience_size(job->audience, i, job->size) -
                                        fmax(prices[rank], 0));
        }
        sum_add(&value, surplus);
    }
    return sum_total(value);
}

static double primal_value(const struct problem *problem, struct optimum *optimum)
{
    const struct market *const market = problem->fleet.markets;
    uint32_t used[MACHINES] = {0};
    bool placed[JOBS] = {0};
    struct sum value = {0};

    optimum_labels(optimum);
    for (size_t i = 0; i < optimum->label_count; i++) {
        const struct label *const label = optimum->labels[i];
        const double size = plain_size(problem->jobs[label->number - 1], label->rank);
        CHECK(size >= 0 && !placed[label->number - 1], "job %zu is misplaced",
              (size_t)label->number);
        CHECK(++used[label->rank] <= market->machines[label->rank].capacity,
              "a machine is overfull");
        placed[label->number - 1] = true;
        sum_add(&value, market->machines[label->rank].speed * size);
    }
    free(optimum->labels);
    return sum_total(value);
}

static bool close_to(double a, double b)
{
    return fabs(a - b) <= 1e-11 * a;
}

int main(void)
{
    static struct problem problem;

    for (size_t i = 0; i < cases(150); i++) {
        struct arena arena = {0};
        struct optimum streamed, reversed;
        struct transport whole;

        make_problem(&problem, i % 10 == 0);
        optimum_start(&streamed, &arena, problem.fleet.markets);
        optimum_start(&reversed, &arena, problem.fleet.markets);
        transport_start(&whole, problem.fleet.markets, 3);
        for (size_t job = 0; job < problem.count; job++) {
            optimum_add(&streamed, problem.jobs[job], allocate(1, sizeof(struct label)));
            optimum_add(&reversed, problem.jobs[problem.count - 1 - job], NULL);
            for (uint64_t units = 1; units <= 2; units++) /* a job in two unequal lots */
                transport_add(&whole, problem.jobs[job], units, NULL);
        }
        transport_solve(&whole);

        const double value = optimum_value(&streamed, 1);
        CHECK(close_to(value, dual_value(&problem, whole.prices)), "case %zu is not optimal", i);
        CHECK(close_to(value, primal_value(&problem, &streamed)), "case %zu has another value", i);
        CHECK(nearly_equal(value, optimum_value(&reversed, 1)), "order changes case %zu", i);

        transport_free(&whole);
        arena_free(&arena);
        for (size_t job = 0; job < problem.count; job++)
            audience_release(problem.jobs[job].audience);
        fleet_free(&problem.fleet);
    }
    return 0;
}
