#include "forecast/room.h"

#include "base/progress.h"
#include "offline/flow.h"

#include <stdlib.h>

/*
 * A machine that starts at noon may have hundreds of a day's batches. But in the order of their
 * kinds and times those form a few runs. So FAN neighbours form a block, with a node that leads to
 * them, FAN blocks a larger one, and so on. A run then needs only a few arcs, to such blocks.
 */
enum { FAN = 4, LEVELS = 16 /* enough for 2^32 batches */ };

enum { NO_NODE = 0 }; /* that is the start, which is no machine and no block */

/* A node, and the one arc that leads to it. */
struct branch {
    uint32_t node, arc;
};

/* By their places in that order. */
struct run_of_batches {
    size_t first, end;
};

/* The network of some days. */
struct tree {
    size_t first_day, end_day;
    const struct batch *const *batches; /* of those days, in that order */
    size_t batch_count;

    struct flow flow;
    uint32_t start, end;
    struct branch *machines;  /* by rank; only for those that have jobs on these days */
    struct branch *days;      /* by rank and day; only for the days on which it has jobs */
    uint32_t *blocks[LEVELS]; /* their nodes, if they are needed; level 0 has single batches */
    struct arena arena;
};

static struct branch add_branch(struct flow *flow, uint32_t from, double capacity)
{
    const uint32_t node = flow_add_node(flow);
    return (struct branch){node, flow_add_arc(flow, from, node, capacity)};
}

static struct branch *day_branch(const struct tree *tree, uint32_t rank, size_t day)
{
    return &tree->days[rank * (tree->end_day - tree->first_day) + (day - tree->first_day)];
}

/* What the machine must be left while another takes its room. */
static double jobs_kept(const struct prospect *prospect)
{
    return prospect->left < HUGE_VAL && prospect->contract->share == 0
               ? prospect_jobs_within(prospect, prospect->most)
               : 0;
}

static void add_machine(struct tree *tree, uint32_t rank, const struct prospect *prospect)
{
    const double kept = jobs_kept(prospect);
    struct branch *const machine = &tree->machines[rank];

    for (size_t i = tree->first_day; i < tree->end_day; i++) {
        const struct prospect_day *const day = &prospect->days[i];
        const double share = prospect->paced ? day->share * kept : HUGE_VAL;

        if (day->eligible == 0)
            continue;
        if (machine->node == NO_NODE)
            *machine = add_branch(&tree->flow, tree->start, lesser(kept, prospect->eligible));
        *day_branch(tree, rank, i) = add_branch(
            &tree->flow, machine->node, lesser(share, prospect_jobs_within(prospect, day->most)));
    }
}

/* The node of a block, which is added if it is new. */
static uint32_t block_at(struct tree *tree, size_t level, size_t number)
{
    uint32_t *const node = &tree->blocks[level][number];

    if (*node != NO_NODE)
        return *node;
    *node = flow_add_node(&tree->flow);
    if (level == 0)
        flow_add_arc(&tree->flow, *node, tree->end, tree->batches[number]->jobs);
    for (size_t i = 0; level > 0 && i < FAN; i++)
        flow_add_arc(&tree->flow, *node, block_at(tree, level - 1, number * FAN + i), HUGE_VAL);
    return *node;
}

/* Each level takes the run's loose ends, and leaves the rest to the larger blocks above. */
static void add_run(struct tree *tree, uint32_t rank, struct run_of_batches run)
{
    if (run.first == run.end)
        return;
    const uint32_t day = day_branch(tree, rank, tree->batches[run.first]->day)->node;

    for (size_t level = 0; run.first < run.end; level++, run.first /= FAN, run.end /= FAN) {
        for (; run.first < run.end && run.first % FAN != 0; run.first++)
            flow_add_arc(&tree->flow, day, block_at(tree, level, run.first), HUGE_VAL);
        while (run.first < run.end && run.end % FAN != 0)
            flow_add_arc(&tree->flow, day, block_at(tree, level, --run.end), HUGE_VAL);
    }
}

static int compare_batches(const void *left, const void *right)
{
    const struct batch *const a = *(const struct batch *const *)left;
    const struct batch *const b = *(const struct batch *const *)right;

    if (a->day != b->day)
        return a->day < b->day ? -1 : 1;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a > b) - (a < b);
}

static void add_batches(struct tree *tree, uint32_t machines)
{
    struct run_of_batches *const runs = arena_take(&tree->arena, machines, sizeof *runs);

    for (size_t level = 0, count = tree->batch_count; level < LEVELS; level++, count /= FAN)
        tree->blocks[level] = arena_take(&tree->arena, count, sizeof(uint32_t));
    for (size_t at = 0; at < tree->batch_count; at++) {
        const struct batch *const batch = tree->batches[at];

        for (uint32_t i = 0; batch->jobs > 0 && i < batch->audience->count; i++) {
            struct run_of_batches *const run = &runs[batch->audience->ranks[i]];

            if (run->end != at || tree->batches[run->first]->day != batch->day) {
                add_run(tree, batch->audience->ranks[i], *run);
                run->first = at;
            }
            run->end = at + 1;
        }
    }
    for (uint32_t rank = 0; rank < machines; rank++)
        add_run(tree, rank, runs[rank]);
}

/* What the machine can add to the largest flow if it is freed of its goal and its pace. */
static double jobs_to_add(struct tree *tree, uint32_t rank, const struct prospect *prospect)
{
    for (size_t i = tree->first_day; i < tree->end_day; i++) {
        const struct prospect_day *const day = &prospect->days[i];
        const uint32_t arc = day_branch(tree, rank, i)->arc;

        if (day->eligible == 0)
            continue;
        const double most = lesser(prospect_jobs_within(prospect, day->most), day->eligible);
        flow_allow(&tree->flow, arc, greater(most - flow_on(&tree->flow, arc), 0));
    }
    return flow_try(&tree->flow, tree->machines[rank].node, prospect->eligible);
}

/* Of its jobs in that flow, those that no other machine can use. The arcs are turned round. */
static double jobs_to_keep(struct tree *tree, uint32_t rank)
{
    const struct branch machine = tree->machines[rank];
    const double had = flow_on(&tree->flow, machine.arc);

    flow_allow(&tree->flow, machine.arc, 0);
    return had - flow_try(&tree->flow, machine.node, had);
}

/* For a tree that has only its days and its batches. */
static void add_room(struct tree tree, struct prospect *prospects, uint32_t count)
{
    double most = 0;

    tree.machines = arena_take(&tree.arena, count, sizeof *tree.machines);
    tree.days = arena_take(&tree.arena, count, (tree.end_day - tree.first_day) * sizeof *tree.days);
    tree.start = flow_add_node(&tree.flow);
    tree.end = flow_add_node(&tree.flow);
    for (uint32_t rank = 0; rank < count; rank++) {
        add_machine(&tree, rank, &prospects[rank]);
        most += prospects[rank].eligible;
    }
    add_batches(&tree, count);
    flow_fill(&tree.flow, tree.start, tree.end, most);

    flow_aim(&tree.flow, tree.end);
    for (uint32_t rank = 0; rank < count; rank++) {
        progress_report("finding the room", (double)rank / (2 * count));
        if (tree.machines[rank].node != NO_NODE)
            prospects[rank].room += jobs_to_add(&tree, rank, &prospects[rank]);
    }
    flow_turn(&tree.flow);
    flow_aim(&tree.flow, tree.start);
    for (uint32_t rank = 0; rank < count; rank++) {
        progress_report("finding the room", (double)(count + rank) / (2 * count));
        if (tree.machines[rank].node != NO_NODE)
            prospects[rank].room += jobs_to_keep(&tree, rank);
    }
    flow_free(&tree.flow);
    arena_free(&tree.arena);
}

/* By day: whether some machine may move jobs across the night before it. */
static bool *find_ties(const struct prospect *prospects, uint32_t count, size_t days)
{
    bool *const tied = allocate(days + 1, sizeof *tied);

    for (const struct prospect *prospect = prospects; prospect < prospects + count; prospect++) {
        size_t first = 0, end = days;

        if (prospect->paced || jobs_kept(prospect) == 0)
            continue;
        while (first < end && prospect->days[first].eligible == 0)
            first++;
        while (first < end && prospect->days[end - 1].eligible == 0)
            end--;
        while (++first < end)
            tied[first] = true;
    }
    return tied;
}

void find_room(struct prospect *prospects, const struct situation *situation)
{
    const struct traffic *const traffic = situation->traffic;
    const struct batch **const batches = allocate(traffic->batch_count, sizeof(struct batch *));
    bool *const tied = find_ties(prospects, situation->market->count, traffic_days(traffic));

    for (size_t i = 0; i < traffic->batch_count; i++)
        batches[i] = &traffic->batches[i];
    qsort(batches, traffic->batch_count, sizeof(struct batch *), compare_batches);
    for (size_t day = 0, taken = 0; day < traffic_days(traffic);) {
        struct tree tree = {day, day + 1, .batches = batches + taken};

        while (tied[tree.end_day])
            tree.end_day++;
        for (; taken < traffic->batch_count && batches[taken]->day < tree.end_day; taken++)
            tree.batch_count++;
        const struct progress_part outer = progress_cover(day, tree.end_day, traffic_days(traffic));
        add_room(tree, prospects, situation->market->count);
        progress_leave(outer);
        day = tree.end_day;
    }
    free(batches);
    free(tied);
}
