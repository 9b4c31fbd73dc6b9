#include "model/contract.h"

#include "base/hash.h"

#include <math.h>
#include <stdlib.h>

/* How far ahead of even delivery a machine may be, in tenths, so that whole ceilings are exact. */
enum { EVEN_TENTHS = 11, FRONTLOADED_TENTHS = 14 };

enum { RANK_BITS = 24 }; /* enough for the most machines that a fleet may have */

uint64_t meter_key(struct meter meter, uint32_t rank, int64_t clock, uint64_t user)
{
    const uint64_t kind = (uint64_t)meter.cycle.multiple << 5 | meter.cycle.unit << 3 |
                          meter.unit << 1 | meter.per_user;
    const uint64_t words[] = {kind << RANK_BITS | rank, (uint64_t)cycle_block(meter.cycle, clock),
                              meter.per_user ? user : 0};

    return hash_text((struct text){(const char *)words, sizeof words}, 0);
}

static bool can_be_paced(const struct terms *terms, uint64_t capacity)
{
    const struct period dates = terms_period(terms);
    return (capacity != UNLIMITED || terms->budget.set) && dates.start != ALL_TIME.start &&
           dates.end != ALL_TIME.end;
}

static bool has_cycles(struct text frequency)
{
    struct frequency caps[MOST_FREQUENCIES];

    for (size_t i = frequency_parse(frequency, caps); i-- > 0;)
        if (caps[i].cycle.unit != LIFETIME)
            return true;
    return false;
}

const struct term *contract_flaw(const struct terms *terms, uint64_t capacity, bool times,
                                 bool users, const char **complaint)
{
    const char *const no_times = "needs the times of the jobs; give --time";
    const char *const fraction =
        "is not a whole number of impressions; round it, or write clicks in the column unit";
    const bool paced = is_paced(terms->pacing);
    const bool goal_in_jobs = goal_unit_of(terms, capacity) == IN_JOBS;
    const struct {
        bool found;
        size_t term;
        const char *complaint;
    } flaws[] = {
        {terms->flat == PER_DAY && !terms->share.set, TERM_BASIS, CPD_NEEDS_SHARE},
        {terms->flat == PER_DAY && !times, TERM_BASIS, no_times},
        {terms->share.set && capacity != UNLIMITED, TERM_SHARE, "needs an unlimited capacity"},
        {!times && terms->daily_cap.set, TERM_DAILY_CAP, no_times},
        {!times && terms->daily_budget.set, TERM_DAILY_BUDGET, no_times},
        {!times && terms->hours.length > 0, TERM_HOURS, no_times},
        {!times && has_cycles(terms->frequency), TERM_FREQUENCY, no_times},
        {!times && paced, TERM_PACING, no_times},
        {!users && terms->frequency.length > 0, TERM_FREQUENCY,
         "needs the users of the jobs; give --user"},
        {paced && !can_be_paced(terms, capacity), TERM_PACING,
         "needs a start, an end, and a capacity or a budget; add those, or set pacing to free"},
        {terms->penalty.value > 0 && !goal_in_jobs, TERM_PENALTY,
         "needs a goal of impressions; give a capacity in impressions, or drop the penalty"},
        {!terms->clicks && terms->daily_cap.value != floor(terms->daily_cap.value), TERM_DAILY_CAP,
         fraction},
        {goal_in_jobs && terms->delivered.value != floor(terms->delivered.value), TERM_DELIVERED,
         fraction},
    };

    for (size_t i = 0; i < COUNT(flaws); i++)
        if (flaws[i].found) {
            *complaint = flaws[i].complaint;
            return &term_table[flaws[i].term];
        }
    return NULL;
}

static void set_goal(struct contract *contract, const struct terms *terms, uint64_t capacity)
{
    contract->goal_unit = goal_unit_of(terms, capacity);
    contract->goal = goal_of(terms, capacity);
    contract->delivered = terms->delivered.value;
    contract->carried[IN_MONEY] = terms->spent.value;
    contract->carried[contract->goal_unit] = terms->spent.set ? contract->delivered : 0;
    contract->penalty = terms->penalty.value / 1000;
    contract->share = terms->share.value;
    contract->pays_by_day = terms->flat == PER_DAY;
    contract->pacing = terms->pacing;
    contract->has_pace = can_be_paced(terms, capacity);
    if (terms->pacing == PACING_DEFAULT)
        contract->pacing = contract->has_pace && !terms->share.set ? PACING_EVEN : PACING_FREE;
}

/* The limits of one machine while they are gathered. */
struct limits {
    struct limit *list;
    size_t count, room;
};

/* Adds the meter, with no limit, unless it is there. */
static struct limit *limit_on(struct limits *limits, struct meter meter)
{
    size_t at = 0;

    while (at < limits->count &&
           meter_key(limits->list[at].meter, 0, 0, 0) != meter_key(meter, 0, 0, 0))
        at++;
    if (at == limits->count) {
        limits->list = grow(limits->list, &limits->room, at + 1, sizeof *limits->list);
        limits->list[limits->count++] = (struct limit){meter, HUGE_VAL};
    }
    return &limits->list[at];
}

static void tighten(struct limits *limits, struct meter meter, double most)
{
    if (most == HUGE_VAL)
        return;
    struct limit *const limit = limit_on(limits, meter);
    limit->most = lesser(limit->most, greater(most, 0));
}

/* Keeps the meters that are there already, with no limit unless these terms have one. */
static void gather_limits(struct limits *limits, const struct terms *terms,
                          const struct contract *contract)
{
    struct frequency caps[MOST_FREQUENCIES];

    for (size_t i = 0; i < limits->count; i++)
        limits->list[i].most = HUGE_VAL;
    tighten(limits, (struct meter){.unit = contract->goal_unit},
            contract->goal - contract->delivered);
    tighten(limits, (struct meter){.unit = IN_MONEY},
            amount_or_infinity(terms->budget) - terms->spent.value);
    tighten(limits, (struct meter){terms->clicks ? IN_CLICKS : IN_JOBS, false, DAILY},
            amount_or_infinity(terms->daily_cap));
    tighten(limits, (struct meter){IN_MONEY, false, DAILY},
            amount_or_infinity(terms->daily_budget));
    for (size_t i = frequency_parse(terms->frequency, caps); i-- > 0;)
        tighten(limits, (struct meter){IN_JOBS, true, caps[i].cycle}, caps[i].most);
    if (contract->pays_by_day)
        limit_on(limits, JOBS_OF_DAY);
}

/* The first pass finds all meters, as a limit that an edit adds also counts the jobs before it. */
void contract_attach(struct terms *terms, uint64_t capacity, struct zone *zone, struct arena *arena)
{
    struct limits limits = {0};

    for (struct terms *own = terms; own; own = (struct terms *)own->earlier) {
        if (own->capacity.set)
            capacity = own->capacity.value == HUGE_VAL ? UNLIMITED : (uint64_t)own->capacity.value;
        own->contract = arena_take(arena, 1, sizeof *own->contract);
        set_goal(own->contract, own, capacity);
        own->contract->flight = flight_of(own, zone, arena);
        gather_limits(&limits, own, own->contract);
    }
    for (const struct terms *own = terms; own && limits.count > 0; own = own->earlier) {
        gather_limits(&limits, own, own->contract);
        own->contract->limit_count = limits.count;
        own->contract->limits = memcpy(arena_take(arena, limits.count, sizeof *limits.list),
                                       limits.list, limits.count * sizeof *limits.list);
    }
    free(limits.list);
}

/*
 * The ceiling rises with the minutes that are gone, or with the days if that is quicker. So a short
 * last day is not needed to reach the goal, and a short first day still has room for a burst.
 */
double contract_ceiling(const struct contract *contract, int64_t day)
{
    if (!contract_is_paced(contract))
        return HUGE_VAL;
    const struct flight *const flight = &contract->flight;
    const struct period gone = {INT64_MIN, day + 1};
    const double tenths = contract->pacing == PACING_EVEN ? EVEN_TENTHS : FRONTLOADED_TENTHS;
    const double whole = tenths * contract->goal;
    const double by_days = whole * flight_days(flight, gone, ALL_DAYS) / (10 * flight->day_count);

    if (!flight->has_short_days)
        return by_days - contract->delivered;
    const double by_minutes =
        whole * flight_minutes(flight, gone, ALL_DAYS) / (10 * flight->minute_count);
    return greater(by_days, by_minutes) - contract->delivered;
}
