/*
 * Holds correlated against a plain model, which keeps every round and sums its integrals piece by
 * piece. The model also has the dual solution that proves the guarantee.
 */
#include "instance.h"
#include "online/algorithms.h"

extern const struct algorithm correlated;

enum { MACHINES = 6, JOBS = 30, LAST = 8, INFINITE = 1000, SEEDS = 300 };
#define GUARANTEE 0.5086

static const double a[] = {.24566361, .14597716, .06497349, .02892807, .01289279,
                           .00576587, .00260819, .00122399, .00063960};
static const double b[] = {.25433639, .13150459, .05851601, .02602926, .01156523,
                           .00511883, .00223589, .00093180, .00031980};

struct world {
    struct fleet fleet;
    struct offer jobs[JOBS];
    size_t job_count;
    double worths[JOBS][MACHINES];

    /* What each job has added to k(w) of each machine, for w up to its worth there. */
    int adds[JOBS][MACHINES];
    double betas[JOBS];
};

static int k_of(const struct world *world, size_t machine, double w)
{
    int k = 0;

    for (size_t job = 0; job < world->job_count; job++)
        k += world->worths[job][machine] >= w ? world->adds[job][machine] : 0;
    return k;
}

static double b_of(int k)
{
    return k <= LAST ? b[k] : 0;
}

static double sum_of_a(int k)
{
    return k > LAST + 1 ? sum_of_a(LAST + 1) : k > 0 ? a[k - 1] + sum_of_a(k - 1) : 0;
}

/* k changes only at the machine's worths, and is 0 above them all, where no integral goes on. */
static double integral(const struct world *world, size_t machine, double (*f)(int k), double from,
                       double to)
{
    double steps[JOBS], sum = 0;

    for (size_t job = 0; job < world->job_count; job++)
        steps[job] = world->worths[job][machine];
    qsort(steps, world->job_count, sizeof *steps, ascending);
    for (size_t i = 0; i < world->job_count; i++)
        if (steps[i] > from && steps[i] <= to) {
            sum += (steps[i] - from) * f(k_of(world, machine, steps[i]));
            from = steps[i];
        }
    return sum;
}

static void plain_round(struct world *world, size_t job)
{
    double bids[MACHINES + 1];
    size_t first = MACHINES, second = MACHINES;

    bids[MACHINES] = -HUGE_VAL;
    for (size_t machine = 0; machine < world->fleet.count; machine++) {
        const double worth = world->worths[job][machine];
        if (worth == 0)
            continue;
        bids[machine] = integral(world, machine, b_of, 0, worth) -
                        integral(world, machine, sum_of_a, worth, HUGE_VAL) / 2;
        if (bids[machine] > bids[first]) {
            second = first;
            first = machine;
        } else if (bids[machine] > bids[second]) {
            second = machine;
        }
    }
    if (bids[first] + bids[second] >= fmax(0, 1.5 * bids[first])) {
        world->adds[job][first] = world->adds[job][second] = 1;
        world->betas[job] = bids[first] + bids[second];
    } else if (bids[first] >= 0) {
        world->adds[job][first] = INFINITE;
        world->betas[job] = 1.5 * bids[first];
    }
}

/* Worths that rise slowly make the most coin rounds. */
static void random_world(struct world *world, size_t machines, size_t jobs, double reach,
                         double spread)
{
    const double rise = spread > 0 && random_below(2) ? random_between(1, 1.3) : 1;

    *world = (struct world){.job_count = jobs};
    for (size_t i = 0; i < machines; i++) {
        const char name[] = {(char)('a' + i), '\0'};
        fleet_add(&world->fleet,
                  (struct machine_entry){text_of(name), text_of(""), 1, .capacity = 1});
    }
    fleet_seal(&world->fleet, (struct rules){.targeted = true});
    for (size_t job = 0; job < jobs; job++) {
        struct edge edges[MACHINES];
        size_t count = 0;

        for (uint32_t rank = 0; rank < machines; rank++)
            if (random_between(0, 1) < reach) {
                world->worths[job][rank] = pow(rise, (double)job) * exp(random_between(0, spread));
                edges[count++] = (struct edge){rank, world->worths[job][rank]};
            }
        world->jobs[job] =
            (struct offer){1, audience_new(world->fleet.markets, edges, count), .number = job + 1};
    }
    for (size_t job = 0; job < jobs; job++)
        plain_round(world, job);
}

/* Checks that each job goes to a machine of its round, and returns the value. */
static double run_once(const struct world *world, uint64_t seed)
{
    struct tuning tuning = {.seed = seed};
    struct arena arena = {0};
    struct run run;

    run_start(&run, &arena, world->fleet.markets, &correlated, &tuning);
    for (size_t job = 0; job < world->job_count; job++) {
        const uint32_t rank = run_offer(&run, world->jobs[job]).machine;
        int adds = 0;

        for (size_t machine = 0; machine < MACHINES; machine++)
            adds += world->adds[job][machine];
        CHECK(rank == NO_MACHINE ? adds == 0 : world->adds[job][rank] > 0, "job %zu goes to %d",
              job, (int)rank);
    }
    const double value = sum_total(run.ledger.value);
    arena_free(&arena);
    return value;
}

struct mean {
    double value, error;
};

static struct mean mean_value(const struct world *world, int seeds)
{
    double sum = 0, squares = 0;

    for (int i = 0; i < seeds; i++) {
        const double value = run_once(world, random_bits());
        sum += value;
        squares += value * value;
    }
    const double mean = sum / seeds;
    return (struct mean){mean, sqrt(fmax(squares / seeds - mean * mean, 0) / seeds)};
}

static void check_duals(const struct world *world)
{
    const struct mean mean = mean_value(world, SEEDS);
    double duals = 0;

    for (size_t machine = 0; machine < world->fleet.count; machine++) {
        const double alpha = integral(world, machine, sum_of_a, 0, HUGE_VAL);
        for (size_t job = 0; job < world->job_count; job++)
            CHECK(alpha + world->betas[job] >= GUARANTEE * world->worths[job][machine],
                  "the edge of job %zu and machine %zu is not covered", job, machine);
        duals += alpha;
    }
    for (size_t job = 0; job < world->job_count; job++)
        duals += world->betas[job];
    CHECK(mean.value + 4 * mean.error >= duals * (1 - 1e-7), "the mean %g is under %g", mean.value,
          duals);
}

static void free_world(struct world *world)
{
    for (size_t job = 0; job < world->job_count; job++)
        audience_release(world->jobs[job].audience);
    fleet_free(&world->fleet);
}

int main(void)
{
    static struct world world;

    /* Independent coins would earn 1.5 here. */
    random_world(&world, 2, 2, 1, 0);
    const struct mean two = mean_value(&world, 200000);
    CHECK(fabs(two.value - 1.6244) < 4 * two.error, "two jobs earn %g", two.value);
    free_world(&world);

    for (size_t i = 0; i < cases(400); i++) {
        random_world(&world, 1 + random_below(MACHINES), 1 + random_below(JOBS),
                     random_between(0.2, 1.2), random_between(0.001, i % 2 ? 0.1 : 3));
        check_duals(&world);
        free_world(&world);
    }
    return 0;
}
