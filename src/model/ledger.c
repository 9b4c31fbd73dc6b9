#include "model/ledger.h"

#include "base/hash.h"
#include "number/number.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

/*
 * Only the least size of a full machine is ever wanted. So just its smallest sizes are sorted, and
 * the others wait until those are used up. Its slots hold, in this order: a heap of small sizes
 * that came later, large sizes, the sorted run, and more large sizes. A small machine is all heap.
 */
struct shelf {
    double pivot; /* no size in the heap or the run is larger, and no other is smaller */
    size_t heaped, run, run_end;
};

/* A machine that displaces no job needs only their sum, and one whose sizes are equal only one. */
struct account {
    struct sum earned;
    double only; /* the size of all, until there is a list: */
    double *sizes;
    size_t room;
};

enum { HEAP_ALL = 256, SORTED_SHARE = 10, PROBES = 10 * SORTED_SHARE };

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
        ledger->shelves = arena_take(arena, market->count, sizeof *ledger->shelves);
    }
    for (uint32_t rank = market->working; rank < market->count; rank++)
        if (market->machines[rank].capacity == 0 || terms_idle(market->machines[rank].terms))
            ledger->floors[rank] = NUMBER_MAX;
}

static inline void lift(double *heap, size_t hole, size_t top, double size)
{
    for (; hole > top && heap[(hole - 1) / 2] > size; hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = size;
}

/* A new size mostly belongs near the bottom. So the hole goes all the way, without a branch. */
static inline void sift(double *heap, size_t count, size_t top, double size)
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
    lift(heap, hole, top, size);
}

static double choose_pivot(const double *sizes, size_t count)
{
    double probes[PROBES], spare[PROBES];

    for (uint32_t i = 0; i < PROBES; i++)
        probes[i] = sizes[multiply_high(hash_index(i, bits_of(sizes[0])), count)];
    sort_falling(probes, PROBES, spare);
    return probes[PROBES - PROBES / SORTED_SHARE];
}

/* These return the new floor. */
static double restock(struct shelf *shelf, double *sizes, size_t count)
{
    if (count <= HEAP_ALL) {
        *shelf = (struct shelf){HUGE_VAL, count, count, count};
        for (size_t top = count / 2; top-- > 0;)
            sift(sizes, count, top, sizes[top]);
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
    *shelf = (struct shelf){pivot, 0, 0, small};
    return sizes[0];
}

static double replace_least(struct shelf *shelf, double *sizes, size_t count, double size)
{
    if (shelf->heaped > 0 && (shelf->run == shelf->run_end || sizes[0] <= sizes[shelf->run])) {
        if (size > shelf->pivot) {
            const double last = sizes[--shelf->heaped];
            sizes[shelf->heaped] = size;
            size = last;
        }
        if (shelf->heaped > 0)
            sift(sizes, shelf->heaped, 0, size);
    } else if (size > shelf->pivot) {
        sizes[shelf->run++] = size;
    } else {
        sizes[shelf->run++] = sizes[shelf->heaped];
        lift(sizes, shelf->heaped++, 0, size);
    }
    if (shelf->run == shelf->run_end)
        return shelf->heaped > 0 ? sizes[0] : restock(shelf, sizes, count);
    return shelf->heaped > 0 ? lesser(sizes[0], sizes[shelf->run]) : sizes[shelf->run];
}

static bool only_sums(const struct ledger *ledger, uint32_t rank)
{
    return ledger->market->rules.capped || ledger->market->machines[rank].capacity == UNLIMITED;
}

/* Returns the machine's list with room for the size, or enters that and returns NULL. */
static double *open_account(struct ledger *ledger, uint32_t rank, double size)
{
    const struct machine *const machine = &ledger->market->machines[rank];
    struct account *const account = &ledger->accounts[rank];
    const uint64_t held = ledger->held[rank];

    if (only_sums(ledger, rank) || held == 0 || (!account->sizes && size == account->only)) {
        sum_add(&account->earned, machine->speed * size);
        account->only = size;
        if (++ledger->held[rank] == machine->capacity)
            ledger->floors[rank] = only_sums(ledger, rank) ? NUMBER_MAX : size;
        return NULL;
    }
    const bool listed = account->sizes != NULL;
    account->sizes =
        grow(account->sizes, &account->room, held + (held < machine->capacity), sizeof size);
    for (size_t i = 0; !listed && i < held; i++)
        account->sizes[i] = account->only;
    if (!listed && held == machine->capacity)
        restock(&ledger->shelves[rank], account->sizes, held);
    return account->sizes;
}

static inline void shelve(struct ledger *ledger, uint32_t rank, double *sizes, double size)
{
    const uint64_t capacity = ledger->market->machines[rank].capacity;
    uint64_t *const held = &ledger->held[rank];

    if (capacity == 1) {
        *held = 1;
        ledger->floors[rank] = *sizes = size;
    } else if (*held == capacity) {
        ledger->floors[rank] = replace_least(&ledger->shelves[rank], sizes, *held, size);
    } else {
        sizes[(*held)++] = size;
        if (*held == capacity)
            ledger->floors[rank] = restock(&ledger->shelves[rank], sizes, *held);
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
    double *const sizes =
        ledger->accounts ? open_account(ledger, rank, size) : ledger->sizes + machine->first_slot;
    if (sizes)
        shelve(ledger, rank, sizes, size);

    /* The very product that once went in comes out, where a sum of gains would gather errors. */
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
    return sizes_of(ledger, rank) ? sizes_of(ledger, rank)[index] : ledger->accounts[rank].only;
}

void ledger_recount(const struct ledger *ledger, uint32_t rank, struct sum *value)
{
    const size_t held = ledger->held[rank];

    if (!sizes_of(ledger, rank)) {
        sum_join(value, ledger->accounts[rank].earned);
        return;
    }
    double *const sizes = grow(NULL, &(size_t){0}, 2 * held, sizeof *sizes);
    memcpy(sizes, sizes_of(ledger, rank), held * sizeof *sizes);
    sort_falling(sizes, held, sizes + held);
    for (size_t i = held; i-- > 0;)
        sum_add(value, ledger->market->machines[rank].speed * sizes[i]);
    free(sizes);
}
