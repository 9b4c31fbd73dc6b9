#include "run/journal/carry.h"

#include "base/error.h"
#include "base/hash.h"

#include <stdlib.h>

/* A sum of gains that is this near to a goal has reached it. */
#define ROUNDING 1e-9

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

void carry_start(struct carry *carry, const struct fleet *old, struct fleet *new)
{
    *carry = (struct carry){old, new, .first_day = INT64_MAX};
    books_open(&carry->books, &carry->arena, old, WITHIN_LIMITS);
    carry->heirs = arena_take(&carry->arena, old->count, sizeof *carry->heirs);
    for (size_t i = 0; i < old->count; i++)
        carry->heirs[i] = names_find(&new->machine_names, old->machines[i].name);
}

static void add_to_day(struct carry *carry, uint32_t machine, int64_t day, const double *amounts)
{
    const struct terms *const heir = carry->new->machines[carry->heirs[machine]].terms;

    if (!heir->daily_cap.set && !heir->daily_budget.set)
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

double carry_add(struct carry *carry, const struct job *job)
{
    const int64_t clock = zone_clock(carry->old->rules.zone, job->offer.time);
    const struct bill bill = books_bill(&carry->books, job->market, job->machine, job->offer);

    if (job->machine == NO_MACHINE)
        return bill.decision.gain;
    const uint32_t heir = carry->heirs[job->machine];

    carry->first_day = day_of(clock) < carry->first_day ? day_of(clock) : carry->first_day;
    if (bill.over)
        return 0;
    if (heir != NO_NAME)
        add_to_day(carry, job->machine, day_of(clock), bill.uses);
    if (heir != NO_NAME && carry->new->machines[heir].terms->frequency.length > 0) {
        carry->views =
            grow(carry->views, &carry->view_room, carry->view_count + 1, sizeof *carry->views);
        carry->views[carry->view_count++] =
            (struct carried_view){job->machine, clock, job->offer.user};
    }
    return bill.decision.gain;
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
        if (carry->heirs[i] != NO_NAME)
            add_earlier_days(carry, i);
    for (size_t i = 0; i < carry->day_count; i++) {
        struct day_total total = {.day = carry->days[i].day};

        for (size_t unit = 0; unit < UNITS; unit++)
            total.amounts[unit] = sum_total(carry->days[i].amounts[unit]);
        day_total_add(&lists[carry->days[i].machine], total);
    }
    return lists;
}

void carry_finish(struct carry *carry, bool first_start)
{
    struct buffer *const days = list_days(carry);

    for (uint32_t i = 0; i < carry->old->count; i++) {
        const struct machine *const machine = &carry->old->machines[i];
        double had[UNITS];

        if (carry->heirs[i] == NO_NAME)
            continue;
        ledger_had(&carry->books.ledgers[machine->market], fleet_rank(carry->old, i), had);
        fleet_set_past(carry->new, carry->heirs[i], had,
                       (struct past_texts){.days = buffer_text(&days[i])});
        buffer_free(&days[i]);
        if (first_start)
            note_if_full(fleet_entry(carry->old, i), fleet_entry(carry->new, carry->heirs[i]), had);
    }
    free(carry->days);
    counts_free(&carry->by_day);
    arena_free(&carry->arena);
}

/* Sealing has given the new machines other numbers, so they are found by name once more. */
void carry_count_users(struct carry *carry, const struct fleet *fleet, struct run *runs)
{
    for (size_t i = 0; i < carry->view_count; i++) {
        const struct carried_view view = carry->views[i];
        const uint32_t heir =
            names_find(&fleet->machine_names, carry->old->machines[view.machine].name);

        delivery_count_user(runs[fleet->machines[heir].market].ledger.delivery,
                            fleet_rank(fleet, heir), view.clock, view.user);
    }
    free(carry->views);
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
