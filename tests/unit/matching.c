/*
 * Problems too large for brute force must prove their own optimum, by their dual prices. Those with
 * hundreds of orders are also held against the Hungarian method.
 */
#include "instance.h"
#include "offline/optimum.h"

enum { MACHINES = 640, JOBS = 12000 };

struct sample_case {
    struct fleet fleet;
    struct offer jobs[JOBS];
    size_t count;
};

/* Few machines with many slots, or many with few; with orders, many of them tie on every job. */
static void make_problem(struct sample_case *problem, bool large)
{
    const enum kind speeds = (enum kind)random_below(KINDS), sizes = (enum kind)random_below(KINDS);
    const uint32_t machines = 1 + random_below(large ? 40 : 400),
                   capacity = 1 + random_below(large ? 600 : 8);
    const size_t distinct = random_below(2) ? 1 + random_below(20) : JOBS;
    const double reach = random_below(2) ? 3.0 / machines : random_between(0, large ? 1 : 0.2);
    const bool factors = random_below(2), orders = random_below(2);

    *problem = (struct sample_case){.count = large ? JOBS : random_below(JOBS / 5)};
    for (uint32_t i = 0; i < machines; i++) {
        char name[32];
        snprintf(name, sizeof name, "m%u", (unsigned)i);
        fleet_add(&problem->fleet,
                  (struct machine_entry){
                      text_of(name), text_of(""), random_value(speeds),
                      orders && random_below(30) == 0 ? UNLIMITED : 1 + random_below(capacity),
                      .terms = {.flat = orders && random_below(2)}});
    }
    fleet_seal(&problem->fleet, (struct rules){.targeted = true, .orders = orders});
    for (size_t i = 0; i < problem->count; i++)
        problem->jobs[i] = (struct offer){
            random_value(sizes),
            i < distinct ? random_audience(problem->fleet.markets, reach, factors, sizes == WHOLE)
                         : audience_hold(problem->jobs[random_below(distinct)].audience),
            i + 1, .reserve = orders && random_below(2) ? random_value(speeds) / 2000 : 0};
}

/* Those of the timeless audience that run at this time. */
static struct audience *audience_at(const struct market *market, struct audience *timeless,
                                    int64_t time)
{
    struct edge edges[MACHINES];
    size_t count = 0;

    for (uint32_t i = 0; i < timeless->count; i++)
        if (period_has(terms_period(market->machines[timeless->ranks[i]].terms), time))
            edges[count++] = audience_edge(timeless, i);
    struct audience *const audience = audience_new(market, edges, count);
    audience->timeless = audience_hold(timeless);
    return audience;
}

/* So many orders that the jobs get shortlists. Half pay flat prices, and all may have own dates. */
static void make_crowded(struct sample_case *problem, enum kind kind, size_t jobs)
{
    enum { AUDIENCES = 6, TIMES = 1000 };
    const uint32_t machines = 600 + random_below(MACHINES - 600), capacity = 1 + random_below(3);
    const bool dated = random_below(2), factors = random_below(3) == 0;
    struct audience *timeless[AUDIENCES];

    *problem = (struct sample_case){.count = jobs};
    for (uint32_t i = 0; i < machines; i++) {
        const int64_t start = random_below(TIMES), end = start + 1 + random_below(TIMES);
        const bool flat = i % 2;
        char name[32];

        snprintf(name, sizeof name, "m%u", (unsigned)i);
        fleet_add(
            &problem->fleet,
            (struct machine_entry){
                text_of(name), text_of(""), fmin(random_value(kind) * (flat ? 1000 : 1), 1e150),
                1 + random_below(capacity),
                .terms = {.flat = flat, .dated = dated, .dates = {start * SECOND, end * SECOND}}});
    }
    fleet_seal(&problem->fleet, (struct rules){.targeted = true, .orders = true});
    for (size_t i = 0; i < AUDIENCES; i++)
        timeless[i] = random_audience(problem->fleet.markets, random_between(0.05, 0.4), factors,
                                      kind == WHOLE);
    for (size_t i = 0; i < jobs; i++) {
        const int64_t time = random_below(TIMES) * SECOND;

        problem->jobs[i] = (struct offer){
            random_value(kind),
            audience_at(problem->fleet.markets, timeless[random_below(AUDIENCES)], time), i + 1,
            .reserve = random_below(2) ? random_value(kind) / 4 : 0, .time = time};
    }
    for (size_t i = 0; i < AUDIENCES; i++)
        audience_release(timeless[i]);
}

static double worth_of(const struct sample_case *problem, struct offer job, uint32_t rank)
{
    return rank == NO_MACHINE ? job.reserve
                              : problem->fleet.machines[rank].speed * plain_size(job, rank);
}

/* Any prices from 0 up give a bound on the optimum of all jobs, also of those that were dropped. */
static double dual_value(const struct sample_case *problem, size_t count, const double *prices)
{
    const struct market *const market = problem->fleet.markets;
    struct sum value = {0};

    for (uint32_t rank = 0; rank < market->working; rank++) {
        CHECK(prices[rank] >= 0, "a price is negative");
        sum_add(&value, (double)market->machines[rank].capacity * prices[rank]);
    }
    for (const struct offer *job = problem->jobs; job < problem->jobs + count; job++) {
        double surplus = job->reserve;
        for (uint32_t i = 0; i < job->audience->working; i++) {
            const uint32_t rank = job->audience->ranks[i];
            surplus = fmax(surplus, market->machines[rank].speed *
                                            audience_size(job->audience, i, job->size) -
                                        prices[rank]);
        }
        sum_add(&value, surplus);
    }
    return sum_total(value);
}

struct tally {
    const struct sample_case *problem;
    uint32_t used[MACHINES];
    bool placed[JOBS];
    struct sum value;
};

static void count_label(void *owner, const struct market *market, const struct label *label)
{
    struct tally *const tally = owner;
    const double worth =
        worth_of(tally->problem, tally->problem->jobs[label->number - 1], label->rank);

    CHECK(worth > 0 && !tally->placed[label->number - 1], "job %zu is misplaced",
          (size_t)label->number);
    CHECK(label->rank == NO_MACHINE ||
              ++tally->used[label->rank] <= market->machines[label->rank].capacity,
          "a machine is overfull");
    tally->placed[label->number - 1] = true;
    sum_add(&tally->value, worth);
}

static bool close_to(double a, double b)
{
    return fabs(a - b) <= 1e-11 * a;
}

static void check_dual(const struct sample_case *problem, size_t count, struct optimum *optimum)
{
    const double value = optimum_value(optimum, 1);
    double prices[MACHINES];

    optimum_prices(optimum, prices);
    CHECK(close_to(value, dual_value(problem, count, prices)), "%.17g is not the optimum, %.17g",
          value, dual_value(problem, count, prices));
}

static void check_problem(struct sample_case *problem, struct arena *arena)
{
    struct tally tally = {.problem = problem};
    struct optimum *const streamed = optima_start(arena, &problem->fleet, count_label, &tally);
    struct optimum *const reversed = optima_start(arena, &problem->fleet, NULL, NULL);
    const uint32_t rank = random_below(problem->fleet.count);
    double prices[MACHINES] = {0};

    for (size_t job = 0; job < problem->count; job++) {
        optimum_add(streamed, problem->jobs[job], allocate(1, sizeof(struct label)));
        optimum_add(reversed, problem->jobs[problem->count - 1 - job], NULL);
        if (random_below(problem->count) < 2 || job + 3 > problem->count)
            check_dual(problem, job + 1, streamed);
    }
    const double value = optimum_value(reversed, 1);
    CHECK(close_to(value, optimum_value(streamed, 1)), "the order changes the optimum");
    optimum_hand_over(streamed);
    CHECK(close_to(value, sum_total(tally.value)), "the assignment has another value");

    optimum_prices(reversed, prices);
    if (rank >= problem->fleet.markets->working ||
        problem->fleet.machines[rank].capacity == UNLIMITED)
        return;
    problem->fleet.machines[rank].capacity++;
    struct optimum *const wider = optima_start(arena, &problem->fleet, NULL, NULL);
    for (size_t job = 0; job < problem->count; job++)
        optimum_add(wider, problem->jobs[job], NULL);
    CHECK(close_to(optimum_value(wider, 1), value + prices[rank]), "a slot adds another price");
}

enum { PLAIN_JOBS = 400, COLUMNS = 3 * MACHINES + PLAIN_JOBS };

/* A row for each job, and a column for each slot and for each job's reserve. */
struct hungarian {
    double worths[PLAIN_JOBS][COLUMNS], row_prices[PLAIN_JOBS], prices[COLUMNS];
    size_t owners[COLUMNS], columns; /* an owner is a row, or PLAIN_JOBS for none */
};

/* Finds the cheapest way to a free column, and shifts each row on that way by one column. */
static void add_row(struct hungarian *table, size_t row)
{
    double distances[COLUMNS];
    size_t before[COLUMNS], last = COLUMNS;
    bool done[COLUMNS] = {0};

    for (size_t i = 0; i < COLUMNS; i++)
        distances[i] = HUGE_VAL;
    while (last == COLUMNS || table->owners[last] < PLAIN_JOBS) {
        const double base = last == COLUMNS ? 0 : distances[last];
        const size_t from = last == COLUMNS ? row : table->owners[last];
        size_t nearest = COLUMNS;

        for (size_t i = 0; i < table->columns; i++) {
            const double length =
                table->row_prices[from] + table->prices[i] - table->worths[from][i];
            if (!done[i] && base + length < distances[i]) {
                distances[i] = base + length;
                before[i] = last;
            }
            if (!done[i] && (nearest == COLUMNS || distances[i] < distances[nearest]))
                nearest = i;
        }
        done[last = nearest] = true;
    }
    table->row_prices[row] -= distances[last];
    for (size_t i = 0; i < table->columns; i++)
        if (done[i] && i != last) {
            table->prices[i] += distances[last] - distances[i];
            table->row_prices[table->owners[i]] -= distances[last] - distances[i];
        }
    for (; last != COLUMNS; last = before[last])
        table->owners[last] = before[last] == COLUMNS ? row : table->owners[before[last]];
}

static double plain_optimum(const struct sample_case *problem)
{
    static struct hungarian table;
    const struct market *const market = problem->fleet.markets;
    double value = 0;

    memset(&table, 0, sizeof table);
    for (size_t job = 0; job < problem->count; job++) {
        double *worth = table.worths[job];
        for (uint32_t rank = 0; rank < market->working; rank++)
            for (uint64_t slot = 0; slot < market->machines[rank].capacity; slot++)
                *worth++ = worth_of(problem, problem->jobs[job], rank);
        for (size_t other = 0; other < problem->count; other++)
            *worth++ = other == job ? problem->jobs[job].reserve : -1;
        table.columns = (size_t)(worth - table.worths[job]);
    }
    for (size_t i = 0; i < COLUMNS; i++)
        table.owners[i] = PLAIN_JOBS;
    for (size_t job = 0; job < problem->count; job++)
        add_row(&table, job);
    for (size_t i = 0; i < table.columns; i++)
        value += table.owners[i] < PLAIN_JOBS ? table.worths[table.owners[i]][i] : 0;
    return value;
}

static void check_against_plain(const struct sample_case *problem, struct arena *arena)
{
    struct optimum *const optimum = optima_start(arena, &problem->fleet, NULL, NULL);
    const double plain = plain_optimum(problem);

    for (size_t job = 0; job < problem->count; job++)
        optimum_add(optimum, problem->jobs[job], NULL);
    CHECK(close_to(optimum_value(optimum, 1), plain), "the Hungarian method finds %.17g", plain);
}

static void free_problem(struct sample_case *problem, struct arena *arena)
{
    arena_free(arena);
    for (size_t job = 0; job < problem->count; job++)
        audience_release(problem->jobs[job].audience);
    fleet_free(&problem->fleet);
}

int main(void)
{
    static struct sample_case problem;

    for (size_t i = 0; i < cases(200); i++) {
        struct arena arena = {0};

        make_problem(&problem, i % 5 == 0);
        check_problem(&problem, &arena);
        free_problem(&problem, &arena);
    }
    for (size_t i = 0; i < cases(10); i++) {
        struct arena arena = {0};

        make_crowded(&problem, (enum kind)(i % KINDS), 1 + random_below(1500));
        check_problem(&problem, &arena);
        free_problem(&problem, &arena);
        make_crowded(&problem, i % 2 ? SMOOTH : WHOLE, PLAIN_JOBS);
        check_against_plain(&problem, &arena);
        free_problem(&problem, &arena);
    }
    return 0;
}
