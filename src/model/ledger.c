#include "model/ledger.h"

#include "base/compiler.h"

#include <stdlib.h>

void ledger_start(struct ledger *ledger, struct arena *arena, const struct market *market)
{
    const struct machine *const last = &market->machines[market->count - 1];

    *ledger = (struct ledger){
        .market = market,
        .sizes = arena_take(arena, last->first_slot + last->capacity, sizeof *ledger->sizes),
        .held = arena_take(arena, market->count, sizeof *ledger->held),
    };
}

static void push(double *heap, uint32_t count, double size)
{
    uint32_t hole = count;
    for (; hole > 0 && heap[(hole - 1) / 2] > size; hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = size;
}

static void replace_least(double *heap, uint32_t count, double size)
{
    uint32_t hole = 0;
    for (uint32_t child; (child = 2 * hole + 1) < count; hole = child) {
        if (hole < count / 32) {
            PREFETCH(heap + 16 * hole + 15); /* four levels down */
            PREFETCH(heap + 16 * hole + 30);
        }
        child += child + 1 < count && heap[child + 1] < heap[child];
        if (heap[child] >= size)
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = size;
}

struct decision ledger_give(struct ledger *ledger, uint32_t rank, double size)
{
    const struct machine *const machine = &ledger->market->machines[rank];

    /* With many machines, waiting for memory is most of the work. */
    PREFETCH(&ledger->sizes[rank]); /* its slot, where capacities are 1 */
    PREFETCH(&ledger->held[rank]);
    PREFETCH(machine->name.at); /* soon to be written out */
    const struct decision decision = {rank, ledger_gain(ledger, rank, size)};
    const double floor = ledger_floor(ledger, rank);
    double *const heap = ledger->sizes + machine->first_slot;

    if (size <= floor)
        return decision;
    if (ledger->held[rank] < machine->capacity)
        push(heap, ledger->held[rank]++, size);
    else
        replace_least(heap, machine->capacity, size);

    /* The very product that once went in comes out, where a sum of gains would gather errors. */
    sum_add(&ledger->value, -(machine->speed * floor));
    sum_add(&ledger->value, machine->speed * size);
    return decision;
}

static int compare_sizes(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

void ledger_recount(struct ledger *ledger, uint32_t rank, struct sum *value)
{
    const struct machine *const machine = &ledger->market->machines[rank];
    double *const heap = ledger->sizes + machine->first_slot;

    qsort(heap, ledger->held[rank], sizeof *heap, compare_sizes); /* and so still a heap */
    for (uint32_t i = 0; i < ledger->held[rank]; i++)
        sum_add(value, machine->speed * heap[i]);
}
