#include "online/plan/quotas.h"

#include "base/hash.h"

#include <math.h>

/* An even machine aims this part of its goal ahead, lest a poor last day leave it short. */
#define LEAD 0.02

/* To get there, or to catch up, its quota may be up to this many times an even share. */
#define EVEN_HASTE 1.2

/* A frontloaded machine's quota is this many times an even share, just under its ceiling. */
#define FRONTLOADED_HASTE 1.35

/* No later day can make up a shortfall on the last, so its supply is priced as this much larger. */
#define LAST_DAY_HASTE 1.25

/* Users use up their caps as the day goes on, so barred jobs are counted per three hours. */
enum { DAY_PARTS = 8 };

/* The counts shrink to this part each night, so that they follow lifetime caps as they fill. */
#define MEMORY 0.7

/* Each part of the day gets this many extra jobs, barred at the rate of the whole day. */
#define FEW_JOBS 5.0

/* In place of a resource: there is no such limit, or nothing is left of it. */
#define NO_LIMIT UINT32_MAX
#define USED_UP (UINT32_MAX - 1)

enum span { WHOLE_RUN, TODAY, LATER, SPANS };

struct quota {
    unsigned weekdays; /* a bit for each on which it has had a job that it could accept */
    double asked[DAY_PARTS], barred[DAY_PARTS];

    /* As of the last plan. */
    double open_share[DAY_PARTS];
    double morning, stop; /* how much of its goal it had at midnight, and may have by the next */
    uint32_t resources[SPANS][UNITS];
};

static size_t part_of_day(int64_t clock)
{
    return (size_t)((clock - time_floor(clock, DAY)) / (DAY / DAY_PARTS));
}

static void note_weekday(struct quotas *quotas, const struct audience *audience, int64_t clock)
{
    const unsigned weekday = 1U << weekday_of(day_of(clock));

    for (uint32_t i = 0; i < audience->working; i++)
        quotas->machines[audience->ranks[i]].weekdays |= weekday;
}

void quotas_start(struct quotas *quotas, struct arena *arena, const struct market *market,
                  const struct past *history)
{
    *quotas = (struct quotas){
        market, arena_take(arena, market->working, sizeof(struct quota)), history->period >= WEEK,
        .day = INT64_MIN,
        .supplies = arena_take(arena, market->working, SPANS * UNITS * sizeof(double))};
    for (size_t i = 0; i < history->count; i++)
        note_weekday(quotas, history->jobs[i].job.audience,
                     zone_clock(market->rules.zone, history->jobs[i].job.time));
}

void quotas_watch(struct quotas *quotas, struct offer job, const struct quote *quotes)
{
    const int64_t clock = zone_clock(quotas->market->rules.zone, job.time);
    const size_t part = part_of_day(clock);

    note_weekday(quotas, job.audience->timeless ? job.audience->timeless : job.audience, clock);
    for (const struct quote *quote = quotes; quote < quotes + job.audience->working; quote++) {
        quotas->machines[quote->rank].asked[part] += quote->state != QUOTE_FULL;
        quotas->machines[quote->rank].barred[part] += quote->state == QUOTE_BARRED;
    }
}

static void take_open_shares(struct quota *quota, bool new_day)
{
    double asked = FEW_JOBS, barred = 0;

    for (size_t part = 0; part < DAY_PARTS; part++) {
        quota->asked[part] *= new_day ? MEMORY : 1;
        quota->barred[part] *= new_day ? MEMORY : 1;
        asked += quota->asked[part];
        barred += quota->barred[part];
    }
    for (size_t part = 0; part < DAY_PARTS; part++)
        quota->open_share[part] =
            1 - (quota->barred[part] + FEW_JOBS * barred / asked) / (quota->asked[part] + FEW_JOBS);
}

/* A machine's days: today (0 or 1), the later ones in the plan, and all from today on. */
struct days {
    double today, later, all;
};

/* Leaves out weekdays on which it never gets a job. With no end, it ends at the horizon. */
static struct days days_of(const struct quotas *quotas, uint32_t rank, const struct clock *clock)
{
    const struct terms *const terms = quotas->market->machines[rank].terms;
    struct zone *const zone = quotas->market->rules.zone;
    const int64_t day = quotas->day;

    if (!clock->horizon.by_time)
        return (struct days){1, 0, 1};
    const unsigned weekdays =
        quotas->knows_week ? quotas->machines[rank].weekdays | 1U << weekday_of(day) : ALL_DAYS;
    const bool has_end = terms->contract->pacing != PACING_FREE ||
                         (double)terms_period(terms).end < clock->now + FAR_FUTURE;
    const int64_t plan_end = day_of(zone_clock(zone, (int64_t)clock->end - SECOND)) + 1;
    const int64_t end =
        has_end ? INT64_MAX : day_of(zone_clock(zone, (int64_t)clock->far_end - SECOND)) + 1;

    return (struct days){
        flight_days(&terms->contract->flight, (struct period){day, day + 1}, weekdays),
        flight_days(&terms->contract->flight, (struct period){day + 1, plan_end}, weekdays),
        greater(flight_days(&terms->contract->flight, (struct period){day, end}, weekdays), 1)};
}

static void lower(double *supply, double most)
{
    *supply = lesser(*supply, most);
}

/* The quota of a whole day, for a machine that lacked so much of its goal in the morning. */
static double daily_quota(const struct contract *contract, struct days days, int64_t day,
                          double left)
{
    const double even = left / days.all;
    const double later_days =
        flight_days(&contract->flight, (struct period){day + 1, INT64_MAX}, ALL_DAYS);
    const double to_lead = left - contract->goal * (later_days / contract->flight.day_count - LEAD);

    if (contract->pacing == PACING_FRONTLOADED)
        return FRONTLOADED_HASTE * even;
    return lesser(greater(to_lead, even), EVEN_HASTE * even);
}

/* Splits what is left of a paced goal between today and later. */
static void pace(const struct quota *quota, const struct contract *contract, struct days days,
                 int64_t day, double had, double supplies[SPANS][UNITS])
{
    const double left = contract->goal - contract->delivered - had,
                 had_today = had - quota->morning;
    const double each_day = daily_quota(contract, days, day, left + had_today);
    const double allowed = lesser(left, contract_ceiling(contract, day) - had);
    const double today = days.today * greater(lesser(each_day - had_today, allowed), 0);

    lower(&supplies[TODAY][contract->goal_unit], today);
    lower(&supplies[LATER][contract->goal_unit], lesser(left - today, each_day * days.later));
}

/* An unpaced total, less what is due to the days beyond the plan. */
static double share_of(const struct contract *contract, struct limit limit, double had,
                       struct days days)
{
    const double beyond = days.all - days.today - days.later, left = limit.most - had;

    return left - beyond * greater(left / days.all, limit.most / contract->flight.day_count);
}

static void find_supplies(const struct quotas *quotas, const struct delivery *delivery,
                          uint32_t rank, struct days days, double supplies[SPANS][UNITS])
{
    const struct contract *const contract = quotas->market->machines[rank].terms->contract;

    for (const struct limit *limit = contract->limits;
         limit < contract->limits + contract->limit_count; limit++) {
        const enum unit unit = limit->meter.unit;
        if (limit->meter.per_user || limit->most == HUGE_VAL)
            continue;
        const double had =
            delivery_reading(delivery, rank, limit->meter, quotas->day * DAY, NO_USER);

        if (!meter_is_total(limit->meter)) {
            lower(&supplies[TODAY][unit], limit->most - had);
            lower(&supplies[LATER][unit], limit->most * days.later);
        } else if (contract->pacing == PACING_ASAP) {
            lower(&supplies[TODAY][unit], limit->most - had);
            lower(&supplies[LATER][unit], limit->most - had);
        } else if (contract->pacing == PACING_FREE || unit != contract->goal_unit) {
            lower(&supplies[WHOLE_RUN][unit], share_of(contract, *limit, had, days));
        } else {
            pace(&quotas->machines[rank], contract, days, quotas->day, had, supplies);
        }
    }
}

void quotas_take(struct quotas *quotas, const struct delivery *delivery, const struct clock *clock)
{
    const int64_t day = day_of(
        zone_clock(quotas->market->rules.zone, clock->horizon.by_time ? (int64_t)clock->now : 0));
    const bool new_day = day != quotas->day;

    quotas->day = day;
    quotas->knows_week |= clock->now - clock->start >= WEEK;
    quotas->resource_count = 0;
    for (uint32_t rank = 0; rank < quotas->market->working; rank++) {
        struct quota *const quota = &quotas->machines[rank];
        double supplies[SPANS][UNITS] = {{HUGE_VAL, HUGE_VAL, HUGE_VAL},
                                         {HUGE_VAL, HUGE_VAL, HUGE_VAL},
                                         {HUGE_VAL, HUGE_VAL, HUGE_VAL}};
        const enum unit goal = quotas->market->machines[rank].terms->contract->goal_unit;
        const double had = delivery_total(delivery, rank, goal);

        if (new_day)
            quota->morning = had;
        take_open_shares(quota, new_day);
        const struct days days = days_of(quotas, rank, clock);
        const double haste = clock->horizon.by_time && days.all == days.today ? LAST_DAY_HASTE : 1;
        find_supplies(quotas, delivery, rank, days, supplies);
        quota->stop = had + lesser(supplies[WHOLE_RUN][goal], supplies[TODAY][goal]);
        for (size_t span = 0; span < SPANS; span++)
            for (size_t unit = 0; unit < UNITS; unit++) {
                const double supply = supplies[span][unit];
                quota->resources[span][unit] = supply == HUGE_VAL ? NO_LIMIT
                                               : supply <= 0      ? USED_UP
                                                                  : quotas->resource_count;
                if (quota->resources[span][unit] < USED_UP)
                    quotas->supplies[quotas->resource_count++] = supply * haste;
            }
    }
}

/* The resources that a quote uses, and whether one of them is used up. */
struct uses {
    struct problem_use list[2 * UNITS];
    size_t count;
    bool used_up;
};

static struct uses uses_of(const struct quota *quota, const struct quote *quote, enum span span)
{
    struct uses uses;

    uses.count = uses.used_up = 0;
    for (size_t i = 0; i < COUNT(uses.list); i++) {
        const uint32_t resource = quota->resources[i < UNITS ? WHOLE_RUN : span][i % UNITS];
        uses.used_up |= resource == USED_UP;
        if (resource < USED_UP)
            uses.list[uses.count++] = (struct problem_use){quote->uses[i % UNITS], resource};
    }
    return uses;
}

/* One random draw serves all of a job's machines, as a frequent user is barred on many at once. */
void quotas_add_option(const struct quotas *quotas, struct problem *problem, struct offer job,
                       uint32_t index)
{
    const uint32_t rank = job.audience->ranks[index];
    const struct terms *const terms = quotas->market->machines[rank].terms;
    const struct quota *const quota = &quotas->machines[rank];
    const bool timed = job.time != LATEST;
    const int64_t clock = zone_clock(quotas->market->rules.zone, timed ? job.time : 0);

    if (!period_has(terms_period(terms), job.time) ||
        !flight_is_open(&terms->contract->flight, clock) ||
        hash_fraction(hash_index(job.number, (uint64_t)job.time)) >
            quota->open_share[part_of_day(clock)])
        return;
    const struct quote quote = quote_of(quotas->market, job, index, terms);
    const struct uses uses = uses_of(quota, &quote, day_of(clock) == quotas->day ? TODAY : LATER);
    if (!uses.used_up && quote.gain > job.reserve)
        problem_add_option(problem, quote.gain, uses.list, uses.count);
}

/* A job of another day than the plan's, as just after midnight, has the later prices. */
struct verdict quotas_judge(const struct quotas *quotas, const struct delivery *delivery,
                            const struct quote *quote, int64_t day, const double *prices,
                            const bool *can_wait)
{
    const struct quota *const quota = &quotas->machines[quote->rank];
    const struct uses uses = uses_of(quota, quote, day == quotas->day ? TODAY : LATER);
    const enum unit unit = quote->contract->goal_unit;
    struct verdict verdict = {0, quota->resources[LATER][unit] < USED_UP};

    if (day == quotas->day &&
        (uses.used_up || delivery_total(delivery, quote->rank, unit) >= quota->stop))
        return (struct verdict){HUGE_VAL, true};
    for (size_t i = 0; i < uses.count; i++) {
        verdict.cost += prices[uses.list[i].resource] * uses.list[i].amount;
        verdict.can_wait |= can_wait[uses.list[i].resource];
    }
    if (quote->contract->pacing == PACING_ASAP)
        verdict.can_wait = false;
    return verdict;
}
