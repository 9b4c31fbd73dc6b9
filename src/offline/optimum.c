#include "offline/optimum.h"

#include "base/bits.h"
#include "base/hints.h"
#include "model/ledger.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

static void release(void *transport)
{
    transport_free(transport);
}

static double worth_on(const struct market *market, struct offer job, uint32_t index)
{
    return market->machines[job.audience->ranks[index]].speed *
           audience_size(job.audience, index, job.size);
}

/* The best that a job can do without using up a slot. */
static struct decision fallback_of(const struct market *market, struct offer job)
{
    struct decision best = {NO_MACHINE, job.reserve};

    for (uint32_t i = 0; market->rules.orders && i < job.audience->working; i++)
        if (market->machines[job.audience->ranks[i]].capacity == UNLIMITED &&
            worth_on(market, job, i) > best.gain)
            best = (struct decision){job.audience->ranks[i], worth_on(market, job, i)};
    return best;
}

/* The job has its fallback as its reserve, and any label has that too. */
static void settle(void *owner, struct offer job, void *label)
{
    struct optimum *const optimum = owner;

    sum_add(&optimum->settled, job.reserve);
    if (label && job.reserve > 0 && optimum->on_settled)
        optimum->on_settled(optimum->market, label);
    free(label);
}

/* Each solution has as many new jobs to pay for it as there are old ones. */
static void solve(struct optimum *optimum)
{
    const struct transport *const transport = optimum->transport;
    const uint32_t slots = optimum->market->working_slots;

    if (transport->fresh == 0 && optimum->solve_at > 0)
        return;
    transport_solve(optimum->transport);
    transport_drop_unused(optimum->transport, settle, optimum);
    optimum->solve_at = transport->lots + (transport->lots > slots ? transport->lots : slots) + 64;
}

/* The prices are those of the last solution. */
static double threshold_for(const struct transport *transport, const struct audience *audience)
{
    double threshold = HUGE_VAL;

    for (uint32_t i = 0; i < audience->working; i++) {
        const uint32_t rank = audience->ranks[i];
        const double price = greater(transport->prices[rank], 0);
        threshold =
            lesser(threshold, audience_threshold(audience, i, price / transport->speeds[rank]));
    }
    return threshold;
}

void optimum_start(struct optimum *optimum, struct arena *arena, const struct market *market)
{
    *optimum = (struct optimum){.market = market, .threshold = market->working > 0 ? 0 : HUGE_VAL};
    if (market->rules.targeted) {
        optimum->transport = arena_take(arena, 1, sizeof *optimum->transport);
        transport_start(optimum->transport, market, 1);
        arena_adopt(arena, release, optimum->transport);
        solve(optimum);
    } else {
        optimum->best = arena_take(arena, market->working_slots, sizeof(double));
        optimum->waiting = arena_take(arena, 2 * (size_t)market->working_slots, sizeof(double));
        pages_widen(optimum->best, market->working_slots * sizeof(double), 1);
        pages_widen(optimum->waiting, 2 * (size_t)market->working_slots * sizeof(double), 2);
    }
}

/* Merges `late` into `list` from the small end, and keeps the first `most`. Returns their count. */
static uint32_t merge(double *list, size_t count, const double *late, size_t late_count,
                      size_t most)
{
    const size_t total = count + late_count < most ? count + late_count : most;

    /* Halving finds how many of the first `total` come from the list. */
    size_t low = total > late_count ? total - late_count : 0;
    while (low < count) {
        const size_t middle = (low + count) / 2;
        if (list[middle] >= late[total - middle - 1])
            low = middle + 1;
        else
            count = middle;
    }
    /* Which of the two comes next is a matter of chance, so no branch depends on it. */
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
    optimum->best_count =
        merge(optimum->best, optimum->best_count, optimum->waiting, optimum->waiting_count, slots);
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
    while (!optimum->transport && optimum->label_count > optimum->market->working_slots)
        free(optimum->labels[--optimum->label_count]);
}

static void add_label(struct optimum *optimum, struct label *label)
{
    optimum->labels = grow(optimum->labels, &optimum->label_room, optimum->label_count + 1,
                           sizeof(struct label *));
    optimum->labels[optimum->label_count++] = label;
    if (!optimum->transport && optimum->label_count > optimum->market->working_slots / 2 * 3 + 1)
        keep_best_labels(optimum);
}

/* Whether the job is worth more than its reserve and the last price of a slot, on any machine. */
static bool outbids(const struct optimum *optimum, struct offer job)
{
    for (uint32_t i = 0; i < job.audience->working; i++)
        if (worth_on(optimum->market, job, i) - job.reserve >
            greater(optimum->transport->prices[job.audience->ranks[i]], 0))
            return true;
    return false;
}

static bool add_targeted(struct optimum *optimum, struct offer job, struct label *label)
{
    const struct decision fallback = fallback_of(optimum->market, job);

    job.reserve = fallback.gain;
    if (label) {
        label->rank = fallback.machine;
        label->worth = fallback.gain;
    }
    if (!outbids(optimum, job)) {
        if (!optimum->market->rules.orders)
            optimum->threshold = threshold_for(optimum->transport, job.audience);
        settle(optimum, job, label);
        return job.reserve > 0;
    }
    optimum->threshold = 0;
    transport_add(optimum->transport, job, 1, label);
    if (optimum->transport->lots >= optimum->solve_at)
        solve(optimum);
    return true;
}

bool optimum_add(struct optimum *optimum, struct offer job, struct label *label)
{
    if (label)
        *label = (struct label){.size = job.size, .number = job.number, .length = label->length};
    if (job.audience)
        return add_targeted(optimum, job, label);
    if (job.size <= optimum->threshold) {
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

/* Adds up the worths of the matching, and if told, collects the labels of its jobs. */
static void read_matching(struct optimum *optimum, struct sum *value, bool labelled)
{
    const struct transport *const transport = optimum->transport;

    solve(optimum);
    sum_join(value, optimum->settled);
    for (uint32_t lot = transport_first_lot(transport); lot < transport->count; lot++) {
        const node *const own = &transport->nodes[lot];
        struct label *const label = own->label;
        if (!own->audience)
            continue;
        const uint32_t rank = transport_machine(transport, lot);
        const struct offer job = {own->size, .audience = own->audience};
        const double worth =
            rank == NO_MACHINE ? own->reserve
                               : worth_on(optimum->market, job, audience_find(job.audience, rank));
        sum_add(value, worth);
        if (labelled && rank != NO_MACHINE) {
            label->rank = rank;
            label->worth = worth;
        }
        if (labelled && (rank != NO_MACHINE || worth > 0))
            add_label(optimum, label);
    }
}

static void add_value(struct optimum *optimum, struct sum *value)
{
    const struct machine *machine = optimum->market->machines;
    struct sum sum = *value;

    if (optimum->transport)
        read_matching(optimum, &sum, false);
    admit_waiting(optimum);
    for (uint32_t slot = 0; slot < optimum->best_count; slot++) {
        machine += slot == machine->first_slot + machine->capacity;
        sum_add(&sum, machine->speed * optimum->best[slot]);
    }
    *value = sum;
}

void optimum_labels(struct optimum *optimum)
{
    if (optimum->transport)
        read_matching(optimum, &(struct sum){0}, true);
    keep_best_labels(optimum);
    for (uint32_t slot = 0; !optimum->transport && slot < optimum->label_count; slot++) {
        struct label *const label = optimum->labels[slot];
        label->rank = market_owner(optimum->market, slot);
        label->worth = optimum->market->machines[label->rank].speed * label->size;
    }
}

struct optimum *optima_start(struct arena *arena, const struct fleet *fleet, label_sink *on_settled)
{
    struct optimum *const optima = arena_take(arena, fleet->market_count, sizeof *optima);
    for (uint32_t i = 0; i < fleet->market_count; i++) {
        optimum_start(&optima[i], arena, &fleet->markets[i]);
        optima[i].on_settled = on_settled;
    }
    return optima;
}

double optimum_value(struct optimum *optima, size_t count)
{
    struct sum value = {0};
    for (size_t i = 0; i < count; i++)
        add_value(&optima[i], &value);
    return sum_total(value);
}
