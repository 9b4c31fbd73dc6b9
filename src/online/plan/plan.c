#include "online/plan/plan.h"

#include "base/hash.h"
#include "number/sort.h"
#include "offline/transport.h"

#include <math.h>
#include <stdlib.h>

enum {
    UNITS = 1024,         /* of a lot, to a job */
    MOST_DEGREE = 100,    /* where audiences are larger, machines of like speed are pooled */
    MANY_MACHINES = 1500, /* so they are where there are more than this, */
    LEAST_DEGREE = 12,    /* as long as audiences keep so many */
    MOST_EDGES = 80000,   /* of the lots to come */
    MOST_LOTS = 8000,
    LOTS_PER_MACHINE = 40, /* at most, of each kind */
    PROBES_PER_LOT = 32,
    DAYS = 8,
};

struct problem {
    const struct ledger *ledger;
    struct market market; /* the machines that stand for all */
    uint32_t *stand_ins;  /* by true rank: the rank there, or NO_MACHINE */
    struct edge *edges;   /* room for any audience */
    struct transport transport;
};

static uint32_t degree_of(const struct market *market, const struct audience *audience)
{
    return audience ? audience->working : market->working;
}

static struct edge edge_of(const struct audience *audience, uint32_t index)
{
    if (!audience)
        return (struct edge){index, 1};
    return (struct edge){audience->ranks[index], audience->factors ? audience->factors[index] : 1};
}

/* Drops the jobs that no machine's floor is below. Returns the mean degree of the rest. */
static double drop_small(const struct ledger *ledger, struct sampled *coming, size_t *count)
{
    const struct market *const market = ledger->market;
    double degrees = 0, lowest = HUGE_VAL;
    size_t kept = 0;

    for (uint32_t rank = 0; rank < market->working; rank++)
        lowest = lesser(lowest, ledger_floor(ledger, rank));
    for (size_t i = 0; i < *count; i++) {
        const struct audience *const audience = coming[i].job.audience;
        if (degree_of(market, audience) == 0 ||
            (coming[i].job.size <= lowest && !(audience && audience->factors)))
            continue;
        degrees += degree_of(market, audience);
        coming[kept++] = coming[i];
    }
    *count = kept;
    return kept > 0 ? degrees / (double)kept : 0;
}

/* Each run of `stride` machines becomes one with all their slots, and the middle one's jobs. */
static void pool_machines(struct problem *problem, uint32_t stride)
{
    const struct market *const market = problem->ledger->market;
    const uint32_t pools = (market->working + stride - 1) / stride;
    struct machine *const machines = allocate(pools, sizeof *machines);

    for (uint32_t rank = 0; rank < market->working; rank++) {
        const uint32_t pool = rank / stride, left = market->working - pool * stride;
        const bool middle = rank % stride == (left < stride ? left : stride) / 2;
        problem->stand_ins[rank] = middle ? pool : NO_MACHINE;
        const uint64_t taken = market->rules.capped ? problem->ledger->held[rank] : 0;
        const uint64_t capacity = market->machines[rank].capacity;
        machines[pool].capacity += (capacity == UNLIMITED ? SLOT_LIMIT : capacity - taken);
        if (middle)
            machines[pool].speed = market->machines[rank].speed;
    }
    problem->market = (struct market){.machines = machines, .working = pools};
    transport_start(&problem->transport, &problem->market, UNITS);
    problem->market.machines = NULL;
    free(machines);
}

static int compare_audiences(const void *left, const void *right)
{
    const struct offer *const a = left, *const b = right;
    const uint64_t first = a->audience ? a->audience->hash : 0;
    const uint64_t second = b->audience ? b->audience->hash : 0;

    if (first != second)
        return first < second ? -1 : 1;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

/*
 * Keeps about `most`, at even steps through each audience's sizes, and weighs them up to stand for
 * the rest. Jobs far smaller than those that would fill the slots get fewer steps.
 */
static size_t thin(struct sampled *coming, size_t count, size_t most, double slots)
{
    double larger = 0, total = 0, reached = 0.5;
    size_t kept = 0;

    for (size_t i = 0; i < count; i++) {
        larger += coming[i].weight;
        coming[i].hash = bits_of(coming[i].weight / greater(larger, slots));
        total += double_of(coming[i].hash);
    }
    qsort(coming, count, sizeof *coming, compare_audiences);
    for (size_t i = 0; i < count && count > most; i++) {
        const double chance = lesser(double_of(coming[i].hash) / total * (double)most, 1);
        reached += chance;
        if (reached < 1)
            continue;
        reached -= 1;
        coming[kept] = coming[i];
        coming[kept++].weight /= chance;
    }
    return count > most ? kept : count;
}

static struct audience *stand_in_audience(const struct problem *problem,
                                          const struct audience *audience)
{
    size_t count = 0;

    for (uint32_t i = 0; i < degree_of(problem->ledger->market, audience); i++) {
        const struct edge edge = edge_of(audience, i);
        if (problem->stand_ins[edge.rank] != NO_MACHINE)
            problem->edges[count++] = (struct edge){problem->stand_ins[edge.rank], edge.factor};
    }
    return audience_new(&problem->market, problem->edges, count);
}

static bool same_audience(const struct audience *a, const struct audience *b)
{
    return !a || a->hash == b->hash;
}

/* The lots are in the order of `coming`. */
static void add_coming(struct problem *problem, const struct sampled *coming, size_t count)
{
    struct audience *audience = NULL;

    for (size_t i = 0; i < count; i++) {
        if (i == 0 || !same_audience(coming[i].job.audience, coming[i - 1].job.audience)) {
            audience_release(audience);
            audience = stand_in_audience(problem, coming[i].job.audience);
        }
        const double units = lesser(coming[i].weight * UNITS, 0x1p40);
        transport_add(
            &problem->transport,
            (struct offer){coming[i].job.size, audience, .reserve = coming[i].job.reserve},
            (uint64_t)units + 1, NULL);
    }
    audience_release(audience);
}

/* What machines hold cannot move, but can be displaced. Probes of it make up to `most` lots. */
static void add_held(struct problem *problem, uint32_t pool, uint32_t stride, size_t most)
{
    const struct ledger *const ledger = problem->ledger;
    const uint32_t first = pool * stride, working = ledger->market->working;
    double sizes[2 * PROBES_PER_LOT * LOTS_PER_MACHINE];
    uint64_t held = 0, passed = 0;

    if (ledger->market->rules.capped || ledger->market->machines[first].capacity == UNLIMITED)
        return;
    for (uint32_t rank = first; rank < first + stride && rank < working; rank++)
        held += ledger->held[rank];
    const size_t lots = held < most ? held : most;
    const size_t probes = held < PROBES_PER_LOT * most ? held : PROBES_PER_LOT * most;
    for (uint32_t i = 0, rank = first; i < probes; i++) {
        const uint64_t at = i * held / probes;
        while (at >= passed + ledger->held[rank])
            passed += ledger->held[rank++];
        sizes[i] = ledger_size(ledger, rank, at - passed);
    }
    sort_falling(sizes, probes, sizes + probes);

    struct audience *const pinned = audience_new(&problem->market, &(struct edge){pool, 1}, 1);
    for (size_t i = 0; i < lots; i++)
        transport_add(&problem->transport,
                      (struct offer){sizes[(2 * i + 1) * probes / (2 * lots)], .audience = pinned},
                      held * UNITS / lots, NULL);
    audience_release(pinned);
}

/* A machine that was left out costs what the job that wants it most would pay over its own best. */
static void price_the_rest(const struct problem *problem, const struct sampled *coming,
                           size_t count, double *prices)
{
    const struct market *const market = problem->ledger->market;
    const struct transport *const transport = &problem->transport;

    for (size_t i = 0; i < count; i++) {
        const struct transport_node *const lot =
            &transport->nodes[transport_first_lot(transport) + i];
        const struct audience *const audience = coming[i].job.audience;
        const double surplus = lot->worth - transport->prices[lot->parent];

        for (uint32_t j = 0; lot->audience->count > 0 && j < degree_of(market, audience); j++) {
            const struct edge edge = edge_of(audience, j);
            const double size = audience ? audience_size(audience, j, lot->size) : lot->size;
            const double worth = market->machines[edge.rank].speed * size - lot->reserve;
            prices[edge.rank] = greater(prices[edge.rank], worth - surplus);
        }
    }
}

static void solve(const struct ledger *ledger, struct sampled *coming, size_t count, size_t days,
                  double *prices)
{
    const struct market *const market = ledger->market;
    const double degree = drop_small(ledger, coming, &count);
    const double for_many = lesser((double)market->working / MANY_MACHINES, degree / LEAST_DEGREE);
    const uint32_t stride = 1 + (uint32_t)greater(degree / (MOST_DEGREE + 1), for_many);
    struct problem problem = {.ledger = ledger,
                              .stand_ins = allocate(market->working, sizeof(uint32_t)),
                              .edges = allocate(market->working, sizeof(struct edge))};
    pool_machines(&problem, stride);
    const double machines = problem.market.working;
    const double lots = lesser(
        greater(lesser(MOST_EDGES * stride / (degree + 1), MOST_LOTS) / (double)days, 2 * machines),
        LOTS_PER_MACHINE * (machines + 10));

    count = thin(coming, count, (size_t)lots, market->working_slots);
    add_coming(&problem, coming, count);
    for (uint32_t pool = 0; pool < problem.market.working; pool++)
        add_held(&problem, pool, stride,
                 (size_t)lesser(4 + MOST_LOTS / (4 * machines), LOTS_PER_MACHINE));
    memset(prices, 0, market->working * sizeof *prices);
    transport_solve(&problem.transport);

    if (stride > 1)
        price_the_rest(&problem, coming, count, prices);
    for (uint32_t rank = 0; rank < market->working; rank++)
        if (problem.stand_ins[rank] != NO_MACHINE)
            prices[rank] = greater(problem.transport.prices[problem.stand_ins[rank]], 0);
    transport_free(&problem.transport);
    free(problem.stand_ins);
    free(problem.edges);
}

/*
 * Where machines have a slot or two, one solution says only that a slot is needed or is not. The
 * mean over several days, each a half of the jobs counted twice, says how likely that is.
 */
void plan_prices(const struct ledger *ledger, const struct sampled *coming, size_t count,
                 double *prices)
{
    const struct market *const market = ledger->market;
    const size_t days = market->working_slots <= 2 * market->working ? DAYS : 1;
    struct sampled *const day = allocate(count, sizeof *day);
    double *const own = allocate(market->working, sizeof *own);

    memset(prices, 0, market->working * sizeof *prices);
    for (size_t number = 0; number < days; number++) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            day[kept] = coming[i];
            day[kept].weight *= days > 1 ? 2 : 1;
            kept += days == 1 || (coming[i].hash >> number / 2 & 1) == number % 2;
        }
        solve(ledger, day, kept, days, own);
        for (uint32_t rank = 0; rank < market->working; rank++)
            prices[rank] += own[rank] / (double)days;
    }
    free(day);
    free(own);
}
