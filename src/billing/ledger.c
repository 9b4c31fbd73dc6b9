#include "billing/ledger.h"

#include "base/hash.h"
#include "number/number.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

/*
 * A full machine only ever needs its smallest size, the floor. So only the sizes up to a pivot are
 * sorted, and a new pivot is chosen when all of those have been displaced. The machine's array
 * holds, in this order: a min-heap of small sizes that came after the sort, large sizes, what is
 * left of the sorted run, and more large sizes. A small machine keeps all its sizes in the heap.
 */
struct partial_sort {
    double pivot; /* no size in the heap or the run is larger, and no other is smaller */
    size_t heaped, run, run_end; /* the heap is [0, heaped), and the run is [run, run_end) */
};

/* One machine's jobs. It lists their sizes only if they differ and may yet be displaced. */
struct account {
    struct sum earned;  /* by the jobs that came while there was no list */
    double common_size; /* the size of every job, while there is no list */
    double *sizes;
    size_t room;
    uint64_t turn; /* the ledger's count of turns when it last got a job */
};

enum {
    HEAP_ALL = 256,    /* tuning: up to this capacity, one heap holds all sizes */
    SORTED_SHARE = 10, /* tuning: about one size in this many is sorted at a time */
    SAMPLE_SIZE = 10 * SORTED_SHARE
};

static void release(void *owner)
{
    const struct ledger *const ledger = owner;

    for (uint32_t rank = 0; rank < ledger->market->count; rank++)
        free(ledger->accounts[rank].sizes);
}

void ledger_start(struct ledger *ledger, struct arena *arena, const struct market *market)
{
    const struct machine *const last = &market->machines[market->count - 1];

    *ledger =
        (struct ledger){market, .held = arena_take(arena, market->count, sizeof *ledger->held)};
    if (market->rules.contracts)
        ledger->delivery = delivery_new(arena, market);
    if (market->rules.orders || market->rules.capped) {
        ledger->accounts = arena_take(arena, market->count, sizeof *ledger->accounts);
        arena_adopt(arena, release,
                    memcpy(arena_take(arena, 1, sizeof *ledger), ledger, sizeof *ledger));
    } else {
        const size_t slots = last->first_slot + (size_t)last->capacity;
        ledger->floors = ledger->sizes =
            arena_take_filling(arena, slots, sizeof *ledger->sizes, market->count);
    }
    if (ledger->accounts || market->capacity != 1 || market->working < market->count) {
        ledger->floors = arena_take(arena, market->count, sizeof *ledger->floors);
        ledger->sorts = arena_take(arena, market->count, sizeof *ledger->sorts);
    }
    for (uint32_t rank = market->working; rank < market->count; rank++)
        if (market->machines[rank].capacity == 0 || terms_idle(market->machines[rank].terms))
            ledger->floors[rank] = NUMBER_MAX;
}

static inline void sift_up(double *heap, size_t hole, size_t top, double size)
{
    for (; hole > top && heap[(hole - 1) / 2] > size; hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = size;
}

/* Replaces heap[top]. Most sizes belong low, so the hole sinks to a leaf and the size rises. */
static inline void sift_down(double *heap, size_t count, size_t top, double size)
{
    size_t hole = top, child;

    for (; (child = 2 * hole + 1) + 1 < count; hole = child) {
        const double left = heap[child], right = heap[child + 1];
        heap[hole] = lesser(right, left);
        child += right < left;
    }
    if (child < count) {
        heap[hole] = heap[child];
        hole = child;
    }
    sift_up(heap, hole, top, size);
}

/* Estimates from a random sample the size that one in SORTED_SHARE of the sizes are below. */
static double choose_pivot(const double *sizes, size_t count)
{
    double sample[SAMPLE_SIZE], spare[SAMPLE_SIZE];

    for (uint32_t i = 0; i < SAMPLE_SIZE; i++)
        sample[i] = sizes[multiply_high(hash_index(i, bits_of(sizes[0])), count)];
    sort_falling(sample, SAMPLE_SIZE, spare);
    return sample[SAMPLE_SIZE - SAMPLE_SIZE / SORTED_SHARE];
}

/* Picks a pivot and sorts the sizes up to it, or builds the one heap. Returns the floor. */
static double sort_smallest(struct partial_sort *sort, double *sizes, size_t count)
{
    if (count <= HEAP_ALL) {
        *sort = (struct partial_sort){HUGE_VAL, count, count, count};
        for (size_t top = count / 2; top-- > 0;)
            sift_down(sizes, count, top, sizes[top]);
        return sizes[0];
    }
    const double pivot = choose_pivot(sizes, count);
    size_t small = 0;
    for (size_t i = 0; i < count; i++) {
        const double size = sizes[i];
        sizes[i] = sizes[small];
        sizes[small] = size;
        small += bits_of(size) <= bits_of(pivot);
    }
    double *const sorted = grow(NULL, &(size_t){0}, small, sizeof *sorted);
    sort_falling(memcpy(sorted, sizes, small * sizeof *sorted), small, sizes);
    for (size_t i = 0; i < small; i++)
        sizes[i] = sorted[small - 1 - i];
    free(sorted);
    *sort = (struct partial_sort){pivot, 0, 0, small};
    return sizes[0];
}

/* Replaces the smallest size, which heads either the heap or the run. Returns the new floor. */
static double replace_least(struct partial_sort *sort, double *sizes, size_t count, double size)
{
    if (sort->heaped > 0 && (sort->run == sort->run_end || sizes[0] <= sizes[sort->run])) {
        if (size > sort->pivot) {
            const double last = sizes[--sort->heaped];
            sizes[sort->heaped] = size;
            size = last;
        }
        if (sort->heaped > 0)
            sift_down(sizes, sort->heaped, 0, size);
    } else if (size > sort->pivot) {
        sizes[sort->run++] = size;
    } else {
        sizes[sort->run++] = sizes[sort->heaped];
        sift_up(sizes, sort->heaped++, 0, size);
    }
    if (sort->run == sort->run_end)
        return sort->heaped > 0 ? sizes[0] : sort_smallest(sort, sizes, count);
    return sort->heaped > 0 ? lesser(sizes[0], sizes[sort->run]) : sizes[sort->run];
}

static bool only_sums(const struct ledger *ledger, uint32_t rank)
{
    return ledger->market->rules.capped || ledger->market->machines[rank].capacity == UNLIMITED;
}

static void credit(struct ledger *ledger, uint32_t rank, double amount)
{
    sum_add(&ledger->accounts[rank].earned, amount);
    ledger->accounts[rank].turn = ++ledger->turns;
}

/* Returns the list to store the size in, or NULL if it needs none and has been credited here. */
static double *credit_or_make_room(struct ledger *ledger, uint32_t rank, double size)
{
    const struct machine *const machine = &ledger->market->machines[rank];
    struct account *const account = &ledger->accounts[rank];
    const uint64_t held = ledger->held[rank];

    if (only_sums(ledger, rank) || held == 0 || (!account->sizes && size == account->common_size)) {
        credit(ledger, rank, machine->speed * size);
        account->common_size = size;
        if (++ledger->held[rank] == machine->capacity)
            ledger->floors[rank] = only_sums(ledger, rank) ? NUMBER_MAX : size;
        return NULL;
    }
    const bool listed = account->sizes != NULL;
    const size_t needed = count_in_memory(held + (held < machine->capacity));

    account->sizes = grow(account->sizes, &account->room, needed, sizeof size);
    for (size_t i = 0; !listed && i < held; i++)
        account->sizes[i] = account->common_size;
    if (!listed && held == machine->capacity)
        sort_smallest(&ledger->sorts[rank], account->sizes, needed);
    return account->sizes;
}

static inline void store_size(struct ledger *ledger, uint32_t rank, double *sizes, double size)
{
    const uint64_t capacity = ledger->market->machines[rank].capacity;
    uint64_t *const held = &ledger->held[rank];

    if (capacity == 1) {
        *held = 1;
        ledger->floors[rank] = *sizes = size;
    } else if (*held == capacity) {
        ledger->floors[rank] = replace_least(&ledger->sorts[rank], sizes, (size_t)*held, size);
    } else {
        sizes[(*held)++] = size;
        if (*held == capacity)
            ledger->floors[rank] = sort_smallest(&ledger->sorts[rank], sizes, (size_t)*held);
    }
}

struct decision ledger_give(struct ledger *ledger, uint32_t rank, double size)
{
    if (rank == NO_MACHINE)
        return DISCARD;
    const struct machine *const machine = &ledger->market->machines[rank];

    /* With many machines, waiting for memory is most of the work. */
    PREFETCH(&ledger->held[rank]);
    PREFETCH(machine->name.at); /* soon to be written out */
    const struct decision decision = {rank, ledger_gain(ledger, rank, size)};
    const double floor = ledger_floor(ledger, rank);

    /* Under a cap even a job of size 0 uses up a slot. */
    if (size <= floor && (floor > 0 || !ledger->market->rules.capped))
        return decision;
    double *const sizes = ledger->accounts ? credit_or_make_room(ledger, rank, size)
                                           : ledger->sizes + machine->first_slot;
    if (sizes)
        store_size(ledger, rank, sizes, size);

    /* Subtracting the same product that was once added avoids the rounding of summed gains. */
    sum_add(&ledger->value, -(machine->speed * floor));
    sum_add(&ledger->value, machine->speed * size);
    return decision;
}

/* NULL for an account with no list. */
static const double *sizes_of(const struct ledger *ledger, uint32_t rank)
{
    return ledger->accounts ? ledger->accounts[rank].sizes
                            : ledger->sizes + ledger->market->machines[rank].first_slot;
}

double ledger_size(const struct ledger *ledger, uint32_t rank, uint64_t index)
{
    return sizes_of(ledger, rank) ? sizes_of(ledger, rank)[index]
                                  : ledger->accounts[rank].common_size;
}

void ledger_had(const struct ledger *ledger, uint32_t rank, double had[UNITS])
{
    machine_had_before(&ledger->market->machines[rank], had);
    if (!ledger->delivery)
        had[IN_JOBS] += (double)ledger->held[rank];
    for (enum unit unit = IN_JOBS; ledger->delivery && unit < UNITS; unit++)
        had[unit] += delivery_billed(ledger->delivery, rank, unit);
}

static bool has_no_goal(const struct ledger *ledger, uint32_t rank)
{
    const struct machine *const machine = &ledger->market->machines[rank];

    return machine->capacity == UNLIMITED &&
           (!ledger->delivery || machine->terms->contract->goal == HUGE_VAL);
}

bool ledger_has_turn(const struct ledger *ledger, uint32_t rank, uint32_t other)
{
    return other != NO_MACHINE && has_no_goal(ledger, rank) && has_no_goal(ledger, other) &&
           ledger->accounts[rank].turn < ledger->accounts[other].turn;
}

void ledger_recount(const struct ledger *ledger, uint32_t rank, struct sum *value)
{
    if (!sizes_of(ledger, rank)) {
        sum_join(value, ledger->accounts[rank].earned);
        return;
    }
    const size_t held = (size_t)ledger->held[rank];
    double *const sizes = grow(NULL, &(size_t){0}, 2 * held, sizeof *sizes);
    memcpy(sizes, sizes_of(ledger, rank), held * sizeof *sizes);
    sort_falling(sizes, held, sizes + held);
    for (size_t i = held; i-- > 0;)
        sum_add(value, ledger->market->machines[rank].speed * sizes[i]);
    free(sizes);
}

void ledger_quote_all(const struct ledger *ledger, struct offer job, struct quote *quotes)
{
    const struct market *const market = ledger->market;
    const int64_t clock = ledger->delivery ? zone_clock(market->rules.zone, job.time) : 0;

    for (uint32_t i = 0; i < offer_machines(job, market); i++) {
        const uint32_t rank = offer_rank(job, i);
        if (ledger->delivery)
            quotes[i] = delivery_quote(ledger->delivery, job, i, clock);
        else
            quotes[i] =
                (struct quote){rank, .gain = offer_worth(job, market, i),
                               .state = ledger_floor(ledger, rank) > 0 ? QUOTE_FULL : QUOTE_OPEN};
    }
    if (job.page != NO_PAGE)
        delivery_bar_rivals(ledger->delivery, job.page, quotes, offer_machines(job, market));
}

uint32_t ledger_quote_sponsors(const struct ledger *ledger, struct offer job, struct quote *quotes)
{
    const int64_t clock = zone_clock(ledger->market->rules.zone, job.time);
    uint32_t count = 0;

    for (uint32_t i = 0; i < job.audience->working; i++)
        if (terms_have_share(ledger->market->machines[job.audience->ranks[i]].terms))
            quotes[count++] = delivery_quote(ledger->delivery, job, i, clock);
    if (job.page != NO_PAGE)
        delivery_bar_rivals(ledger->delivery, job.page, quotes, count);
    return count;
}

struct decision ledger_bill(struct ledger *ledger, struct offer job, const struct quote *quote)
{
    if (!ledger->delivery)
        return ledger_enter(ledger, job, quote->rank);
    if (!quote_is_billed(quote))
        return (struct decision){quote->rank, 0};
    if (job.page != NO_PAGE)
        delivery_fill_slot(ledger->delivery, quote->contract, job.page);
    if (ledger->windows) {
        credit(ledger, quote->rank, 0);
        return (struct decision){quote->rank, quote->gain};
    }
    delivery_enter(ledger->delivery, quote, zone_clock(ledger->market->rules.zone, job.time),
                   job.user);
    ledger->held[quote->rank]++;
    credit(ledger, quote->rank, quote->gain);
    sum_add(&ledger->value, quote->gain);
    return (struct decision){quote->rank, quote->gain};
}

void ledger_settle(struct ledger *ledger, struct quote *quote, int64_t clock, uint64_t user)
{
    delivery_settle(ledger->delivery, quote, clock, user);
    if (!quote_is_billed(quote))
        return;
    ledger->held[quote->rank] += quote->uses[IN_JOBS] > 0;
    sum_add(&ledger->accounts[quote->rank].earned, quote->gain);
    sum_add(&ledger->value, quote->gain);
}

struct bill ledger_bill_rank(struct ledger *ledger, struct offer job, uint32_t rank)
{
    if (rank == NO_MACHINE || !ledger->delivery)
        return (struct bill){.decision = ledger_enter(ledger, job, rank)};
    struct quote quote = delivery_quote(ledger->delivery, job, audience_find(job.audience, rank),
                                        zone_clock(ledger->market->rules.zone, job.time));

    if (job.page != NO_PAGE)
        delivery_bar_rivals(ledger->delivery, job.page, &quote, 1);
    return bill_of(&quote, ledger_bill(ledger, job, &quote));
}
