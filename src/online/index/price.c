#include "online/index/price.h"

#include "number/real.h"

enum side { LARGER, SMALLER };

/* A weight-balanced search tree: neither side of a node has over three times the other's leaves. */
struct price_node {
    double size;
    double sum; /* of the subtree's sizes, weighted as if it stood alone */
    uint32_t child[2];
    uint32_t count;
};

void price_start(struct price *price, struct arena *arena, uint32_t capacity)
{
    const double step = 1 + 1.0 / capacity;

    *price = (struct price){
        .nodes = arena_take(arena, (size_t)capacity + 1, sizeof *price->nodes),
        .weights = arena_take(arena, (size_t)capacity + 1, sizeof *price->weights),
        .log_step = real_long_log(step),
        .capacity = capacity,
    };
    price->weights[0] = 1;
    price->total_weight = (real_power(price->log_step, capacity) - 1) / (step - 1);
}

double price_guarantee(uint32_t capacity)
{
    return 1 - 1 / real_power(real_long_log(1 + 1.0 / capacity), capacity);
}

static uint32_t leaves(const struct price *price, uint32_t at, int side)
{
    return price->nodes[price->nodes[at].child[side]].count + 1;
}

static uint32_t refresh(struct price *price, uint32_t at)
{
    struct price_node *const node = &price->nodes[at];
    const struct price_node *const larger = &price->nodes[node->child[LARGER]];
    const struct price_node *const smaller = &price->nodes[node->child[SMALLER]];
    const double *const weight = price->weights + larger->count;

    node->count = larger->count + 1 + smaller->count;
    node->sum = larger->sum + (weight[0] * node->size + weight[1] * smaller->sum);
    return at;
}

/* Lifts the child on that side above the node. */
static uint32_t rotate(struct price *price, uint32_t at, int side)
{
    struct price_node *const nodes = price->nodes;
    const uint32_t top = nodes[at].child[side];

    nodes[at].child[side] = nodes[top].child[!side];
    nodes[top].child[!side] = refresh(price, at);
    return refresh(price, top);
}

/* Restores the balance of a node after a change that can only have made `side` too heavy. */
static uint32_t balance(struct price *price, uint32_t at, int side)
{
    uint32_t *const heavy = &price->nodes[at].child[side];

    if (leaves(price, at, side) <= 3 * leaves(price, at, !side))
        return refresh(price, at);
    if (leaves(price, *heavy, !side) >= 2 * leaves(price, *heavy, side))
        *heavy = rotate(price, *heavy, !side);
    return rotate(price, at, side);
}

static uint32_t insert(struct price *price, uint32_t at, uint32_t fresh)
{
    if (at == 0)
        return refresh(price, fresh);
    struct price_node *const node = &price->nodes[at];
    const int side = price->nodes[fresh].size > node->size ? LARGER : SMALLER;
    node->child[side] = insert(price, node->child[side], fresh);
    return balance(price, at, side);
}

static uint32_t remove_smallest(struct price *price, uint32_t at, uint32_t *removed)
{
    struct price_node *const node = &price->nodes[at];

    if (node->child[SMALLER] == 0) {
        *removed = at;
        return node->child[LARGER];
    }
    node->child[SMALLER] = remove_smallest(price, node->child[SMALLER], removed);
    return balance(price, at, LARGER);
}

double price_add(struct price *price, double size)
{
    uint32_t fresh = price->nodes[price->root].count + 1;

    if (fresh > price->capacity)
        price->root = remove_smallest(price, price->root, &fresh);
    else
        price->weights[fresh] = real_power(price->log_step, fresh);
    price->nodes[fresh] = (struct price_node){.size = size};
    price->root = insert(price, price->root, fresh);
    return price->nodes[price->root].sum / price->total_weight;
}
