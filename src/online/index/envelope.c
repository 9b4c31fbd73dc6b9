/*
 * Each machine's gain is a line as a function of the size, so the best gain in a subtree is convex.
 * Every slope in the left child is at least every slope in the right, so the two cross once, and
 * the node stores that size (Overmars and van Leeuwen's scheme). Only sizes with a positive gain
 * are compared, so each comparison is between sums of positive terms, and accurate at any scale.
 */
#include "online/index/envelope.h"

#include "number/number.h"

#include <math.h>

#define ALWAYS 0.0             /* as a node's cross: the left child wins at every size */
#define NEVER (2 * NUMBER_MAX) /* the left child wins at no size */

typedef struct envelope_node node;

static double gain_at(const node *leaf, double size)
{
    return leaf->speed * (size - leaf->price);
}

/* Prefetches the nodes three levels down, or else each step of a descent would miss the cache. */
static ALWAYS_INLINE void prefetch_below(const struct envelope *envelope, size_t at)
{
    if (4 * at < envelope->width)
        for (size_t pair = 0; pair < 4; pair++)
            PREFETCH(&envelope->nodes[8 * at + 2 * pair]);
}

static inline size_t winner(const struct envelope *envelope, size_t at, double size)
{
    for (; at < envelope->width; at = 2 * at + (size < envelope->nodes[at].cross))
        prefetch_below(envelope, at);
    return at;
}

/* Goes down to the first node whose cross lies strictly between the sizes, or to a leaf. */
static inline size_t narrow(const struct envelope *envelope, size_t at, double low, double high)
{
    while (at < envelope->width) {
        const double cross = envelope->nodes[at].cross;
        prefetch_below(envelope, at);
        if (cross > low && cross < high)
            break;
        at = 2 * at + (cross >= high);
    }
    return at;
}

/* The size from which `fast` wins. It is rounded up, so that `fast` never wins with no gain. */
static double cross_of_lines(const node *fast, const node *slow)
{
    if (fast->price <= slow->price)
        return ALWAYS;
    if (fast->speed == slow->speed)
        return NEVER;
    const double beyond = slow->speed * (fast->price - slow->price) / (fast->speed - slow->speed);
    const double cross = fast->price + beyond;
    return cross - fast->price < beyond ? next_up(cross) : cross;
}

/* Finds a node's cross by descending both children. The right wins at `low`, the left at `high`. */
static double find_cross(const struct envelope *envelope, size_t at)
{
    const node *const nodes = envelope->nodes;
    size_t a = 2 * at, b = 2 * at + 1;
    double low = nodes[a].price, high = NEVER;

    for (;;) {
        a = narrow(envelope, a, low, high);
        b = narrow(envelope, b, low, high);
        const bool a_leaf = a >= envelope->width, b_leaf = b >= envelope->width;
        if (a_leaf && b_leaf)
            return lesser(greater(cross_of_lines(&nodes[a], &nodes[b]), next_up(low)), high);

        const double size_a = nodes[a_leaf ? b : a].cross, size_b = nodes[b_leaf ? a : b].cross;
        double gain_a = a_leaf ? gain_at(&nodes[a], size_a) : nodes[a].gain;
        double gain_b = b_leaf ? gain_at(&nodes[b], size_b) : nodes[b].gain;

        /*
         * Carry the earlier point to the later along a slope between those of the two sides. If the
         * left is then ahead, it wins at the later size; if not, it loses at the earlier. A near
         * tie goes the first way, where the error is small beside the gains at stake.
         */
        gain_a += nodes[b].speed * greater(size_b - size_a, 0);
        gain_b += nodes[b].speed * greater(size_a - size_b, 0);
        if (gain_a >= gain_b * (1 - 0x1p-50))
            high = greater(size_a, size_b);
        else
            low = lesser(size_a, size_b);
    }
}

/* Recomputes a node after a price rose. `touched` says that the machine won at the old cross. */
static void update(struct envelope *envelope, size_t at, bool touched)
{
    node *const nodes = envelope->nodes;
    const node *const left = &nodes[2 * at], *const right = left + 1;

    nodes[at].price = lesser(left->price, right->price);
    if (left->price <= right->price) {
        nodes[at].cross = ALWAYS;
        return;
    }
    if (!touched && nodes[at].cross > left->price)
        return;
    /* Where all speeds are equal, the cheaper side always wins. */
    const size_t last = ((at + 1) << (leading_zeros(at) - leading_zeros(envelope->width))) - 1;
    nodes[at].cross = left->speed == nodes[last].speed ? NEVER : find_cross(envelope, at);
    if (nodes[at].cross < NEVER)
        nodes[at].gain =
            gain_at(&nodes[winner(envelope, 2 * at, nodes[at].cross)], nodes[at].cross);
}

void envelope_start(struct envelope *envelope, struct arena *arena, const struct machine *machines,
                    uint32_t count)
{
    const size_t width = count <= 1 ? 1 : (size_t)1 << (64 - leading_zeros(count - 1));
    node *const nodes = arena_take(arena, 2 * width, sizeof *nodes);

    for (size_t i = 0; i < width; i++)
        nodes[width + i] =
            i < count ? (node){.speed = machines[i].speed} : (node){.price = HUGE_VAL};
    for (size_t at = width - 1; at > 0; at--)
        nodes[at] = nodes[2 * at];
    *envelope = (struct envelope){nodes, width};
}

uint32_t envelope_best(const struct envelope *envelope, double size)
{
    if (size <= envelope_threshold(envelope))
        return NO_MACHINE;
    return (uint32_t)(winner(envelope, 1, size) - envelope->width);
}

void envelope_raise(struct envelope *envelope, uint32_t index, double price)
{
    node *const nodes = envelope->nodes;
    size_t at = envelope->width + index;

    if (price <= nodes[at].price)
        return;
    /* The machine used to win in its subtree for sizes in [from, to). Only crosses there move. */
    double from = nodes[at].price, to = HUGE_VAL;
    bool cheapest = true;
    nodes[at].price = price;

    for (; at > 1 && (cheapest || from < to); at /= 2) {
        const node old = nodes[at / 2];
        update(envelope, at / 2, from <= old.cross && old.cross <= to);
        cheapest = nodes[at / 2].price != old.price;
        if (at % 2 == 0)
            from = greater(from, old.cross);
        else
            to = lesser(to, old.cross);
    }
}
