#include "offline/matching/shortlists.h"

#include "base/hash.h"
#include "number/real.h"

#include <math.h>
#include <stdlib.h>

/* Both are tuning: they affect the time taken, and not the optimum's value. */
enum {
    LANES = 8, /* a job's machines are dealt into so many lanes, and it lists the best of each */
    BLOCK_JOBS = 64 /* up to so many jobs of one audience, near in time, share their candidates */
};

/* What a job had before it got its list. */
struct listed_job {
    struct audience *audience;
    int64_t time;
    uint32_t number;
};

/* All that a job's surplus on one machine depends on, side by side so that it is quick to read. */
struct candidate {
    double speed, factor, price; /* the factor is as an audience stores it */
    struct period dates;
    uint32_t rank;
};

static int compare_jobs(const void *left, const void *right)
{
    const struct listed_job *const a = left, *const b = right;

    if (a->audience->hash != b->audience->hash)
        return a->audience->hash < b->audience->hash ? -1 : 1;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

void shortlists_start(struct shortlists *shortlists, struct network *network, uint32_t most_edges)
{
    const size_t machines = network->outside;
    size_t room = 0;

    *shortlists = (struct shortlists){.network = network};
    for (uint32_t number = 0; number < network->count; number++) {
        const struct network_job *const job = &network->jobs[number];

        if (job->audience->working <= most_edges)
            continue;
        shortlists->jobs =
            grow(shortlists->jobs, &room, shortlists->count + 1, sizeof *shortlists->jobs);
        shortlists->jobs[shortlists->count++] =
            (struct listed_job){audience_hold(job->audience), job->time, number};
    }
    if (shortlists->count == 0)
        return;
    qsort(shortlists->jobs, shortlists->count, sizeof *shortlists->jobs, compare_jobs);
    shortlists->candidates = allocate(machines, sizeof *shortlists->candidates);
    shortlists->edges = allocate(machines, sizeof *shortlists->edges);

    /* The luck is exponential, so that now and then a machine with less surplus is listed. */
    shortlists->luck = allocate(2 * machines, sizeof *shortlists->luck);
    for (size_t i = 0; i < 2 * machines; i++)
        shortlists->luck[i] = -real_log(hash_fraction(hash_index(i, 0)));
}

/* Gathers the candidates for the block of jobs that starts here, and returns where it ends. */
static size_t gather(struct shortlists *shortlists, size_t first)
{
    const struct network *const network = shortlists->network;
    const struct listed_job *const jobs = shortlists->jobs;
    const struct audience *const audience = jobs[first].audience;
    size_t end = first + 1, count = 0;

    while (end < shortlists->count && end < first + BLOCK_JOBS && jobs[end].audience == audience)
        end++;
    for (uint32_t i = 0; i < audience->working; i++) {
        const uint32_t rank = audience->ranks[i];
        const struct period dates = jobs[first].time == UNDATED ? ALL_TIME : network->dates[rank];

        shortlists->candidates[count] =
            (struct candidate){network->speeds[rank], audience->factors ? audience->factors[i] : 1,
                               network->prices[rank], dates, rank};
        count += (dates.start <= jobs[end - 1].time) & (jobs[first].time < dates.end);
    }
    shortlists->candidate_count = count;
    return end;
}

static inline double worth_on(const struct candidate *candidate, double size)
{
    return candidate->speed * factored_size(size, candidate->factor);
}

/* Keeps the list that is being made in rising rank, with no machine twice. */
static void add_to_list(struct shortlists *shortlists, const struct candidate *candidate)
{
    struct edge *const edges = shortlists->edges;
    size_t at = shortlists->edge_count;

    while (at > 0 && edges[at - 1].rank > candidate->rank)
        at--;
    if (at > 0 && edges[at - 1].rank == candidate->rank)
        return;
    for (size_t i = shortlists->edge_count++; i > at; i--)
        edges[i] = edges[i - 1];
    edges[at] = (struct edge){candidate->rank, fabs(candidate->factor)};
}

/* Lists the best machine of each lane, if its surplus plus `blur` x luck is over `least`. */
static void add_best(struct shortlists *shortlists, const struct listed_job *job, double blur,
                     double least)
{
    const struct network *const network = shortlists->network;
    const struct candidate *const candidates = shortlists->candidates;
    const double *const luck =
        shortlists->luck + hash_index(shortlists->turns++, 1) % network->outside;
    const double size = network->jobs[job->number].size;

    for (size_t lane = 0; lane < LANES; lane++) {
        double most = least;
        size_t best = 0;

        for (size_t i = lane; i < shortlists->candidate_count; i += LANES) {
            if (UNLIKELY(!period_has(candidates[i].dates, job->time)))
                continue;
            const double surplus =
                worth_on(&candidates[i], size) - candidates[i].price + blur * luck[i];
            best += (i - best) & -(size_t)(surplus > most); /* a branch would be unpredictable */
            most = greater(most, surplus);
        }
        if (most > least)
            add_to_list(shortlists, &candidates[best]);
    }
}

static void give_list(struct shortlists *shortlists, struct network_job *job)
{
    audience_release(job->audience);
    job->audience =
        audience_new(shortlists->network->market, shortlists->edges, shortlists->edge_count);
    job->time = UNDATED;
}

void shortlists_draw(struct shortlists *shortlists, double blur)
{
    struct network *const network = shortlists->network;

    for (size_t i = 0, block_end = 0; i < shortlists->count; i++) {
        struct network_job *const job = &network->jobs[shortlists->jobs[i].number];

        if (i == block_end)
            block_end = gather(shortlists, i);
        shortlists->edge_count = 0;
        if (job->home != network->outside)
            shortlists->edges[shortlists->edge_count++] =
                audience_edge(job->audience, audience_find(job->audience, job->home));
        add_best(shortlists, &shortlists->jobs[i], blur * network_choose(network, job).scale,
                 -HUGE_VAL);
        give_list(shortlists, job);
    }
}

/*
 * The job bids for each candidate the price at which it would be as well off there as it is now.
 * Where that is the highest bid so far, beyond rounding, the machine is added to the list.
 */
static void add_highest_bids(struct shortlists *shortlists, const struct listed_job *job,
                             double *highest)
{
    const struct network_job *const placed = &shortlists->network->jobs[job->number];
    const double surplus = placed->worth - shortlists->network->prices[placed->home];

    for (size_t i = 0; i < shortlists->candidate_count; i++) {
        const struct candidate *const candidate = &shortlists->candidates[i];
        const double worth = worth_on(candidate, placed->size), bid = worth - surplus;

        if (bid > highest[candidate->rank] + TIE * greater(worth, placed->worth) &&
            period_has(candidate->dates, job->time)) {
            highest[candidate->rank] = bid;
            add_to_list(shortlists, candidate);
        }
    }
}

/*
 * The highest bids alone would prove the optimum in the end. But a machine with many free slots
 * would gain few jobs each time, so each job also adds the machines that it likes best.
 */
bool shortlists_extend(struct shortlists *shortlists)
{
    struct network *const network = shortlists->network;
    double *const highest = allocate(network->outside, sizeof *highest);
    bool lacking = false;

    memcpy(highest, network->prices, network->outside * sizeof *highest);
    for (size_t i = 0, block_end = 0; i < shortlists->count; i++) {
        struct network_job *const job = &network->jobs[shortlists->jobs[i].number];
        const double surplus = job->worth - network->prices[job->home];

        if (i == block_end)
            block_end = gather(shortlists, i);
        shortlists->edge_count = job->audience->count;
        for (uint32_t n = 0; n < job->audience->count; n++)
            shortlists->edges[n] = audience_edge(job->audience, n);
        add_highest_bids(shortlists, &shortlists->jobs[i], highest);
        lacking |= shortlists->edge_count > job->audience->count;
        add_best(shortlists, &shortlists->jobs[i], 0, surplus + TIE * job->worth);
        if (shortlists->edge_count > job->audience->count)
            give_list(shortlists, job);
    }
    if (lacking)
        memcpy(network->prices, highest, network->outside * sizeof *highest);
    free(highest);
    return lacking;
}

void shortlists_end(struct shortlists *shortlists)
{
    struct network *const network = shortlists->network;

    for (size_t i = 0; i < shortlists->count; i++) {
        struct network_job *const job = &network->jobs[shortlists->jobs[i].number];

        audience_release(job->audience);
        job->audience = shortlists->jobs[i].audience;
        job->time = shortlists->jobs[i].time;
    }
    network_clear(network); /* what the nodes know of their members' edges is now wrong */
    for (uint32_t number = 0; number < network->count; number++)
        network_put(network, number, network->jobs[number].home, network->jobs[number].worth);
    free(shortlists->jobs);
    free(shortlists->candidates);
    free(shortlists->luck);
    free(shortlists->edges);
}
