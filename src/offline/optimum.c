#include "offline/optimum.h"

#include "base/bits.h"
#include "base/progress.h"
#include "billing/ledger.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

/* The best that a job can do without using up a slot. */
static struct decision fallback_of(const struct market *market, struct offer job)
{
    struct decision best = {NO_MACHINE, job.reserve};

    for (uint32_t i = 0; market->rules.orders && i < job.audience->working; i++)
        if (market->machines[job.audience->ranks[i]].capacity == UNLIMITED &&
            offer_worth(job, market, i) > best.gain)
            best = (struct decision){job.audience->ranks[i], offer_worth(job, market, i)};
    return best;
}

/* Reports a settled job if it earns anything. Its label already holds its fallback. */
static void settle(void *owner, const struct network_job *job)
{
    const struct optimum *const optimum = owner;

    if (job->fallback > 0)
        optimum->sink(optimum->owner, optimum->market, job->label);
    free(job->label);
}

void optimum_start(struct optimum *optimum, struct arena *arena, const struct market *market)
{
    *optimum = (struct optimum){.market = market, .threshold = market->working > 0 ? 0 : HUGE_VAL};
    if (market->rules.targeted) {
        optimum->matching = matching_new(arena, market, settle, optimum);
    } else {
        optimum->best = arena_take_filling(arena, market->working_slots, sizeof(double), 1);
        optimum->waiting =
            arena_take_filling(arena, 2 * (size_t)market->working_slots, sizeof(double), 2);
    }
}

/* Merges `late` into `list`, both falling, and keeps the `most` largest. Returns how many. */
static uint32_t merge(double *list, size_t count, const double *late, size_t late_count,
                      size_t most, double *leftover)
{
    const size_t listed = count;
    const size_t total = count + late_count < most ? count + late_count : most;

    /* A binary search finds how many of the `total` largest come from the list. */
    size_t low = total > late_count ? total - late_count : 0;
    while (low < count) {
        const size_t middle = (low + count) / 2;
        if (list[middle] >= late[total - middle - 1])
            low = middle + 1;
        else
            count = middle;
    }
    *leftover = greater(*leftover, greater(count < listed ? list[count] : 0,
                                           total - count < late_count ? late[total - count] : 0));

    /* Merge from the small end, without a branch: which side comes next is unpredictable. */
    for (late_count = total - count; count > 0 && late_count > 0;) {
        const uint64_t early = bits_of(list[count - 1]), other = bits_of(late[late_count - 1]);
        const size_t from_list = early < other;
        list[count + late_count - 1] = double_of(from_list ? early : other);
        count -= from_list;
        late_count -= 1 - from_list;
    }
    memcpy(list, late, late_count * sizeof *list);
    return (uint32_t)total;
}

static void admit_waiting(struct optimum *optimum)
{
    const uint32_t slots = optimum->market->working_slots;

    if (optimum->waiting_count == 0)
        return;
    sort_falling(optimum->waiting, optimum->waiting_count,
                 optimum->waiting + optimum->waiting_count);
    optimum->best_count = merge(optimum->best, optimum->best_count, optimum->waiting,
                                optimum->waiting_count, slots, &optimum->leftover);
    optimum->waiting_count = 0;
    if (optimum->best_count == slots)
        optimum->threshold = optimum->best[slots - 1];
}

static int compare_labels(const void *left, const void *right)
{
    const struct label *const a = *(struct label *const *)left;
    const struct label *const b = *(struct label *const *)right;

    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

static void keep_best_labels(struct optimum *optimum)
{
    if (optimum->label_count > 0)
        qsort(optimum->labels, optimum->label_count, sizeof(struct label *), compare_labels);
    while (!optimum->matching && optimum->label_count > optimum->market->working_slots)
        free(optimum->labels[--optimum->label_count]);
}

static void add_label(struct optimum *optimum, struct label *label)
{
    optimum->labels = grow(optimum->labels, &optimum->label_room, optimum->label_count + 1,
                           sizeof(struct label *));
    optimum->labels[optimum->label_count++] = label;
    if (!optimum->matching && optimum->label_count > optimum->market->working_slots / 2 * 3 + 1)
        keep_best_labels(optimum);
}

static bool add_targeted(struct optimum *optimum, struct offer job, struct label *label)
{
    const struct decision fallback = fallback_of(optimum->market, job);

    if (label) {
        label->rank = fallback.machine;
        label->worth = fallback.gain;
    }
    optimum->threshold = 0;
    if (matching_add(
            optimum->matching,
            (struct network_job){job.size, fallback.gain, .audience = job.audience, .label = label},
            job.time))
        return true;
    if (!optimum->market->rules.orders)
        optimum->threshold = matching_threshold(optimum->matching, job.audience);
    return fallback.gain > 0;
}

bool optimum_add(struct optimum *optimum, struct offer job, struct label *label)
{
    if (optimum->hindsight) {
        hindsight_add(optimum->hindsight, job);
        free(label);
        return true;
    }
    if (label)
        *label = (struct label){.size = job.size, .number = job.number, .length = label->length};
    if (job.audience)
        return add_targeted(optimum, job, label);
    if (job.size <= optimum->threshold) {
        optimum->leftover = greater(optimum->leftover, job.size);
        free(label);
        return false;
    }
    if (label)
        add_label(optimum, label);
    optimum->waiting[optimum->waiting_count++] = job.size;
    if (optimum->waiting_count == optimum->market->working_slots)
        admit_waiting(optimum);
    return true;
}

static void collect_labels(struct optimum *optimum)
{
    const struct network *const network = &optimum->matching->network;

    matching_solve(optimum->matching);
    for (const struct network_job *job = network->jobs; job < network->jobs + network->count;
         job++) {
        struct label *const label = job->label;
        if (job->home != network->outside) {
            label->rank = job->home;
            label->worth = job->worth;
        }
        if (label->worth > 0)
            add_label(optimum, label);
    }
}

static void add_value(struct optimum *optimum, struct sum *value)
{
    const struct machine *machine = optimum->market->machines;
    struct sum sum = *value;

    if (optimum->hindsight)
        sum_add(&sum, hindsight_bound(optimum->hindsight, BOUND_ALONE));
    if (optimum->matching)
        sum_join(&sum, matching_solve(optimum->matching));
    admit_waiting(optimum);
    for (uint32_t slot = 0; slot < optimum->best_count; slot++) {
        machine += slot == machine->first_slot + machine->capacity;
        sum_add(&sum, machine->speed * optimum->best[slot]);
    }
    *value = sum;
}

/* An extra slot takes the next machine's best job, which frees a slot there, and so on down. */
void optimum_prices(struct optimum *optimum, double *prices)
{
    const struct market *const market = optimum->market;
    double price = 0, slower = 0;

    if (optimum->matching) {
        memcpy(prices, matching_prices(optimum->matching), market->working * sizeof *prices);
        return;
    }
    admit_waiting(optimum);
    for (uint32_t rank = market->working; rank-- > 0;) {
        const struct machine *const machine = &market->machines[rank];
        const uint64_t next = machine->first_slot + machine->capacity;
        price += (machine->speed - slower) *
                 (next < optimum->best_count ? optimum->best[next] : optimum->leftover);
        slower = machine->speed;
        prices[rank] = price;
    }
}

void optimum_hand_over(struct optimum *optimum)
{
    if (optimum->matching)
        collect_labels(optimum);
    keep_best_labels(optimum);
    for (uint32_t slot = 0; slot < optimum->label_count; slot++) {
        struct label *const label = optimum->labels[slot];
        if (!optimum->matching) {
            label->rank = market_owner(optimum->market, slot);
            label->worth = optimum->market->machines[label->rank].speed * label->size;
        }
        optimum->sink(optimum->owner, optimum->market, label);
        if (!optimum->matching)
            free(label);
    }
    free(optimum->labels);
}

struct optimum *optima_start(struct arena *arena, const struct fleet *fleet, label_sink *sink,
                             void *owner)
{
    struct optimum *const optima = arena_take(arena, fleet->market_count, sizeof *optima);
    struct timeline *const times =
        has_exact_optimum(fleet) ? NULL : arena_take(arena, 1, sizeof *times);

    for (uint32_t i = 0; i < fleet->market_count; i++) {
        if (times)
            optima[i] = (struct optimum){
                &fleet->markets[i], .hindsight = hindsight_new(arena, &fleet->markets[i], times)};
        else
            optimum_start(&optima[i], arena, &fleet->markets[i]);
        optima[i].sink = sink;
        optima[i].owner = owner;
    }
    return optima;
}

double optimum_value(struct optimum *optima, size_t count)
{
    struct sum value = {0};

    for (size_t i = 0; i < count; i++) {
        const struct progress_part outer = progress_enter(i, count);
        add_value(&optima[i], &value);
        progress_leave(outer);
    }
    return sum_total(value);
}
