#include "online/pacing/allowance.h"

/* An even machine aims this part of its goal ahead, lest a poor last day leave it short. */
#define LEAD 0.02

/* Real clicks come by chance, so it also aims ahead by so many standard errors of a day's. */
#define CLICKS_LEAD 1.0

/* To get there, or to catch up, its quota may be up to this many times an even share. */
#define EVEN_HASTE 1.2

/* A frontloaded machine's quota is this many times an even share, just under its ceiling. */
#define FRONTLOADED_HASTE 1.35

/*
 * A job that uses a transfer counts as worth this part less, so small gains leave a pace alone.
 * Running ahead costs more, as it is meant for a machine that would otherwise end short.
 */
#define COST_OF_RUNNING_AHEAD 0.5
#define COST_OF_WAITING 0.1

/*
 * Waiting must not make a machine uneven. It leaves at most MOST_WAITING of today's even share,
 * adds at most MOST_CATCHING_UP to its later days, and falls at most MOST_LAG of its goal behind.
 */
#define MOST_WAITING 0.25
#define MOST_CATCHING_UP 0.05
#define MOST_LAG 0.05

/* In place of a resource: there is no such limit, or nothing is left of it. */
#define NO_LIMIT UINT32_MAX
#define USED_UP (UINT32_MAX - 1)

static double real_click(const struct delivery *delivery, uint32_t rank)
{
    const struct machine *const machine = &delivery->market->machines[rank];
    const enum unit unit = machine->terms->contract->goal_unit;

    if (!delivery_counts_clicks(delivery, rank, unit))
        return 0;
    return unit == IN_CLICKS ? 1 : machine->speed;
}

struct received received_of(const struct delivery *delivery, uint32_t rank, int64_t day)
{
    const struct contract *const contract = delivery->market->machines[rank].terms->contract;
    struct received received = {.morning =
                                    delivery_likely_total(delivery, rank, contract->goal_unit),
                                .click = real_click(delivery, rank)};

    for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
        received.total[unit] = delivery_likely_total(delivery, rank, unit);
    for (size_t i = 0; i < contract->limit_count; i++) {
        const struct meter meter = contract->limits[i].meter;
        if (!meter.per_user && !meter_is_total(meter))
            received.today[meter.unit] = delivery_likely(delivery, rank, meter, day * DAY);
    }
    return received;
}

/* The minutes in which a machine may run: today, on the plan's later days, and beyond those. */
struct minutes {
    double today, later, beyond;
};

static struct minutes minutes_of(const struct flight *flight, struct plan_days days)
{
    const int64_t tomorrow = day_of(days.start) + 1;
    const int64_t plan_end = days.plan_end > tomorrow ? days.plan_end : tomorrow;

    return (struct minutes){
        flight_minutes_from(flight, days.start),
        flight_minutes(flight, (struct period){tomorrow, plan_end}, days.weekdays),
        flight_minutes(flight, (struct period){plan_end, days.end}, days.weekdays)};
}

static double all_of(struct minutes minutes)
{
    return greater(minutes.today + minutes.later + minutes.beyond, 1);
}

static struct allowance without_limits(const struct contract *contract)
{
    struct allowance allowance = {contract, .expires = {true, true, true}};

    for (enum span span = TODAY; span < SPANS; span++)
        for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
            allowance.supplies[span][unit] = HUGE_VAL;
    return allowance;
}

/* A transfer must not get round the limit, so it keeps only what fits beside the supply. */
void allowance_lower(struct allowance *allowance, enum span span, enum unit unit, double most)
{
    double *const supply = &allowance->supplies[span][unit];

    if (most == HUGE_VAL)
        return;
    most = greater(most, 0);
    if (span == TODAY && most < *supply)
        allowance->expires[unit] = true;
    *supply = lesser(*supply, most);
    if (span != WHOLE_RUN && unit == allowance->contract->goal_unit)
        allowance->transfers[span] = lesser(allowance->transfers[span], most - *supply);
}

void allowance_end_today(struct allowance *allowance)
{
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        allowance_lower(allowance, TODAY, unit, allowance->supplies[WHOLE_RUN][unit]);
        allowance->supplies[WHOLE_RUN][unit] = HUGE_VAL;
    }
}

/* The job that reaches a ceiling may pass it. */
static double ceiling_of(const struct contract *contract, int64_t day)
{
    const double ceiling = contract_ceiling(contract, day);

    return contract->goal_unit == IN_JOBS ? ceil(ceiling) : ceiling;
}

/* A paced machine's day, in the unit of its goal. */
struct paced_day {
    double left;    /* in the morning */
    double even;    /* today's share of that */
    double to_pace; /* what it needs today to be just on pace at midnight */
};

static struct paced_day paced_day_of(const struct contract *contract, double left,
                                     struct minutes minutes, int64_t day)
{
    const struct flight *const flight = &contract->flight;
    const double to_come = flight_minutes(flight, (struct period){day + 1, INT64_MAX}, ALL_DAYS);

    return (struct paced_day){left, left * minutes.today / all_of(minutes),
                              left - contract->goal * to_come / flight->minute_count};
}

static double quota_of(const struct contract *contract, struct paced_day day, double click)
{
    const double lead = LEAD * contract->goal + CLICKS_LEAD * sqrt(click * day.even);

    if (contract->pacing == PACING_FRONTLOADED)
        return FRONTLOADED_HASTE * day.even;
    return lesser(greater(day.to_pace + lead, day.even), EVEN_HASTE * day.even);
}

/* What the machine keeps of its day if it waits. */
static double least_of(const struct contract *contract, struct paced_day day)
{
    const double waiting =
        lesser(MOST_WAITING * day.even, MOST_CATCHING_UP * (day.left - day.even));

    return greater(day.even - waiting, lesser(day.to_pace - MOST_LAG * contract->goal, day.even));
}

/* The part of what is left after today that falls to the plan's later days. */
static double share_of_later_days(const struct contract *contract, struct minutes minutes)
{
    const double haste = contract->pacing == PACING_FRONTLOADED ? FRONTLOADED_HASTE : 1;

    return lesser(haste * minutes.later / greater(minutes.later + minutes.beyond, 1), 1);
}

static void split_paced_goal(struct allowance *allowance, const struct received *received,
                             struct minutes minutes, int64_t day)
{
    const struct contract *const contract = allowance->contract;
    const enum unit unit = contract->goal_unit;
    const double had = received->total[unit], had_today = had - received->morning;
    const double left = greater(contract->goal - contract->delivered - had, 0);
    const struct paced_day paced = paced_day_of(contract, left + had_today, minutes, day);
    const double quota = quota_of(contract, paced, received->click);
    const double allowed = lesser(greater(ceiling_of(contract, day) - had, 0), left);
    const double today = lesser(greater(quota - had_today, 0), allowed);
    const double later = (left - today) * share_of_later_days(contract, minutes);
    const double least = greater(least_of(contract, paced) - had_today, 0);

    allowance->supplies[TODAY][unit] = today;
    allowance->supplies[LATER][unit] = later;
    allowance->transfers[TODAY] = minutes.today > 0 ? lesser(allowed - today, later) : 0;
    allowance->transfers[LATER] = minutes.later > 0 ? greater(today - least, 0) : 0;
    allowance->expires[unit] = quota >= paced.left;
}

/* What is left of an unpaced total, less what is due to the days beyond the plan. */
static double share_of_plan(const struct flight *flight, double most, double left,
                            struct minutes minutes)
{
    return left - minutes.beyond * greater(left / all_of(minutes), most / flight->minute_count);
}

struct allowance allowance_of(const struct contract *contract, const struct received *received,
                              struct plan_days days)
{
    const struct flight *const flight = &contract->flight;
    const struct minutes minutes = minutes_of(flight, days);
    const int64_t day = day_of(days.start);
    struct allowance allowance = without_limits(contract);

    if (contract_is_paced(contract))
        split_paced_goal(&allowance, received, minutes, day);
    for (size_t i = 0; i < contract->limit_count; i++) {
        const struct meter meter = contract->limits[i].meter;
        const enum unit unit = meter.unit;
        const double most = contract->limits[i].most, left = most - received->total[unit];

        if (meter.per_user || most == HUGE_VAL)
            continue;
        if (!meter_is_total(meter)) {
            const struct period later = {day + 1, days.plan_end};
            allowance_lower(&allowance, TODAY, unit, most - received->today[unit]);
            allowance_lower(&allowance, LATER, unit,
                            most * flight_days(flight, later, days.weekdays));
        } else if (contract->pacing == PACING_ASAP) {
            allowance_lower(&allowance, TODAY, unit, left);
            allowance_lower(&allowance, LATER, unit, left);
        } else if (contract->pacing == PACING_FREE || unit != contract->goal_unit) {
            allowance_lower(&allowance, WHOLE_RUN, unit,
                            share_of_plan(flight, most, left, minutes));
        }
    }
    return allowance;
}

struct allowance allowance_in_all(const struct contract *contract, const struct received *received)
{
    struct allowance allowance = without_limits(contract);

    for (size_t i = 0; i < contract->limit_count; i++) {
        const struct limit limit = contract->limits[i];
        if (meter_is_total(limit.meter))
            allowance_lower(&allowance, WHOLE_RUN, limit.meter.unit,
                            limit.most - received->total[limit.meter.unit]);
    }
    return allowance;
}

static uint32_t resource_for(struct problem *problem, double supply)
{
    if (supply == HUGE_VAL)
        return NO_LIMIT;
    return supply > 0 ? problem_add_resource(problem, (struct supply){.free = supply}) : USED_UP;
}

void allowance_add_resources(struct allowance *allowance, struct problem *problem, double scale)
{
    for (enum span span = TODAY; span < SPANS; span++)
        for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
            allowance->resources[span][unit] =
                resource_for(problem, scale * allowance->supplies[span][unit]);
    for (enum span span = TODAY; span <= LATER; span++)
        allowance->transfer_resources[span] =
            resource_for(problem, scale * allowance->transfers[span]);
}

static enum span other_span(enum span span)
{
    return span == TODAY ? LATER : TODAY;
}

static double transfer_cost(enum span span)
{
    return span == TODAY ? COST_OF_RUNNING_AHEAD : COST_OF_WAITING;
}

/* The resources that a quote uses, and whether one of them is used up. */
struct uses {
    struct problem_use list[2 * UNITS + 1];
    size_t count;
    bool used_up;
};

static inline void add_use(struct uses *uses, uint32_t resource, double amount)
{
    uses->used_up |= resource == USED_UP;
    if (resource < USED_UP)
        uses->list[uses->count++] = (struct problem_use){amount, resource};
}

/* For a job of the span `own`, which counts against the goal of the span `charged`. */
static void add_option(const struct allowance *allowance, struct problem *problem,
                       const struct quote *quote, enum span own, enum span charged)
{
    const enum unit goal = allowance->contract->goal_unit;
    const double worth = own == charged ? quote->gain : (1 - transfer_cost(own)) * quote->gain;
    struct uses uses;

    uses.count = uses.used_up = 0;
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        add_use(&uses, allowance->resources[WHOLE_RUN][unit], quote->uses[unit]);
        add_use(&uses, allowance->resources[unit == goal ? charged : own][unit], quote->uses[unit]);
    }
    if (own != charged)
        add_use(&uses, allowance->transfer_resources[own], quote->uses[goal]);
    if (!uses.used_up && worth > problem->jobs[problem->job_count - 1].reserve)
        problem_add_option(problem, worth, uses.list, uses.count);
}

void allowance_add_options(const struct allowance *allowance, struct problem *problem,
                           const struct quote *quote, enum span span)
{
    add_option(allowance, problem, quote, span, span);
    if (allowance->transfers[span] > 0)
        add_option(allowance, problem, quote, span, other_span(span));
}

static struct demand demand_for(const struct demand *demands, uint32_t resource)
{
    return resource < USED_UP ? demands[resource] : (struct demand){0};
}

/* Soft demand may pass a supply. */
static double transferred(const struct allowance *allowance, const struct demand *demands,
                          enum span span)
{
    return lesser(demand_for(demands, allowance->transfer_resources[span]).amount,
                  allowance->transfers[span]);
}

double allowance_for_today(const struct allowance *allowance, const struct demand *demands,
                           enum unit unit)
{
    const double supply = allowance->supplies[TODAY][unit];

    if (unit != allowance->contract->goal_unit)
        return supply;
    const double ahead = transferred(allowance, demands, TODAY);
    return greater(supply + ahead - transferred(allowance, demands, LATER), 0);
}

struct demand allowance_today(const struct allowance *allowance, const struct demand *demands,
                              enum unit unit)
{
    struct demand today = demand_for(demands, allowance->resources[TODAY][unit]);

    if (unit == allowance->contract->goal_unit) {
        const struct demand ahead = demand_for(demands, allowance->transfer_resources[TODAY]);
        const struct demand waiting = demand_for(demands, allowance->transfer_resources[LATER]);

        today.amount = greater(today.amount + ahead.amount - waiting.amount, 0);
        today.jobs = greater(today.jobs + ahead.jobs - waiting.jobs, 0);
    }
    return today;
}

/* The price of this amount of a resource. */
static inline double price_of(const struct demand *demands, uint32_t resource, double amount)
{
    return resource == NO_LIMIT  ? 0
           : resource == USED_UP ? HUGE_VAL
                                 : demands[resource].price * amount;
}

/* The goal counts in turn or by a transfer, whichever is cheaper. */
struct cost allowance_cost(const struct allowance *allowance, const struct demand *demands,
                           const struct quote *quote, enum span span)
{
    const enum unit goal = allowance->contract->goal_unit;
    struct cost cost = {0};

    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        const double use = quote->uses[unit];
        double price = price_of(demands, allowance->resources[span][unit], use);

        if (unit == goal)
            price = lesser(
                price, transfer_cost(span) * quote->gain +
                           price_of(demands, allowance->transfer_resources[span], use) +
                           price_of(demands, allowance->resources[other_span(span)][unit], use));
        cost.span += price;
        cost.whole_run += price_of(demands, allowance->resources[WHOLE_RUN][unit], use);
    }
    return cost;
}
