#include "forecast/room.h"

#include "offline/flow.h"

#include <stdlib.h>

/* A node, and the one arc that leads to it. */
struct branch {
    uint32_t node, arc;
};

struct tree {
    struct flow flow;
    uint32_t start, end;
    size_t day_count;
    struct branch *machines; /* by rank */
    struct branch *days;     /* by rank and day; only for the days on which it has jobs */
};

static struct branch add_branch(struct flow *flow, uint32_t from, double capacity)
{
    const uint32_t node = flow_add_node(flow);
    return (struct branch){node, flow_add_arc(flow, from, node, capacity)};
}

static void add_machine(struct tree *tree, uint32_t rank, const struct prospect *prospect)
{
    const double kept = prospect->left < HUGE_VAL && prospect->contract->share == 0
                            ? prospect_jobs_within(prospect, prospect->most)
                            : 0;

    tree->machines[rank] = add_branch(&tree->flow, tree->start, kept);
    for (size_t i = 0; i < tree->day_count; i++) {
        const struct prospect_day *const day = &prospect->days[i];
        const double share = prospect->paced ? day->share * kept : HUGE_VAL;
        if (day->eligible > 0)
            tree->days[rank * tree->day_count + i] =
                add_branch(&tree->flow, tree->machines[rank].node,
                           lesser(share, prospect_jobs_within(prospect, day->most)));
    }
}

static void add_batch(struct tree *tree, const struct batch *batch)
{
    const uint32_t node = flow_add_node(&tree->flow);

    for (uint32_t i = 0; i < batch->audience->count; i++)
        flow_add_arc(&tree->flow,
                     tree->days[batch->audience->ranks[i] * tree->day_count + batch->day].node,
                     node, HUGE_VAL);
    flow_add_arc(&tree->flow, node, tree->end, batch->jobs);
}

/* The machine hands over the jobs that others can use, and then takes all that are still free. */
static double room_of(struct tree *tree, uint32_t rank, const struct prospect *prospect)
{
    struct flow *const flow = &tree->flow;
    const struct branch machine = tree->machines[rank];
    const double had = flow_on(flow, machine.arc);

    flow_limit(flow, machine.arc, 0);
    const double given_up = had > 0 ? flow_push(flow, tree->start, machine.node) : 0;

    flow_close(flow, tree->start); /* no path leads from there to the end, so none need be sought */
    for (size_t i = 0; i < tree->day_count; i++)
        if (prospect->days[i].eligible > 0)
            flow_limit(flow, tree->days[rank * tree->day_count + i].arc,
                       prospect_jobs_within(prospect, prospect->days[i].most));
    return greater(had - given_up + flow_push(flow, machine.node, tree->end), 0);
}

void find_room(struct prospect *prospects, const struct situation *situation)
{
    const struct traffic *const traffic = situation->traffic;
    const uint32_t count = situation->market->count;
    struct tree tree = {.day_count = traffic_days(traffic),
                        .machines = allocate(count, sizeof(struct branch)),
                        .days = allocate(count, traffic_days(traffic) * sizeof(struct branch))};

    tree.start = flow_add_node(&tree.flow);
    tree.end = flow_add_node(&tree.flow);
    for (uint32_t rank = 0; rank < count; rank++)
        add_machine(&tree, rank, &prospects[rank]);
    for (size_t i = 0; i < traffic->batch_count; i++)
        add_batch(&tree, &traffic->batches[i]);
    flow_push(&tree.flow, tree.start, tree.end);
    flow_save(&tree.flow);
    for (uint32_t rank = 0; rank < count; rank++) {
        prospects[rank].room = room_of(&tree, rank, &prospects[rank]);
        flow_restore(&tree.flow);
    }
    flow_free(&tree.flow);
    free(tree.machines);
    free(tree.days);
}
