#include "run/periods.h"

#include "base/hash.h"
#include "billing/shares.h"
#include "io/output.h"
#include "run/report.h"

#include <stdlib.h>

struct row {
    uint64_t billed, over;
    struct sum size, revenue;
    struct sum of_goal; /* what the billed jobs count for, in the unit of the machine's goal */
    double bought, got; /* of a sponsorship: the jobs that its share comes to, and that it had */
};

struct page {
    struct period days;
    struct row *rows; /* by the machine's number in the fleet; the last is for discarded jobs */
};

void periods_start(struct periods *periods, struct arena *arena, const struct fleet *fleet,
                   enum calendar_unit unit)
{
    *periods = (struct periods){fleet, unit, .arena = arena};
    books_open(&periods->books, arena, fleet, WITHIN_LIMITS);
}

/* Months are counted from January 1970. */
static int64_t first_day_of_month(int64_t month)
{
    const int64_t january = time_floor(month, 12);
    return time_of_date((int)(1970 + january / 12), (int)(1 + month - january), 1) / DAY;
}

/* The days of the period that this day is in. */
static struct period days_around(enum calendar_unit unit, int64_t day)
{
    if (unit == CALENDAR_DAY)
        return (struct period){day, day + 1};
    if (unit == CALENDAR_WEEK)
        return (struct period){day - weekday_of(day), day - weekday_of(day) + 7};
    const int64_t month = time_month(day * DAY);
    return (struct period){first_day_of_month(month), first_day_of_month(month + 1)};
}

static struct page *page_for(struct periods *periods, int64_t clock)
{
    const struct period days = days_around(periods->unit, day_of(clock));
    uint32_t *const place = counts_at(&periods->by_period, hash_index((uint64_t)days.start, 0));

    if (*place == 0) {
        periods->pages =
            grow(periods->pages, &periods->room, periods->count + 1, sizeof *periods->pages);
        periods->pages[periods->count++] = (struct page){
            days, arena_take(periods->arena, periods->fleet->count + 1, sizeof(struct row))};
        *place = (uint32_t)periods->count;
    }
    return &periods->pages[*place - 1];
}

/* The clicks that a posting adds to its row: expected ones, or under --event real ones. */
static double clicks_of(const struct periods *periods, const struct job *job,
                        struct posting posting)
{
    if (periods->books.windows)
        return posting.clicked;
    return offer_clicks(
        job->offer, audience_find(job->offer.audience, fleet_rank(periods->fleet, job->machine)));
}

static void count_shares(const struct fleet *fleet, struct row *rows, const struct job *job,
                         enum effect effect)
{
    const struct market *const market = &fleet->markets[job->market];
    const struct audience *const audience = job->offer.audience;

    for (uint32_t i = 0; i < audience->working; i++)
        rows[fleet_first_of(fleet, market) + audience->ranks[i]].bought +=
            share_at(market, audience->ranks[i], job->offer.time);
    if (effect == BILLED && is_sponsored(market, job->offer, fleet_rank(fleet, job->machine)))
        rows[job->machine].got++;
}

enum effect periods_add(struct periods *periods, const struct job *job)
{
    const struct fleet *const fleet = periods->fleet;
    const struct posting posting = books_bill(&periods->books, job);

    if (effect_changes_nothing(posting.effect))
        return posting.effect;
    struct row *const rows = page_for(periods, zone_clock(fleet->rules.zone, posting.time))->rows;
    struct row *const row = &rows[posting.machine == NO_MACHINE ? fleet->count : posting.machine];

    if (fleet->has_shares && !job->event)
        count_shares(fleet, rows, job, posting.effect);
    if (posting.machine == NO_MACHINE) {
        row->billed++;
        sum_add(&row->size, periods->books.windows ? 0 : job->offer.size);
        sum_add(&row->revenue, posting.gain);
    } else if (posting.effect == OVER) {
        row->over++;
    } else {
        const struct contract *const contract = fleet->machines[posting.machine].terms->contract;

        row->billed += posting.uses[IN_JOBS] > 0;
        sum_add(&row->size, clicks_of(periods, job, posting));
        sum_add(&row->revenue, posting.uses[IN_MONEY]);
        sum_add(&row->of_goal, posting.uses[contract->goal_unit]);
    }
    return posting.effect;
}

/* Whether any of the machine's terms let it run on one of these days, while those terms held. */
static bool could_run(const struct terms *terms, struct period days, struct zone *zone)
{
    for (; terms && days.start < days.end; terms = terms->earlier) {
        struct period own = days;

        if (terms->earlier) {
            const int64_t first = zone_day(zone, terms->since);
            const int64_t end_of_earlier = zone_day(zone, terms->since - 1) + 1;
            own.start = first > days.start ? first : days.start;
            days.end = end_of_earlier < days.end ? end_of_earlier : days.end;
        }
        if (!terms->paused && flight_days(&terms->contract->flight, own, ALL_DAYS) > 0)
            return true;
    }
    return false;
}

/*
 * The share of its goal that a machine has had before the day `end`, divided by the share of its
 * minutes that are gone; or for a sponsorship, the share that it got over the one that it bought.
 * `had` is what this log gave it. NAN if the machine has no pace.
 */
static double pace_of(const struct terms *latest, const struct row *had, int64_t end,
                      struct zone *zone)
{
    const int64_t time = zone_time(zone, (struct moment){.clock = end * DAY}) - 1;
    const struct contract *const contract = terms_at(latest, time)->contract;
    const double gone =
        flight_minutes(&contract->flight, (struct period){INT64_MIN, end}, ALL_DAYS);

    if (contract->share > 0)
        return had->bought > 0 ? had->got / had->bought : NAN;
    if (!contract->has_pace || contract->goal == 0 || gone == 0)
        return NAN;
    return (contract->delivered + sum_total(had->of_goal)) / contract->goal /
           (gone / contract->flight.minute_count);
}

static void write_row(struct text period, struct text name, const struct row *row, double pace)
{
    out_text(period);
    report_name(name);
    out_count(row->billed);
    out_count(row->over);
    out_value(sum_total(row->size));
    out_value(sum_total(row->revenue));
    out_ratio(pace);
    out_end_line();
}

/* `had` has what each machine's pace counts of the earlier periods, and gets this one's. */
static void write_page(const struct periods *periods, struct page page, int64_t last_day,
                       struct row *had)
{
    const struct fleet *const fleet = periods->fleet;
    const int64_t end = period_has(page.days, last_day) ? last_day + 1 : page.days.end;
    char room[TIME_ROOM];
    struct text rest = text_between(room, format_time(room, page.days.start * DAY));
    struct text period = text_cut(&rest, 'T');

    if (periods->unit == CALENDAR_MONTH)
        text_cut_last(&period, '-');
    for (size_t i = 0; i < fleet->count; i++) {
        const struct machine *const machine = &fleet->machines[i];
        const struct row *const row = &page.rows[i];

        sum_join(&had[i].of_goal, row->of_goal);
        had[i].bought += row->bought;
        had[i].got += row->got;
        if (row->billed + row->over > 0 || sum_total(row->size) > 0 ||
            could_run(machine->terms, page.days, fleet->rules.zone))
            write_row(period, machine->name, row,
                      pace_of(machine->terms, &had[i], end, fleet->rules.zone));
    }
    write_row(period, text_of("-"), &page.rows[fleet->count], NAN);
}

static int compare_pages(const void *left, const void *right)
{
    const struct page *const a = left, *const b = right;
    return a->days.start < b->days.start ? -1 : 1;
}

void periods_write(struct periods *periods, int64_t last_time)
{
    struct row *const had = arena_take(periods->arena, periods->fleet->count, sizeof *had);
    const int64_t last_day = zone_day(periods->fleet->rules.zone, last_time);

    report_headings("period machine billed over size revenue pace");
    out_end_line();
    if (periods->count > 0)
        qsort(periods->pages, periods->count, sizeof *periods->pages, compare_pages);
    for (size_t i = 0; i < periods->count; i++)
        write_page(periods, periods->pages[i], last_day, had);
}
