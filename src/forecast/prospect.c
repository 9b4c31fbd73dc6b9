#include "forecast/prospect.h"

#include "model/pages.h"

/* So many of the log's jobs give even a narrow machine's means to within a few percent. */
enum { SURVEYED_JOBS = 25000 };

/* What the log's jobs would bring to one machine, were it alone and had no dates. */
struct survey {
    double uses[UNITS];
    double passed; /* the jobs that its frequency caps and --page would let through */
};

static bool passes_caps(struct delivery *trial, const struct quote *quote, int64_t clock,
                        uint64_t user)
{
    bool capped = false;

    for (size_t i = 0; i < quote->contract->limit_count; i++) {
        const struct limit limit = quote->contract->limits[i];
        if (!limit.meter.per_user || limit.most == HUGE_VAL)
            continue;
        if (user == NO_USER ||
            delivery_reading(trial, quote->rank, limit.meter, clock, user) >= limit.most)
            return false;
        capped = true;
    }
    if (capped)
        delivery_enter(trial, quote, clock, user);
    return true;
}

/* False if the machine has had a slot of the job's page. Its rivals are not foreseen. */
static bool is_new_page(const struct counts *pages, uint32_t rank, struct offer job)
{
    return job.page == NO_PAGE || counts_get(pages, page_key(rank, job.page)) == 0;
}

static uint64_t visit_of(const struct sampled *entry)
{
    if (entry->job.user != NO_USER)
        return entry->job.user;
    return entry->job.page != NO_PAGE ? entry->job.page : entry->hash;
}

/* Of a long log it takes only some users or pages, but all their jobs, which count for a cap. */
static struct survey *survey_log(const struct market *market, const struct past *past,
                                 const struct prospect *prospects, struct arena *arena)
{
    struct survey *const surveys = arena_take(arena, market->count, sizeof *surveys);
    struct delivery *const trial = delivery_new(arena, market);
    const uint64_t stride = 1 + past->count / SURVEYED_JOBS;
    struct counts pages = {0};

    for (const struct sampled *entry = past->jobs; entry < past->jobs + past->count; entry++) {
        const struct offer job = entry->job;
        if (visit_of(entry) % stride != 0)
            continue;
        const int64_t clock = zone_clock(market->rules.zone, job.time);

        for (uint32_t i = 0; i < job.audience->count; i++) {
            const struct quote quote = prospects_quote(prospects, market, job, i);
            if (!flight_is_open(&quote.contract->flight, clock))
                continue;
            for (size_t unit = 0; unit < UNITS; unit++)
                surveys[quote.rank].uses[unit] += entry->weight * quote.uses[unit];
            if (!is_new_page(&pages, quote.rank, job) ||
                !passes_caps(trial, &quote, clock, job.user))
                continue;
            surveys[quote.rank].passed += entry->weight;
            if (job.page != NO_PAGE)
                *counts_at(&pages, page_key(quote.rank, job.page)) = 1;
        }
    }
    counts_free(&pages);
    return surveys;
}

static double mean_size(const struct past *past)
{
    double sizes = 0, jobs = 0;

    for (size_t i = 0; i < past->count; i++) {
        sizes += past->jobs[i].weight * past->jobs[i].job.size;
        jobs += past->jobs[i].weight;
    }
    return jobs > 0 ? sizes / jobs : 0;
}

/* For a machine that none of the surveyed jobs could go to. */
static struct survey survey_of_one_job(const struct machine *machine, double size)
{
    return (struct survey){{1, size, machine->speed * (machine->terms->flat ? 1 : size)}, 1};
}

double prospect_jobs_for(const struct prospect *prospect, enum unit unit, double amount)
{
    return amount > 0 ? amount / prospect->usual[unit] : 0;
}

double prospect_jobs_within(const struct prospect *prospect, const double most[UNITS])
{
    double jobs = HUGE_VAL;

    for (enum unit unit = IN_JOBS; unit < UNITS; unit++)
        jobs = lesser(jobs, prospect_jobs_for(prospect, unit, most[unit]));
    return jobs;
}

/* Sets what the machine's totals, or else its limits for this day, still allow. */
static void find_most(double most[UNITS], const struct situation *situation, uint32_t rank,
                      bool totals, int64_t day)
{
    const struct contract *const contract = situation->market->machines[rank].terms->contract;

    most[IN_JOBS] = most[IN_CLICKS] = most[IN_MONEY] = HUGE_VAL;
    for (size_t i = 0; i < contract->limit_count; i++) {
        const struct limit limit = contract->limits[i];
        if (!limit.meter.per_user && meter_is_total(limit.meter) == totals)
            most[limit.meter.unit] = delivery_rest(situation->delivery, rank, limit, day * DAY);
    }
}

/*
 * A day's share follows the minutes in which the machine may still run on it. Days that bring the
 * machine no job get no share, as a plan makes up for them.
 */
static void share_out(struct prospect *prospect, const struct traffic *traffic)
{
    const struct flight *const flight = &prospect->contract->flight;
    double all = flight_minutes(flight, (struct period){traffic->days.end, INT64_MAX}, ALL_DAYS);

    for (size_t i = 0; i < traffic_days(traffic); i++) {
        const int64_t day = traffic->days.start + (int64_t)i;
        if (prospect->days[i].eligible == 0)
            continue;
        prospect->days[i].share = flight_minutes_from(flight, i == 0 ? traffic->start : day * DAY);
        all += prospect->days[i].share;
    }
    for (size_t i = 0; all > 0 && i < traffic_days(traffic); i++)
        prospect->days[i].share /= all;
}

static void fill_in(struct prospect *prospect, const struct situation *situation, uint32_t rank,
                    struct survey survey)
{
    const struct contract *const contract = situation->market->machines[rank].terms->contract;
    const double passing = survey.passed / survey.uses[IN_JOBS];

    prospect->contract = contract;
    for (size_t unit = 0; unit < UNITS; unit++)
        prospect->usual[unit] = survey.uses[unit] / survey.uses[IN_JOBS];
    if (contract->pays_by_day)
        prospect->usual[IN_MONEY] = 0; /* forecast/sponsored.c counts its days */
    find_most(prospect->most, situation, rank, true, 0);
    prospect->left =
        prospect_jobs_for(prospect, contract->goal_unit, prospect->most[contract->goal_unit]);

    for (size_t i = 0; i < traffic_days(situation->traffic); i++) {
        struct prospect_day *const day = &prospect->days[i];

        find_most(day->most, situation, rank, false, situation->traffic->days.start + (int64_t)i);
        if (passing < 1)
            day->most[IN_JOBS] = lesser(day->most[IN_JOBS], passing * day->eligible);
        prospect->eligible += day->eligible;
    }
    prospect->paced = situation->paced && contract_is_paced(contract);
    if (prospect->paced)
        share_out(prospect, situation->traffic);
}

struct prospect *prospects_of(const struct situation *situation, struct arena *arena)
{
    const struct market *const market = situation->market;
    const struct traffic *const traffic = situation->traffic;
    struct prospect *const prospects = arena_take(arena, market->count, sizeof *prospects);
    const struct response all = response_of_all(situation->delivery);
    const double usual_size = mean_size(situation->past);

    for (uint32_t rank = 0; rank < market->count; rank++) {
        const double clicks = yield_of(situation->delivery, rank, all).clicks;

        prospects[rank].yield = (struct yield){1, clicks, clicks};
        prospects[rank].days =
            arena_take(arena, traffic_days(traffic), sizeof(struct prospect_day));
    }
    const struct survey *const surveys = survey_log(market, situation->past, prospects, arena);
    for (size_t i = 0; i < traffic->batch_count; i++) {
        const struct batch batch = traffic->batches[i];
        for (uint32_t n = 0; n < batch.audience->count; n++)
            prospects[batch.audience->ranks[n]].days[batch.day].eligible += batch.jobs;
    }
    for (uint32_t rank = 0; rank < market->count; rank++)
        fill_in(&prospects[rank], situation, rank,
                surveys[rank].uses[IN_JOBS] > 0
                    ? surveys[rank]
                    : survey_of_one_job(&market->machines[rank], usual_size));
    return prospects;
}
