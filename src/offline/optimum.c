#include "offline/optimum.h"

#include "number/sum.h"

#include <math.h>
#include <stdlib.h>

/* At most half as many wait as there are slots, which leaves the other half to sort in. */
static uint32_t waiting_room(const struct market *market)
{
    return (market->working_slots + 1) / 2;
}

void optimum_start(struct optimum *optimum, struct arena *arena, const struct market *market)
{
    *optimum = (struct optimum){
        .market = market,
        .best = arena_take(arena, market->working_slots, sizeof(struct entry)),
        .waiting = arena_take(arena, 2 * (size_t)waiting_room(market), sizeof(struct entry)),
        .bar = market->working > 0 ? 0 : HUGE_VAL,
    };
}

/* Merges `late` into `list` from the small end, and keeps the first `most`. Returns their count. */
static uint32_t merge(struct entry *list, uint32_t count, const struct entry *late,
                      uint32_t late_count, uint32_t most)
{
    const uint32_t total = count + late_count;

    while (late_count > 0) {
        const uint32_t place = count + late_count - 1;
        const bool from_list = count > 0 && list[count - 1].size < late[late_count - 1].size;
        const struct entry entry = from_list ? list[--count] : late[--late_count];
        if (place < most)
            list[place] = entry;
        else if (entry.label)
            free(entry.label);
    }
    return total < most ? total : most;
}

/* A merge sort, as qsort need not keep equal jobs in the order they came. */
static void sort(struct entry *list, uint32_t count, struct entry *spare)
{
    if (count < 2)
        return;
    const uint32_t half = count / 2;
    sort(list, half, spare);
    sort(list + half, count - half, spare);
    memcpy(spare, list + half, (count - half) * sizeof *list);
    merge(list, half, spare, count - half, count);
}

static void admit_waiting(struct optimum *optimum)
{
    const uint32_t slots = optimum->market->working_slots;

    if (optimum->waiting_count == 0)
        return;
    sort(optimum->waiting, optimum->waiting_count, optimum->waiting + optimum->waiting_count);
    optimum->best_count =
        merge(optimum->best, optimum->best_count, optimum->waiting, optimum->waiting_count, slots);
    optimum->waiting_count = 0;
    if (optimum->best_count == slots)
        optimum->bar = optimum->best[slots - 1].size;
}

void optimum_add(struct optimum *optimum, double size, void *label)
{
    optimum->waiting[optimum->waiting_count++] = (struct entry){size, label};
    if (optimum->waiting_count == waiting_room(optimum->market))
        admit_waiting(optimum);
}

static void add_value(struct optimum *optimum, struct sum *value)
{
    const struct machine *machine = optimum->market->machines;

    admit_waiting(optimum);
    for (uint32_t slot = 0; slot < optimum->best_count; slot++) {
        machine += slot == machine->first_slot + machine->capacity;
        sum_add(value, machine->speed * optimum->best[slot].size);
    }
}

double optimum_value(struct optimum *optimum)
{
    struct sum value = {0};
    add_value(optimum, &value);
    return sum_total(value);
}

struct optimum *optima_start(struct arena *arena, const struct fleet *fleet)
{
    struct optimum *const optima = arena_take(arena, fleet->market_count, sizeof *optima);
    for (uint32_t i = 0; i < fleet->market_count; i++)
        optimum_start(&optima[i], arena, &fleet->markets[i]);
    return optima;
}

double optima_value(struct optimum *optima, const struct fleet *fleet)
{
    struct sum value = {0};
    for (uint32_t i = 0; i < fleet->market_count; i++)
        add_value(&optima[i], &value);
    return sum_total(value);
}
