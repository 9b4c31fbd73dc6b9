#include "online/plan/quotas.h"

#include "base/hash.h"
#include "billing/shares.h"
#include "online/pacing/allowance.h"
#include "online/pacing/line.h"
#include "online/pacing/rhythm.h"
#include "online/pacing/yield.h"

/* The counts of recent and of barred jobs shrink to this part each night, as lifetime caps fill. */
#define MEMORY 0.7

/* So many jobs are taken to have passed a cap or a share, so that the first misses mean little. */
#define FEW_JOBS 5.0

/*
 * To count those, a restart must quote each machine of a job, which would be most of its work. So
 * where the recent jobs are many, only a sample of them is counted. It gives a share to about 1%.
 */
enum { MANY_JOBS = 1 << 16, SAMPLED_JOBS = 1 << 14 };

struct quota {
    struct rhythm rhythm;
    double asked, barred; /* by a frequency cap or a page */

    /* The clock lags, so a day's first jobs come before its plan. They must still count for it. */
    bool past_midnight;
    double totals_at_midnight[UNITS];

    /* As of the last plan. */
    double open_share;
    double kept; /* of a sponsorship: the part of its share that its limits will let it have */
    struct yield yield;
    struct allowance allowance;
    struct line lines[UNITS];
};

static const struct contract *contract_of(const struct quotas *quotas, uint32_t rank)
{
    return quotas->market->machines[rank].terms->contract;
}

static void add_to_rhythms(struct quotas *quotas, struct offer job, double weight)
{
    const struct audience *const audience =
        job.audience->timeless ? job.audience->timeless : job.audience;
    const unsigned minute = minute_of_week(zone_clock(quotas->market->rules.zone, job.time));

    for (uint32_t i = 0; i < audience->working; i++)
        rhythm_add(&quotas->machines[audience->ranks[i]].rhythm, minute, weight);
}

/* The history's mean day counts as one earlier day. A shorter history shows no day's shape. */
void quotas_start(struct quotas *quotas, struct arena *arena, const struct market *market,
                  const struct past *history)
{
    *quotas =
        (struct quotas){market, arena_take(arena, market->working, sizeof(struct quota)),
                        .has_history = history->count > 0, .knows_week = history->period >= WEEK};
    for (size_t i = 0; history->period >= DAY && i < history->count; i++)
        add_to_rhythms(quotas, history->jobs[i].job,
                       history->jobs[i].weight * DAY / (history->end - history->first));
    for (uint32_t rank = 0; rank < market->working; rank++)
        rhythm_end_day(&quotas->machines[rank].rhythm);
}

static void take_totals_at_midnight(struct quota *quota, const struct delivery *delivery,
                                    uint32_t rank)
{
    for (enum unit unit = IN_JOBS; unit < UNITS && !quota->past_midnight; unit++)
        quota->totals_at_midnight[unit] = delivery_likely_total(delivery, rank, unit);
}

void quotas_watch(struct quotas *quotas, const struct delivery *delivery, struct offer job)
{
    const int64_t clock = zone_clock(quotas->market->rules.zone, job.time);
    const bool past_midnight = day_of(clock) > day_of(quotas->start);

    quotas->recent_jobs++;
    add_to_rhythms(quotas, job, 1);
    for (uint32_t i = 0; i < job.audience->working; i++) {
        struct quota *const quota = &quotas->machines[job.audience->ranks[i]];

        if (past_midnight)
            take_totals_at_midnight(quota, delivery, job.audience->ranks[i]);
        quota->past_midnight = past_midnight;
        rhythm_add_eligible(&quota->rhythm);
    }
}

uint64_t quotas_weigh(const struct quotas *quotas, struct offer job)
{
    if (quotas->recent_jobs < (double)MANY_JOBS)
        return 1;
    const uint64_t stride = (uint64_t)(quotas->recent_jobs / (double)SAMPLED_JOBS);
    return multiply_high(hash_index(job.number, 0), stride) == 0 ? stride : 0;
}

void quotas_count_barred(struct quotas *quotas, const struct quote *quotes, uint32_t count,
                         uint64_t weight)
{
    for (const struct quote *quote = quotes; quote < quotes + count; quote++) {
        struct quota *const quota = &quotas->machines[quote->rank];

        quota->asked += (double)(weight * (quote->state != QUOTE_FULL));
        quota->barred += (double)(weight * (quote->state == QUOTE_BARRED));
    }
}

/* The day after the one in which a time ends. */
static int64_t end_day(struct zone *zone, double end)
{
    return zone_day(zone, (int64_t)end - SECOND) + 1;
}

/* Leaves out weekdays on which it never gets a job. With no end, it ends at the horizon. */
static struct plan_days days_of(const struct quotas *quotas, uint32_t rank,
                                const struct clock *clock)
{
    const struct terms *const terms = quotas->market->machines[rank].terms;
    struct zone *const zone = quotas->market->rules.zone;
    const bool has_end = terms->contract->pacing != PACING_FREE ||
                         (double)terms_period(terms).end < clock->now + FAR_FUTURE;

    return (struct plan_days){quotas->start, end_day(zone, clock->end),
                              has_end ? INT64_MAX : end_day(zone, clock->far_end),
                              quotas->knows_week ? quotas->machines[rank].rhythm.weekdays
                                                 : ALL_DAYS};
}

/* A run that starts at noon has only half of its first day to deliver in. */
static void begin_day(struct quotas *quotas, const struct delivery *delivery, int64_t now)
{
    const bool is_first = !quotas->has_days;

    quotas->has_days = true;
    quotas->start = is_first ? now : time_floor(now, DAY);
    quotas->recent_jobs *= MEMORY;
    for (uint32_t rank = 0; rank < quotas->market->working; rank++) {
        struct quota *const quota = &quotas->machines[rank];

        if (!is_first)
            rhythm_end_day(&quota->rhythm);
        rhythm_begin_day(&quota->rhythm, &contract_of(quotas, rank)->flight, quotas->start);
        quota->asked *= MEMORY;
        quota->barred *= MEMORY;
        take_totals_at_midnight(quota, delivery, rank);
        quota->past_midnight = false;
        for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
            quota->lines[unit] = (struct line){unit, .morning = quota->totals_at_midnight[unit]};
    }
}

/*
 * With no history, the forecast of one day is too unsure to fill an unpaced machine by. So on its
 * last day all that is left of its goal becomes today's, and gets a line.
 */
static void take_day(struct quotas *quotas, const struct delivery *delivery, uint32_t rank,
                     const struct clock *clock)
{
    struct quota *const quota = &quotas->machines[rank];
    const struct contract *const contract = contract_of(quotas, rank);
    const int64_t now = zone_clock(quotas->market->rules.zone, (int64_t)clock->now);
    const double share = rhythm_share(&quota->rhythm, &contract->flight, now);
    struct received received = received_of(delivery, rank, day_of(now));

    received.morning = quota->lines[contract->goal_unit].morning;
    quota->allowance = allowance_of(contract, &received, days_of(quotas, rank, clock));
    if (!quotas->has_history && contract->flight.days.end == day_of(now) + 1)
        allowance_end_today(&quota->allowance);
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        quota->lines[unit].expires = quota->allowance.expires[unit];
        quota->lines[unit].total = received.total[unit];
        quota->lines[unit].share = share;
    }
}

static double kept_of_share(const struct quota *quota, struct sponsor sponsor)
{
    if (quota->allowance.supplies[WHOLE_RUN][IN_MONEY] <= 0)
        return 0;
    return lesser((sponsor.got + FEW_JOBS) / (sponsor.due + FEW_JOBS), 1);
}

void quotas_take(struct quotas *quotas, const struct delivery *delivery, const struct clock *clock)
{
    const struct response all = response_of_all(delivery);

    if (clock->horizon.by_time) {
        const int64_t now = zone_clock(quotas->market->rules.zone, (int64_t)clock->now);

        if (!quotas->has_days || day_of(now) != day_of(quotas->start))
            begin_day(quotas, delivery, now);
        quotas->knows_week |= clock->now - clock->start >= WEEK;
    }
    for (uint32_t rank = 0; rank < quotas->market->working; rank++) {
        struct quota *const quota = &quotas->machines[rank];

        quota->open_share = 1 - quota->barred / (quota->asked + FEW_JOBS);
        quota->yield = yield_of(delivery, rank, all);
        if (quotas->has_days) {
            take_day(quotas, delivery, rank, clock);
        } else {
            const struct received received = received_of(delivery, rank, 0);
            quota->allowance = allowance_in_all(contract_of(quotas, rank), &received);
        }
        if (delivery->sponsors)
            quota->kept = kept_of_share(quota, delivery->sponsors[rank]);
    }
}

void quotas_add_resources(struct quotas *quotas, struct problem *problem)
{
    for (uint32_t rank = 0; rank < quotas->market->working; rank++)
        allowance_add_resources(&quotas->machines[rank].allowance, problem, 1);
}

static enum span span_of(const struct quotas *quotas, int64_t clock)
{
    return !quotas->has_days || day_of(clock) == day_of(quotas->start) ? TODAY : LATER;
}

struct quote quotas_expect(const struct quotas *quotas, struct quote quote)
{
    return yield_quote(quotas->machines[quote.rank].yield, quotas->market, quote);
}

/* A job of a forecast without times has the time LATEST. */
static int64_t clock_of(const struct quotas *quotas, struct offer job)
{
    return zone_clock(quotas->market->rules.zone, job.time != LATEST ? job.time : 0);
}

double quotas_unsponsored(const struct quotas *quotas, struct offer job)
{
    double sum = 0, taken = 0;

    for (uint32_t i = 0; i < job.audience->working; i++) {
        const struct terms *const terms = quotas->market->machines[job.audience->ranks[i]].terms;
        const double kept = quotas->machines[job.audience->ranks[i]].kept;

        if (terms->share.set && kept > 0 && terms_run_at(terms, job.time, clock_of(quotas, job))) {
            sum += terms->share.value;
            taken += terms->share.value * kept;
        }
    }
    return greater(1 - taken * shares_cut(sum), 0);
}

/* One random draw serves all of a job's machines, as a frequent user is barred on many at once. */
void quotas_add_options(const struct quotas *quotas, struct problem *problem, struct offer job,
                        uint32_t index)
{
    const uint32_t rank = job.audience->ranks[index];
    const struct terms *const terms = quotas->market->machines[rank].terms;
    const struct quota *const quota = &quotas->machines[rank];
    const int64_t clock = clock_of(quotas, job);

    if (terms->share.set || !terms_run_at(terms, job.time, clock) ||
        (quota->open_share < 1 &&
         hash_fraction(hash_index(job.number, (uint64_t)job.time)) > quota->open_share))
        return;
    const struct quote quote = quotas_expect(quotas, quote_of(quotas->market, job, index, terms));
    allowance_add_options(&quota->allowance, problem, &quote, span_of(quotas, clock));
}

/*
 * A machine's amount for the day is all of today's supply, even if the plan expects too few jobs
 * for that. An asap machine has no line. Nor has any, if no job is foreseen to spread them over.
 */
void quotas_follow(struct quotas *quotas, const struct problem *problem,
                   const struct demand *demands)
{
    quotas->demands = demands;
    for (uint32_t rank = 0; rank < quotas->market->working; rank++) {
        struct quota *const quota = &quotas->machines[rank];
        const bool has_lines =
            problem->job_count > 0 && contract_of(quotas, rank)->pacing != PACING_ASAP;

        for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
            struct line *const line = &quota->lines[unit];
            const double rest = allowance_for_today(&quota->allowance, demands, unit);
            line->amount = has_lines ? line->total - line->morning + rest : HUGE_VAL;
        }
    }
}

/* The correction is that of the line on which the machine is furthest ahead, or least behind. */
static double correction_for(const struct quota *quota, const struct delivery *delivery,
                             const struct quote *quote, int64_t clock)
{
    double correction = -HUGE_VAL;

    for (const struct line *line = quota->lines; line < quota->lines + UNITS; line++)
        if (line->amount < HUGE_VAL) {
            const double share = rhythm_share(&quota->rhythm, &quote->contract->flight, clock);
            correction = greater(correction, line_correction(line, delivery, quote, share));
        }
    return correction > -HUGE_VAL ? correction : 0;
}

/*
 * A job of another day than the plan's, as just after midnight, has the later prices. If the plan
 * has nothing for the machine on later days, only its hard limits hold such a job back.
 */
double quotas_cost(const struct quotas *quotas, const struct delivery *delivery,
                   const struct quote *quote, int64_t clock)
{
    const struct quota *const quota = &quotas->machines[quote->rank];
    const enum span span = span_of(quotas, clock);
    const struct cost cost = allowance_cost(&quota->allowance, quotas->demands, quote, span);

    if (span == LATER)
        return cost.whole_run + (cost.span < HUGE_VAL ? cost.span : 0);
    return cost.whole_run + greater(cost.span + correction_for(quota, delivery, quote, clock), 0);
}
