#include "run/journal/carry.h"

#include "base/error.h"
#include "base/hash.h"

#include <stdlib.h>

/* A sum of gains that is this near to a goal has reached it. */
#define ROUNDING 1e-9

/* A machine's open jobs stand in its line, which must have room for its other terms too. */
enum { MOST_OPEN_BYTES = LINE_LIMIT - (1 << 20) };

/* A page may go on in the new journal, but only one of the old journal's last so many slots. */
enum { CARRIED_SLOTS = 10000 };

struct carried_slot {
    uint32_t machine; /* in the old fleet */
    uint64_t page;
};

struct carried_day {
    uint32_t machine; /* in the old fleet */
    int64_t day;
    struct sum amounts[UNITS];
};

/* A job of this user that a machine was billed for. It counts towards a frequency cap. */
struct carried_view {
    uint32_t machine;
    int64_t clock;
    uint64_t user;
};

void carry_start(struct carry *carry, const struct fleet *old, struct header *new)
{
    *carry = (struct carry){old, new, .first_day = INT64_MAX};
    books_open(&carry->books, &carry->arena, old, WITHIN_LIMITS);
    carry->successors = arena_take(&carry->arena, old->count, sizeof *carry->successors);
    for (size_t i = 0; i < old->count; i++)
        carry->successors[i] = names_find(&new->fleet.machine_names, old->machines[i].name);
}

/* A machine with no successor may yet get one that has its own terms. */
static const struct terms *next_terms(const struct carry *carry, uint32_t machine)
{
    const uint32_t successor = carry->successors[machine];
    return (successor == NO_NAME ? &carry->old->machines[machine]
                                 : &carry->new->fleet.machines[successor])
        ->terms;
}

static void add_to_day(struct carry *carry, uint32_t machine, int64_t day, const double *amounts)
{
    const struct terms *const successor = next_terms(carry, machine);

    if (!successor->daily_cap.set && !successor->daily_budget.set && successor->flat != PER_DAY)
        return;
    uint32_t *const place =
        counts_at(&carry->by_day, hash_index((uint64_t)day, hash_index(machine, 0)));
    if (*place == 0) {
        carry->days =
            grow(carry->days, &carry->day_room, carry->day_count + 1, sizeof *carry->days);
        carry->days[carry->day_count++] = (struct carried_day){machine, .day = day};
        *place = (uint32_t)carry->day_count;
    }
    for (size_t unit = 0; unit < UNITS; unit++)
        sum_add(&carry->days[*place - 1].amounts[unit], amounts[unit]);
}

static void add_slot(struct carry *carry, const struct job *job)
{
    if (!carry->slots)
        carry->slots = allocate(CARRIED_SLOTS, sizeof *carry->slots);
    carry->slots[carry->slot_count++ % CARRIED_SLOTS] =
        (struct carried_slot){job->machine, job->offer.page};
}

double carry_add(struct carry *carry, const struct job *job)
{
    const struct posting posting = books_bill(&carry->books, job);

    if (posting.machine == NO_MACHINE || effect_changes_nothing(posting.effect))
        return posting.gain;
    const int64_t clock = zone_clock(carry->old->rules.zone, posting.time);

    carry->first_day = day_of(clock) < carry->first_day ? day_of(clock) : carry->first_day;
    if (posting.effect == OVER)
        return 0;
    if (job->offer.page != NO_PAGE)
        add_slot(carry, job);
    if (posting.uses[IN_JOBS] + posting.uses[IN_CLICKS] > 0)
        add_to_day(carry, posting.machine, day_of(clock), posting.uses);
    if (posting.uses[IN_JOBS] > 0 && carry->successors[posting.machine] != NO_NAME &&
        next_terms(carry, posting.machine)->frequency.length > 0) {
        carry->views =
            grow(carry->views, &carry->view_room, carry->view_count + 1, sizeof *carry->views);
        carry->views[carry->view_count++] =
            (struct carried_view){posting.machine, clock, posting.user};
    }
    return posting.gain;
}

/*
 * Adds the daily totals that the old journal had itself inherited, since it may have begun in the
 * middle of a day. Totals for days before its first job are dropped.
 */
static void add_earlier_days(struct carry *carry, uint32_t machine)
{
    struct text days = carry->old->machines[machine].terms->past.days;

    for (struct day_total total; day_total_take(&days, &total);)
        if (total.day >= carry->first_day || carry->first_day == INT64_MAX)
            add_to_day(carry, machine, total.day, total.amounts);
}

/* Returns the term `days` for each old machine. */
static struct buffer *list_days(struct carry *carry)
{
    struct buffer *const lists = arena_take(&carry->arena, carry->old->count, sizeof *lists);

    for (uint32_t i = 0; i < carry->old->count; i++)
        add_earlier_days(carry, i);
    for (size_t i = 0; i < carry->day_count; i++) {
        struct day_total total = {.day = carry->days[i].day};

        for (size_t unit = 0; unit < UNITS; unit++)
            total.amounts[unit] = sum_total(carry->days[i].amounts[unit]);
        day_total_add(&lists[carry->days[i].machine], total);
    }
    return lists;
}

/* It gets no jobs, so it drops the terms whose columns the new run may lack. */
static void add_paused_successor(struct carry *carry, uint32_t machine)
{
    const struct targeting *const targeting = &carry->new->targeting;
    struct machine_entry entry = fleet_entry(carry->old, machine);
    struct buffer filters = {0};

    for (size_t i = 0; i < targeting->count; i++)
        add_filter(&filters, targeting->matches[i].sheet, text_of(""));
    entry.terms.filters = buffer_text(&filters);
    entry.terms.frequency = entry.terms.category = text_of("");
    entry.terms.paused = true;
    entry.terms.earlier = NULL;
    carry->successors[machine] = (uint32_t)carry->new->fleet.count;
    header_add(carry->new, entry, (struct place){0});
    buffer_free(&filters);
}

/* Returns the term `open` for each old machine. */
static struct buffer *list_open_jobs(struct carry *carry)
{
    struct buffer *const lists = arena_take(&carry->arena, carry->old->count, sizeof *lists);

    if (carry->books.windows && carry->new->targeting.event)
        windows_list_open(carry->books.windows, lists);
    for (size_t i = 0; i < carry->old->count; i++)
        if (lists[i].length > MOST_OPEN_BYTES)
            die("machine '%s' has too many open jobs to hand on, as they take over 15 MiB; go on "
                "with the old journal, and start the new one when there are fewer",
                SHOW(carry->old->machines[i].name));
    return lists;
}

static void hand_over(struct carry *carry, uint32_t machine, struct past_texts past,
                      bool first_start)
{
    const struct ledger *const ledger = &carry->books.ledgers[carry->old->machines[machine].market];
    const uint32_t rank = fleet_rank(carry->old, machine), successor = carry->successors[machine];
    struct fleet *const new = &carry->new->fleet;
    struct buffer response = {0};
    double had[UNITS];

    if (ledger->windows && carry->new->targeting.event)
        response_write(&response, ledger->delivery->responses[rank]);
    past.response = buffer_text(&response);
    ledger_had(ledger, rank, had);
    fleet_set_past(new, successor, had, past);
    if (first_start)
        note_if_full(fleet_entry(carry->old, machine), fleet_entry(new, successor), had);
    buffer_free(&response);
}

void carry_finish(struct carry *carry, bool first_start)
{
    struct buffer *const days = list_days(carry), *const open = list_open_jobs(carry);

    for (uint32_t i = 0; i < carry->old->count; i++) {
        if (carry->successors[i] == NO_NAME && open[i].length > 0)
            add_paused_successor(carry, i);
        if (carry->successors[i] != NO_NAME)
            hand_over(carry, i,
                      (struct past_texts){buffer_text(&days[i]), .open = buffer_text(&open[i])},
                      first_start);
        buffer_free(&days[i]);
        buffer_free(&open[i]);
    }
    free(carry->days);
    counts_free(&carry->by_day);
    arena_free(&carry->arena);
}

/* Sealing has given the new machines other numbers, so they are found by name once more. */
static uint32_t sealed_successor(const struct carry *carry, uint32_t machine)
{
    return names_find(&carry->new->fleet.machine_names, carry->old->machines[machine].name);
}

void carry_count_jobs(struct carry *carry, struct run *runs)
{
    const struct fleet *const fleet = &carry->new->fleet;

    for (size_t i = 0; i < carry->view_count; i++) {
        const struct carried_view view = carry->views[i];
        const uint32_t successor = sealed_successor(carry, view.machine);

        delivery_count_user(runs[fleet->machines[successor].market].ledger.delivery,
                            fleet_rank(fleet, successor), view.clock, view.user);
    }
    for (size_t i = 0; i < carry->slot_count && i < CARRIED_SLOTS; i++) {
        const uint32_t successor = sealed_successor(carry, carry->slots[i].machine);

        if (successor != NO_NAME)
            delivery_fill_slot(runs[fleet->machines[successor].market].ledger.delivery,
                               terms_at(fleet->machines[successor].terms, EARLIEST)->contract,
                               carry->slots[i].page);
    }
    free(carry->views);
    free(carry->slots);
}

void note_if_full(struct machine_entry old, struct machine_entry new, const double had[UNITS])
{
    const struct period before = terms_period(&old.terms), now = terms_period(&new.terms);
    const double goal = goal_of(&new.terms, new.capacity);

    if ((now.start != before.start || now.end != before.end) && goal > 0 &&
        had[goal_unit_of(&new.terms, new.capacity)] >= goal * (1 - ROUNDING))
        note("machine '%s' has new dates, but has had all of its goal; it gets no more jobs until "
             "you raise the goal, or put the new dates in a row with another name",
             SHOW(new.name));
}
