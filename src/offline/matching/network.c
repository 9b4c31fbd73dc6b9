#include "offline/matching/network.h"

#include <math.h>

/*
 * The cheapest moves from one node to another, by rising loss. Any move but the first may be of a
 * job that has since left the node; such a move is dropped when it reaches the front.
 */
struct pair {
    double bound; /* every job of the node that is not listed loses at least this */
    struct move *moves;
    uint32_t first, end, room;
};

enum {
    EDGES_PER_PAIR = 4,  /* tuning: a node lists its moves from this many edges per destination */
    PAIRS_PER_JOB = 32,  /* but only up to this many nodes per member, to bound the memory */
    LONGEST_LIST = 1024, /* tuning: a list of moves stops growing once it is this long */
    AHEAD = 8            /* tuning: how many members ahead to prefetch */
};

/* What the job would earn on the node, or minus infinity if it is not eligible there. */
static double worth_at(const struct network *network, const struct network_job *job, uint32_t node)
{
    if (node == network->outside)
        return job->fallback;
    const uint32_t edge = audience_find(job->audience, node);
    return edge == NO_MACHINE ? -HUGE_VAL : edge_worth(network, job, edge);
}

struct choice network_choose(const struct network *network, const struct network_job *job)
{
    const struct audience *const audience = job->audience;
    struct choice choice = {job->fallback, -HUGE_VAL, job->fallback, NO_MACHINE};

    for (uint32_t i = 0; i < audience->working; i++) {
        const double worth = edge_worth(network, job, i),
                     surplus = worth - network->prices[audience->ranks[i]];
        choice.scale = greater(choice.scale, worth);
        choice.second = greater(choice.second, lesser(surplus, choice.best));

        /* Comparing the bits keeps the compiler from making an unpredictable branch of all this. */
        const double best = greater(surplus, choice.best);
        choice.edge += (i - choice.edge) & -(uint32_t)(bits_of(best) != bits_of(choice.best));
        choice.best = best;
    }
    return choice;
}

static void insert(struct node *node, uint32_t to, struct move move)
{
    struct pair *const pair = &node->pairs[to];
    uint32_t at = pair->end;

    for (; at > pair->first && pair->moves[at - 1].loss > move.loss; at--)
        pair->moves[at] = pair->moves[at - 1];
    pair->moves[at] = move;
    if (++pair->end == pair->room)
        pair->bound = pair->moves[--pair->end].loss;
    node->least[to] = pair->moves[pair->first].loss;
}

static inline void offer(struct node *node, uint32_t to, struct move move)
{
    if (UNLIKELY(move.loss < node->pairs[to].bound))
        insert(node, to, move);
}

static void offer_all(struct network *network, uint32_t number)
{
    const struct network_job job = network->jobs[number];
    struct node *const node = &network->nodes[job.home];

    offer(node, network->outside, (struct move){job.worth - job.fallback, number});
    for (uint32_t i = 0; i < job.audience->working; i++)
        offer(node, job.audience->ranks[i],
              (struct move){job.worth - edge_worth(network, &job, i), number});
}

void network_put(struct network *network, uint32_t number, uint32_t home, double worth)
{
    struct network_job *const job = &network->jobs[number];
    struct node *const node = &network->nodes[home];

    job->home = home;
    job->worth = worth;
    job->place = (uint32_t)node->members.count;
    numbers_add(&node->members, number);
    node->edges += job->audience->working;
    sum_add(&network->value, worth);
    if (node->pairs)
        offer_all(network, number);
}

void network_clear(struct network *network)
{
    for (struct node *node = network->nodes; node <= network->nodes + network->outside; node++) {
        node->members.count = node->edges = 0;
        node->pairs = NULL;
    }
    network->value = (struct sum){0};
    arena_free(&network->pairs);
}

/* Returns a member's number, and prefetches a later member, as they are scattered in memory. */
static inline uint32_t member(const struct network *network, const struct node *node, size_t at)
{
    if (at + AHEAD < node->members.count) {
        PREFETCH(&network->jobs[node->members.list[at + AHEAD]]);
        PREFETCH(&network->jobs[node->members.list[at + AHEAD]].audience);
    }
    return node->members.list[at];
}

static void empty_pair(struct network *network, struct node *node, uint32_t to, uint32_t room)
{
    struct pair *const pair = &node->pairs[to];

    if (room > pair->room)
        *pair = (struct pair){.moves = arena_take(&network->pairs, room, sizeof(struct move)),
                              .room = room};
    pair->first = pair->end = 0;
    node->least[to] = pair->bound = HUGE_VAL;
}

/* A sample's prices misplace about sqrt(n) of a node's n jobs, so the lists are sized by that. */
const double *network_least(struct network *network, uint32_t from)
{
    struct node *const node = &network->nodes[from];
    const size_t nodes = network->outside + 1;

    if (!node->pairs && node->edges >= EDGES_PER_PAIR * nodes &&
        PAIRS_PER_JOB * node->members.count >= nodes) {
        const uint32_t room = 2 + (uint32_t)sqrt((double)node->members.count) / 4;
        node->pairs = arena_take(&network->pairs, nodes, sizeof *node->pairs);
        node->least = arena_take(&network->pairs, nodes, sizeof *node->least);
        for (uint32_t to = 0; to < nodes; to++)
            empty_pair(network, node, to, room);
        node->pairs[from].bound = -HUGE_VAL;
        for (size_t i = 0; i < node->members.count; i++)
            offer_all(network, member(network, node, i));
    }
    return node->pairs ? node->least : NULL;
}

static struct move move_of(const struct network *network, uint32_t number, uint32_t to)
{
    const struct network_job *const job = &network->jobs[number];
    return (struct move){job->worth - worth_at(network, job, to), number};
}

struct move network_cheapest(const struct network *network, uint32_t from, uint32_t to)
{
    const struct node *const node = &network->nodes[from];
    struct move best = {HUGE_VAL, 0};

    if (node->pairs)
        return (struct move){node->least[to], node->pairs[to].moves[node->pairs[to].first].job};
    for (size_t i = 0; i < node->members.count; i++) {
        const struct move move = move_of(network, node->members.list[i], to);
        best = move.loss < best.loss ? move : best;
    }
    return best;
}

/* Updates a list after a job with that loss has left. An emptied list is refilled, and longer. */
static void withdraw(struct network *network, uint32_t from, uint32_t to, double loss)
{
    struct node *const node = &network->nodes[from];
    struct pair *const pair = &node->pairs[to];
    const double bound = pair->bound;

    if (loss > node->least[to] || to == from)
        return;
    while (pair->first < pair->end && network->jobs[pair->moves[pair->first].job].home != from)
        pair->first++;
    if (pair->first < pair->end) {
        node->least[to] = pair->moves[pair->first].loss;
        return;
    }
    const bool longer = pair->room < LONGEST_LIST && pair->room < node->members.count;
    empty_pair(network, node, to, longer ? 4 * pair->room : pair->room);
    for (size_t i = 0; i < node->members.count && pair->bound > bound; i++)
        offer(node, to, move_of(network, member(network, node, i), to));
}

void network_move(struct network *network, uint32_t number, uint32_t to)
{
    const struct network_job job = network->jobs[number];
    struct node *const node = &network->nodes[job.home];
    const uint32_t last = node->members.list[--node->members.count];

    node->members.list[job.place] = last;
    network->jobs[last].place = job.place;
    node->edges -= job.audience->working;
    sum_add(&network->value, -job.worth);
    network_put(network, number, to, worth_at(network, &job, to));
    if (!node->pairs)
        return;
    withdraw(network, job.home, network->outside, job.worth - job.fallback);
    for (uint32_t i = 0; i < job.audience->working; i++)
        withdraw(network, job.home, job.audience->ranks[i],
                 job.worth - edge_worth(network, &job, i));
}
