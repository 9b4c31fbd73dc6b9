#include "forecast/expected.h"

#include "base/progress.h"
#include "online/pacing/allowance.h"
#include "online/plan/thin.h"
#include "prices/pruned.h"
#include "prices/solver.h"

#include <stdlib.h>

/*
 * Small problems are cheap to solve almost exactly, so the tolerance rises with the cube of the
 * options of all days, up to MANY_OPTIONS. Above MOST_TOLERANCE, full machines would seem short.
 */
#define MANY_OPTIONS 10000.0
#define MOST_TOLERANCE 0.003
#define LEAST_TOLERANCE 1e-6

/*
 * Later days make up most of a day's plan, so its tolerance is lower still, up to this many. That
 * is costly, so all markets share the number.
 */
#define MANY_OPTIONS_BY_DAY 300000.0

/* From so many options for each job, it saves time to leave out those that trail far behind. */
enum { OPTIONS_TO_PRUNE = 8 };

/* A supply with a price is used up in the best plan. Its soft demand may still lack this part. */
#define SOFT_ERROR 0.02

/* A day's plan needs few examples of its later days. All plans together get about so many. */
#define LATER_EXAMPLES 8000.0
#define FEWEST_LATER_EXAMPLES 100.0

/*
 * The solver would cut down a job that is larger than a whole supply, but a quota of half a job is
 * one job every second day. So all supplies and weights are multiplied by this power of two.
 */
#define SCALE 1024.0

/* One machine, as the days go by. */
struct course {
    struct received received;
    struct allowance allowance;
    unsigned weekdays;
};

/* The days that one plan decides, and the end of those that it looks at. They count from 0. */
struct stage {
    size_t first, end, view_end;
};

struct walk {
    const struct situation *situation;
    const struct prospect *prospects;
    struct course *courses;
    size_t stage_count;
};

/* Leaves out each weekday that is within the machine's flight but never brings it a job. */
static unsigned weekdays_of(const struct prospect *prospect, const struct traffic *traffic)
{
    unsigned idle = 0, busy = 0;

    for (size_t i = 0; i < traffic_days(traffic); i++) {
        const int64_t day = traffic->days.start + (int64_t)i;
        if (prospect->days[i].eligible > 0)
            busy |= 1U << weekday_of(day);
        else if (i > 0 && flight_minutes_from(&prospect->contract->flight, day * DAY) > 0)
            idle |= 1U << weekday_of(day);
    }
    return (ALL_DAYS & ~idle) | busy;
}

/* An unpaced machine may have all of its goal within the forecast. */
static struct plan_days days_of(const struct walk *walk, uint32_t rank, struct stage stage)
{
    const struct traffic *const traffic = walk->situation->traffic;

    return (struct plan_days){
        stage.first == 0 ? traffic->start : (traffic->days.start + (int64_t)stage.first) * DAY,
        traffic->days.start + (int64_t)stage.view_end,
        walk->prospects[rank].paced ? INT64_MAX : traffic->days.end, walk->courses[rank].weekdays};
}

/* The sums of a prospect's eligible jobs on some days, and of those that its limits allow. */
struct jobs_on_days {
    double eligible, most;
};

static struct jobs_on_days jobs_on(const struct prospect *prospect, size_t first, size_t end)
{
    struct jobs_on_days sum = {0};

    for (const struct prospect_day *day = prospect->days + first; day < prospect->days + end;
         day++) {
        sum.eligible += day->eligible;
        sum.most += day->most[IN_JOBS];
    }
    return sum;
}

/*
 * The solver measures only the demand for a resource. So today gets one in each unit that has a
 * limit, or else in jobs, and where that is only for counting it is too large to run out.
 */
static void count_today(struct allowance *allowance, double eligible, bool has_later_jobs)
{
    bool counted = false;

    if (!has_later_jobs)
        allowance_end_today(allowance);
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        allowance_lower(allowance, TODAY, unit, 2 * allowance->supplies[WHOLE_RUN][unit]);
        counted |= allowance->supplies[TODAY][unit] < HUGE_VAL;
    }
    if (!counted)
        allowance_lower(allowance, TODAY, IN_JOBS, 2 * eligible);
}

static struct allowance allowance_for(const struct walk *walk, uint32_t rank, struct stage stage)
{
    const struct prospect *const prospect = &walk->prospects[rank];
    const struct received *const received = &walk->courses[rank].received;
    const struct jobs_on_days today = jobs_on(prospect, stage.first, stage.end);
    const struct jobs_on_days later = jobs_on(prospect, stage.end, stage.view_end);
    struct allowance allowance =
        walk->situation->paced
            ? allowance_of(prospect->contract, received, days_of(walk, rank, stage))
            : allowance_in_all(prospect->contract, received);

    allowance_lower(&allowance, TODAY, IN_JOBS, today.most);
    if (later.eligible > 0)
        allowance_lower(&allowance, LATER, IN_JOBS, later.most);
    count_today(&allowance, today.eligible, later.eligible > 0);
    return allowance;
}

/* The examples of some days. Their times are left out, so that equal ones can be joined. */
static struct future examples_of(const struct traffic *traffic, size_t first, size_t end)
{
    const size_t from = traffic->first_examples[first], to = traffic->first_examples[end];
    struct future future = {allocate(to - from, sizeof *future.jobs), .count = to - from};

    for (size_t i = from; i < to; i++) {
        const struct example example = traffic->examples[i];
        const struct offer job = {example.size, traffic->batches[example.batch].audience,
                                  .number = i, .reserve = example.reserve};
        future.jobs[i - from] = (struct future_job){job, example.jobs, example.jobs};
    }
    return future;
}

static void add_examples(const struct walk *walk, struct problem *problem, struct future examples,
                         enum span span)
{
    const struct market *const market = walk->situation->market;

    for (const struct future_job *entry = examples.jobs; entry < examples.jobs + examples.count;
         entry++) {
        problem_add_job(problem, SCALE * entry->weight, entry->job.reserve);
        for (uint32_t i = 0; i < entry->job.audience->working; i++) {
            const struct quote quote = prospects_quote(walk->prospects, market, entry->job, i);
            if (quote.contract->share == 0)
                allowance_add_options(&walk->courses[quote.rank].allowance, problem, &quote, span);
        }
    }
    free(examples.jobs);
}

/* The solver's result is soft, so it is cut down to what fits, and raised to fill a priced goal. */
static void receive_today(struct course *course, const struct demand *demands)
{
    const struct allowance *const allowance = &course->allowance;
    const enum unit goal = allowance->contract->goal_unit;
    struct received *const received = &course->received;
    double amounts[UNITS], most[UNITS], jobs = 0, scale = 1;

    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        const struct demand today = allowance_today(allowance, demands, unit);

        amounts[unit] = today.amount;
        most[unit] = lesser(allowance_for_today(allowance, demands, unit),
                            allowance->supplies[WHOLE_RUN][unit]);
        jobs = greater(jobs, today.jobs);
        if (amounts[unit] > most[unit])
            scale = lesser(scale, most[unit] / amounts[unit]);
    }
    if (allowance_today(allowance, demands, goal).price > 0 &&
        scale * amounts[goal] > (1 - SOFT_ERROR) * most[goal])
        scale = most[goal] / amounts[goal];
    amounts[IN_JOBS] = jobs;
    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        received->total[unit] += scale * amounts[unit];
        received->today[unit] = 0;
    }
    received->morning = received->total[goal];
}

static void solve_stage(const struct walk *walk, const struct problem *problem,
                        struct demand *demands)
{
    const double options = (double)problem->option_count * (double)walk->stage_count;
    const double size = lesser(options / MANY_OPTIONS, 1);
    const double of_all = options * walk->situation->market_count;
    const double part = walk->stage_count > 1 ? lesser(of_all / MANY_OPTIONS_BY_DAY, 1) : 1;
    const bool prunes = size == 1 && problem->option_count >= OPTIONS_TO_PRUNE * problem->job_count;

    solve_kept(prunes ? solve_pruned : solve_known, problem, NULL,
               LEAST_TOLERANCE + MOST_TOLERANCE * size * size * size * part, demands);
    for (size_t i = 0; i < problem->resource_count; i++) {
        demands[i].amount /= SCALE;
        demands[i].jobs /= SCALE;
    }
}

static void plan_stage(struct walk *walk, struct stage stage)
{
    const struct traffic *const traffic = walk->situation->traffic;
    const uint32_t count = walk->situation->market->count;
    struct future later = examples_of(traffic, stage.end, stage.view_end);
    struct problem problem = {0};

    for (uint32_t rank = 0; rank < count; rank++) {
        walk->courses[rank].allowance = allowance_for(walk, rank, stage);
        allowance_add_resources(&walk->courses[rank].allowance, &problem, SCALE);
    }
    thin_out(&later, FEWEST_LATER_EXAMPLES + LATER_EXAMPLES / (double)walk->stage_count);
    add_examples(walk, &problem, examples_of(traffic, stage.first, stage.end), TODAY);
    add_examples(walk, &problem, later, LATER);

    struct demand *const demands = allocate(problem.resource_count, sizeof *demands);
    solve_stage(walk, &problem, demands);
    for (uint32_t rank = 0; rank < count; rank++)
        receive_today(&walk->courses[rank], demands);
    free(demands);
    problem_free(&problem);
}

/* An even machine that runs beyond the forecast is credited only with what is due within it. */
static void take_result(struct prospect *prospect, const struct received *before,
                        const struct received *after, const struct traffic *traffic)
{
    const enum unit unit = prospect->contract->goal_unit;
    double amount = after->total[unit] - before->total[unit], share = 0;
    double jobs = after->total[IN_JOBS] - before->total[IN_JOBS];

    for (size_t day = 0; day < traffic_days(traffic); day++)
        share += prospect->days[day].share;
    if (prospect->paced && prospect->contract->pacing == PACING_EVEN &&
        amount > share * prospect->most[unit]) {
        jobs *= share * prospect->most[unit] / amount;
        amount = share * prospect->most[unit];
    }
    if (prospect->most[unit] < HUGE_VAL)
        prospect->lack = prospect_jobs_for(prospect, unit, prospect->most[unit] - amount);
    prospect->expected = lesser(jobs, prospect->eligible);
}

void find_expected(struct prospect *prospects, const struct situation *situation)
{
    const struct traffic *const traffic = situation->traffic;
    const uint32_t count = situation->market->count;
    const size_t days = traffic_days(traffic), step = situation->paced ? 1 : days;
    struct walk walk = {situation, prospects, allocate(count, sizeof(struct course)), days / step};

    for (uint32_t rank = 0; rank < count; rank++)
        walk.courses[rank] =
            (struct course){received_of(situation->delivery, rank, traffic->days.start),
                            .weekdays = weekdays_of(&prospects[rank], traffic)};
    for (size_t day = 0; day < days; day += step) {
        const size_t view_end =
            situation->paced && day + DAYS_AHEAD < days ? day + DAYS_AHEAD : days;
        const struct progress_part outer = progress_enter(day / step, walk.stage_count);

        progress_report("finding prices", 0);
        plan_stage(&walk, (struct stage){day, day + step, view_end});
        progress_leave(outer);
    }
    for (uint32_t rank = 0; rank < count; rank++) {
        const struct received before = received_of(situation->delivery, rank, traffic->days.start);
        take_result(&prospects[rank], &before, &walk.courses[rank].received, traffic);
    }
    free(walk.courses);
}
