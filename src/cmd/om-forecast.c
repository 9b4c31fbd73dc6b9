/* om-forecast: will the orders deliver, and how much more can be sold? */
#include "base/progress.h"
#include "billing/books.h"
#include "forecast/expected.h"
#include "forecast/room.h"
#include "forecast/sponsored.h"
#include "io/output.h"
#include "run/horizon.h"
#include "run/report.h"

/* A market's jobs are all kept, up to twice this number. Beyond that, a sample is kept. */
enum { JOBS_HELD = 1 << 20 };

/* Time and memory grow with the number of days, and no forecast is of use beyond ten years. */
enum { MOST_DAYS = 3660 };

/* Finding a machine's room searches its whole market. With more machines that would take hours. */
enum { MOST_MACHINES = 10000 };

#define MOST_VOLUME 1e6 /* a larger --volume is surely a mistake */

/* A count that misses a whole number by this part of a job does so only by rounding. */
#define ROUNDING 1e-4

static const struct flag flags[] = {
    {"from", 0, "TIME", "start at this time (default: the end of the log)"},
    {"until", 0, "TIME", "end at this time (default: the last end date)"},
    {"volume", 0, "X", "expect X times the traffic of the log (default 1)"},
    {"after", 0, "FILE", "also learn from this, the journal before the input"},
    CSV_FLAG,
    {0},
};

static const struct command command = {
    .name = "om-forecast",
    .operands = "[FILE]...",
    .summary = "From a log or a journal, forecast what each machine will get, and how much more\n"
               "can be sold.",
    .example = "  om-forecast march.om\n"
               "  om-forecast -M orders.csv -f ctr --time time --contracts last-week.csv\n",
    .common = {"machine-file", "field", "time", "match", "contracts", "until", "volume", "csv"},
    .flags = {flags, INPUT_FLAGS},
    .kept = {"help", "whole", "progress"},
};

static struct header header;
static struct arena arena;
static struct jobs jobs;
static struct epochs epochs;
static bool has_contracts;
static struct sample *samples; /* by market */
static struct books books;

static void need_times(struct header *own)
{
    if (!own->targeting.time)
        die_usage("a forecast needs the times of the jobs; name their column with --time");
    has_contracts = own->targeting.contracts;
    header_use_contracts(own);
}

/* Under -M the journal's machine may be gone from the sheet, or may no longer accept the job. */
static void count_as_delivered(const struct job *job, struct text name)
{
    const struct fleet *const fleet = &header.fleet;
    const uint32_t machine = names_find(&fleet->machine_names, name);

    struct job given = *job;

    given.machine = machine == NO_NAME ? NO_MACHINE : machine;
    given.market = machine == NO_NAME ? job->market : fleet->machines[machine].market;
    given.offer.user = NO_USER; /* a count for each user or page would only take memory */
    given.offer.page = NO_PAGE;
    books_bill(&books, &given);
}

static void start_markets(void)
{
    const struct fleet *const fleet = &header.fleet;

    samples = arena_take(&arena, fleet->market_count, sizeof *samples);
    for (uint32_t i = 0; i < fleet->market_count; i++) {
        if (fleet->markets[i].count > MOST_MACHINES)
            die("a market exceeds a forecast's limit of %d machines; split it into smaller markets",
                MOST_MACHINES);
        sample_start(&samples[i], &arena, &fleet->markets[i]);
        sample_widen(&samples[i], JOBS_HELD);
    }
    books_open(&books, &arena, fleet, AS_GIVEN);
}

static void read_log(struct jobs *log, bool decided)
{
    for (const struct job *job; (job = jobs_next(log));) {
        if (job->event && decided)
            books_bill(&books, job);
        if (job->event || job->bad)
            continue;
        sample_add(&samples[job->market], job->offer);
        if (decided)
            count_as_delivered(job, jobs_named_machine(log));
    }
}

/* Whether the old journal's jobs have the columns of the new one's. */
static bool has_same_columns(const char *const *name)
{
    struct header own = {0};
    struct jobs old;

    jobs_open(&old, &(struct input){.files = name, .file_count = 1}, &own,
              (struct purpose){CONTENT_LOG, .whole_lines = true});
    const bool same = targeting_alike(&own.targeting, &header.targeting);
    jobs_close(&old);
    header_free(&own);
    return same;
}

/* The new journal's head says what the old one delivered, so only its traffic is wanted. */
static void read_old_journal(const struct input *options, const char *const *name)
{
    const struct input input = input_for(*options, name);
    static struct header borrowed;
    static struct jobs old;

    if (!has_same_columns(name)) {
        note_at((struct place){*name, 0}, "these jobs have other columns than the new ones, so the "
                                          "forecast rests on the new journal alone");
        return;
    }
    borrowed = header_borrow(&header);
    jobs_open(&old, &input, &borrowed, (struct purpose){CONTENT_HISTORY, .whole_lines = true});
    read_log(&old, false);
    jobs_follow(&jobs, &old);
    jobs_close(&old);
}

/* A service's file of options has `after` whatever log is given, so the log must ask for it too. */
static void read_logs(const struct options *options, const struct input *input)
{
    const char *const after = option(options, "after");
    const bool follows = header_setting(&header, "after").at != NULL;
    const bool decided = header_setting(&header, "algorithm").at != NULL;
    size_t sampled = 0;

    if (after && follows)
        read_old_journal(input, &after);
    else if (after && option_is_typed(options, "after"))
        note("--after is not used, as this log is no journal that began after another");
    read_log(&jobs, decided);
    if (books.windows)
        windows_close_all(books.windows);
    if (books.windows && !decided)
        note("this log has no decisions, so all its jobs count as viewed; to expect their real "
             "share of views, give the journal, or that share as --volume");
    for (uint32_t i = 0; i < header.fleet.market_count; i++)
        sampled += samples[i].count;
    if (sampled == 0)
        die("there are no jobs to forecast from; give a log or a journal, ideally of a week or "
            "more%s",
            follows && !after ? ", or name the old journal with --after" : "");
    if (follows && !after && jobs_times(&jobs).last - jobs_times(&jobs).first < WEEK - DAY)
        note("this journal began after another, and has less than a week of its own; to learn from "
             "the old one too, name it with --after");
}

static struct period find_future(struct period given, struct period log)
{
    const struct period future = {
        given.start != NO_HORIZON ? given.start : log.end,
        given.end != NO_HORIZON ? given.end : horizon_of(&header.fleet, ALL_MACHINES)};

    if (future.end == NO_HORIZON)
        die("no machine has an end, so there is no time to forecast up to; give --until");
    if (future.end <= future.start)
        die("there is no future to forecast: it would begin at %s, but %s is at %s; give a later "
            "--until, or an earlier --from",
            SHOW_TIME(future.start), given.end != NO_HORIZON ? "--until" : "the last end",
            SHOW_TIME(future.end));
    if (future.end - future.start > MOST_DAYS * DAY)
        die("the forecast from %s to %s passes the limit of %d days; give --from or --until",
            SHOW_TIME(future.start), SHOW_TIME(future.end), MOST_DAYS);
    if (given.end == NO_HORIZON)
        horizon_note_borrowed(&header.fleet, future.end);
    return future;
}

static void write_jobs(double count)
{
    if (count == HUGE_VAL)
        out_string("unlimited");
    else
        out_value(count);
}

/* The jobs left to deliver are rounded up and the room down, so the difference is safe to sell. */
static void write_row(struct text name, const struct prospect *prospect)
{
    report_name(name);
    write_jobs(ceil(greater(prospect->left - ROUNDING, 0)));
    write_jobs(round(prospect->eligible));
    write_jobs(round(prospect->expected));
    write_jobs(round(prospect->lack));
    write_jobs(floor(prospect->room + ROUNDING));
    out_end_line();
}

static void forecast_market(uint32_t number, struct period log, struct period future, double volume)
{
    const struct market *const market = &header.fleet.markets[number];
    const struct past past = past_of_days(&samples[number], log);
    const struct delivery *const delivery = books.ledgers[number].delivery;
    const double viewed = yield_of_all(response_of_all(delivery));
    struct traffic traffic = traffic_of(market, &epochs, &past, future, volume * viewed);
    const struct situation situation = {market,   &past,         &traffic,
                                        delivery, has_contracts, header.fleet.market_count};
    struct arena own = {0};
    const struct prospect *const sponsored =
        market->has_shares ? find_sponsored(&situation, &traffic, &own) : NULL;
    struct prospect *const prospects = prospects_of(&situation, &own);

    find_expected(prospects, &situation);
    find_room(prospects, &situation);
    for (uint32_t rank = 0; rank < market->count; rank++) {
        if (sponsored && prospects[rank].contract->share > 0)
            prospects[rank] = sponsored_result(sponsored[rank], &prospects[rank], &traffic);
        if (sponsored)
            prospects[rank].eligible = sponsored[rank].eligible;
        write_row(market->machines[rank].name, &prospects[rank]);
    }
    traffic_free(&traffic);
    arena_free(&own);
}

int main(int argc, char **argv)
{
    const struct options options = options_parse(&command, argc, argv);
    const double volume = option_number(&options, "volume", 1);
    struct input input = input_from(&options, &header);

    if (volume == 0 || volume > MOST_VOLUME)
        die_usage("--volume takes a number above 0 and up to %.0f, such as 0.8", MOST_VOLUME);
    input.only_for_logs = true;
    jobs_read_head(&jobs, &input, &header,
                   (struct purpose){CONTENT_HISTORY, .events = true, .live = true});
    input_keep_stream_events(&options, &header);
    need_times(&header);
    jobs_begin(&jobs);
    const struct period given = {time_given(&options, FROM, &input, &header.targeting),
                                 time_given(&options, UNTIL, &input, &header.targeting)};
    start_markets();
    read_logs(&options, &input);
    const struct period log = traffic_span(samples, header.fleet.market_count, jobs_times(&jobs),
                                           header.fleet.rules.zone);
    const struct period future = find_future(given, log);

    epochs_start(&epochs, &header.fleet);
    report_start(&options);
    report_headings("machine left eligible expected short room");
    out_end_line();
    for (uint32_t i = 0; i < header.fleet.market_count; i++) {
        const struct progress_part outer = progress_enter(i, header.fleet.market_count);
        forecast_market(i, log, future, volume);
        progress_leave(outer);
    }
    out_close();
    return 0;
}
