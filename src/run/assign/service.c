#include "run/assign/service.h"

#include "run/assign/by_place.h"
#include "run/assign/edits.h"
#include "run/assign/handover.h"
#include "run/horizon.h"
#include "run/policy_line.h"

#include <math.h>
#include <unistd.h>

const struct flag assign_flags[] = {
    {"algorithm", 'a', "NAME", "how to decide; --help lists the names and the default"},
    SEED_FLAG,
    {"append", 0, NULL, "write the input back, with each machine and gain"},
    {0},
};

const struct flag journal_flags[] = {
    FLAG_GROUP("To survive a restart"),
    {"journal", 0, "FILE", "keep the decisions here, and restart from them"},
    {"again", 0, NULL, "after a restart, also write the journal's answers"},
    {"retries", 0, NULL, "if a job comes again, repeat the journal's answer"},
    {"after", 0, "FILE", "start a new journal that carries on from this one"},
    {"check", 0, NULL, "say what a restart would change or refuse, and exit"},
    {"resume", 0, "FILE", "go on from an earlier output, with new jobs only"},
    {0},
};

void service_help(void)
{
    policy_help();
    out_format("\nThe default is planned where there is something to plan for: --history,\n"
               "--expect, or --time with an end. Otherwise it is greedy under --cap or\n"
               "--contracts, certified with targeting, times or a reserve, and else guarded.\n");
}

static bool has(const struct service *service, const char *name)
{
    return option(service->options, name) != NULL;
}

/* Bad requests are skipped, but not bad rows of the sheet, where a typo must be refused. */
static void prepare_to_be_served(struct service *service)
{
    if (!service->header.overridden)
        die_usage("requests bring no machines; give them with -M or --speeds");
    if (has(service, "explain"))
        die_usage("--explain is for a file of requests; give that to om-assign");
    service->served = service->input.skip_bad = true;
    if (service->access == LOCK_AT_ONCE)
        service->access = LOCK_AT_COMMIT;
}

void service_open(struct service *service, const struct options *options)
{
    static const char *const for_journals[] = {"again", "retries", "after"};
    const char *const log = option(options, "resume");

    service->options = options;
    service->input = input_from(options, &service->header);
    service->access = has(service, "check") ? ONLY_READ : LOCK_AT_ONCE;
    options_exclude(options, "journal", "resume");
    options_exclude(options, "check", "resume");
    options_exclude(options, "check", "explain");
    if (handover_is_asked())
        prepare_to_be_served(service);
    for (size_t i = 0; i < COUNT(for_journals); i++)
        if (has(service, for_journals[i]) && !has(service, "journal"))
            die_usage("--%s needs a journal; give one with --journal", for_journals[i]);
    if (has(service, "append") && log && out_is_file(log))
        die_usage("--append writes no stream, so its output cannot go into the log; use --journal");
}

static bool has_journal(const struct service *service)
{
    return service->past >= BY_PLACE;
}

static inline void answer(struct service *service, const struct job *job, struct outcome outcome)
{
    if (has_journal(service)) {
        const size_t length = writer_add(&service->writer, &service->jobs, job, outcome);
        if (service->past == BY_ID)
            by_id_add(&service->by_id, job, length);
    }
    answers_write(&service->answers, job, outcome);
    if (service->past == RESUMED && !job->event)
        resume_watch(&service->resumed, job);
}

static void discard(void *service, const struct skipped *skipped)
{
    if (skipped->job)
        answer(service, skipped->job, (struct outcome){0});
    else
        answers_discard(skipped);
}

static struct purpose purpose_of(struct service *service)
{
    const bool singly = has(service, "append") || has(service, "journal");

    return (struct purpose){.decides = true,
                            .echo = true,
                            .eager = true,
                            .whole_lines = service->served,
                            .head_only = service->access == ONLY_READ,
                            .events = true,
                            .requests = has(service, "retries"),
                            .on_skipped = discard,
                            .context = service,
                            .singly_until = singly ? UINT64_MAX : 0};
}

static void start_runs(struct service *service)
{
    service->runs = policy_start(&service->policy, service->options, &service->input,
                                 &service->header, &service->arena);
    service->windows = windows_new(&service->arena, &service->header.fleet);
    for (uint32_t i = 0; service->windows && i < service->header.fleet.market_count; i++)
        windows_attach(service->windows, &service->runs[i].ledger);
}

/* The log gives the machines and the policy, and the output goes on with no new head. */
static void recover_from_log(struct service *service)
{
    service->past = RESUMED;
    service->policy =
        resume_open(&service->resumed, &service->header, &service->input, service->options);
    start_runs(service);
    resume_jobs(&service->resumed, &service->jobs, &service->input, service->runs,
                purpose_of(service));
    if (has(service, "append"))
        answers_append_to(&service->answers, &service->jobs);
}

/* Whether each job has a time and an id. */
static bool has_ids(const struct service *service)
{
    return service->header.targeting.time && (service->jobs.rows.input.id || service->windows ||
                                              header_setting(&service->header, "id").at);
}

static void add_settings(struct service *service, struct buffer *settings)
{
    policy_write(&service->policy, settings);
    if (has_ids(service))
        set_count(settings, "id", 1);
    if (service->header.edited)
        set_count(settings, "edited", 1);
    after_begin(&service->old, buffer_text(&service->journal.header.provenance), service->runs,
                settings);
}

static void replay_journal(struct service *service)
{
    struct jobs *const jobs = &service->jobs;
    const bool reads_jobs = service->access != ONLY_READ;
    const bool again = reads_jobs && has(service, "again"), append = has(service, "append");

    service->past = has_ids(service) ? BY_ID : BY_PLACE;
    if (service->past == BY_PLACE) {
        if (reads_jobs)
            service->ahead = by_place_catch_up(&service->journal, jobs, service->runs,
                                               again ? &service->answers : NULL);
        else
            by_place_replay_alone(&service->journal, &service->header, service->runs);
        return;
    }
    const enum repeats repeats = has(service, "retries") ? EVERY_TIME
                                 : again && append       ? ONCE_EACH
                                                         : NEVER;
    service->by_id = (struct by_id){.input = jobs,
                                    .journal = &service->journal,
                                    .writer = &service->writer,
                                    .old = &service->old,
                                    .answers = &service->answers,
                                    .repeats = repeats,
                                    .copy = again && !append};

    /* A pipe, whose size is infinite, may be silent for long. The replay must not wait for it. */
    service->ahead = by_id_catch_up(&service->by_id, service->runs,
                                    reads_jobs && !isinf(source_bytes(&jobs->rows.lines.source)));
}

void service_recover(struct service *service)
{
    const struct options *const options = service->options;
    const char *const name = option(options, "journal");
    struct header *const header = &service->header;
    struct journal *const journal = &service->journal;
    struct jobs *const jobs = &service->jobs;
    struct input input = service->input;
    struct buffer settings = {0};

    if (has(service, "resume")) {
        recover_from_log(service);
        return;
    }

    /* Open the journals. One that has a run says what the policy is. */
    if (has(service, "after"))
        after_open(&service->old, option(options, "after"), name, service->access);
    if (name)
        journal_open(journal, name, service->access);
    service->policy = name && journal_read_head(journal)
                          ? policy_read(&journal->header, journal->file.place, options,
                                        journal->header.targeting.time)
                          : policy_choose(options, header);

    /* Read the machines. Give them what the old journal delivered, and keep their past terms. */
    input.sheet.earlier = &journal->header.fleet;
    jobs_read_head(jobs, &input, header, purpose_of(service));
    after_carry(&service->old, header, &journal->header);
    edits_merge(journal, header);
    jobs_begin(jobs);
    if (service->served)
        table_expect_json(&jobs->rows.table);
    if (has(service, "append") && service->access != ONLY_READ)
        answers_append_to(&service->answers, jobs);

    /* Start the runs, and work out the head. */
    after_offer_history(&service->old, &service->policy, header);
    start_runs(service);
    if (has(service, "retries") && !has_ids(service))
        die_usage("--retries knows a job by its time and its id; give --time and --id");
    add_settings(service, &settings);
    const struct head head = {header, buffer_text(&settings), jobs_column_names(jobs)};
    if (!has(service, "append") && service->access != ONLY_READ)
        head_write(head);

    /* Hold the journal against that head, and replay its jobs. */
    if (name) {
        source_refuse_output(&jobs->rows.lines.source, journal->file.fd, "the journal");
        journal_check_head(journal, head);
        replay_journal(service);
        edits_check_billed(journal, &header->fleet, service->runs);
    }
    buffer_free(&settings);
}

static void take_over(struct service *service)
{
    journal_check_directory(&service->journal, W_OK);
    handover_say_ready(NULL);
    handover_await_turn();
    journal_file_claim(&service->old.file, false);
    journal_file_claim(&service->journal.file, true);
    writer_start(&service->writer, &service->journal);
    handover_say_ready(service->header.targeting.event);
}

void service_commit(struct service *service)
{
    if (service->served && has_journal(service))
        take_over(service);
    else if (has_journal(service))
        writer_start(&service->writer, &service->journal);
    if (service->past == NO_PAST) /* the count needs every job of the run */
        idle_days_start(&service->idle_days, &service->arena, &service->header.fleet);
    if (service->ahead)
        service_ask(service, service->ahead);
}

static void bill_event(struct service *service, const struct job *event)
{
    const struct posting posting = windows_settle(service->windows, event);

    effects_add(&service->effects, posting.effect, jobs_place(&service->jobs));
    answer(service, event, outcome_of_event(&service->header.fleet, posting));
}

void service_ask(struct service *service, const struct job *job)
{
    struct offer offer = job->offer;

    if (service->past == BY_ID && (offer.number = by_id_admit(&service->by_id, job)) == 0)
        return;
    if (job->event) {
        bill_event(service, job);
        return;
    }
    const struct decision decision = run_job(&service->runs[job->market], job, offer, NULL);
    answer(service, job, outcome_of(&service->header.fleet.markets[job->market], decision));
    idle_days_add(&service->idle_days, job);
}

static void note_counts(const struct service *service)
{
    const uint64_t decided =
        service->past == BY_ID ? service->by_id.decided : jobs_count(&service->jobs);

    if (service->windows)
        effects_note(&service->effects, decided > 0);
    by_id_report(&service->by_id);
}

void service_report(const struct service *service)
{
    jobs_report_so_far(&service->jobs);
    note_counts(service);
}

void service_close(struct service *service)
{
    const struct policy *const policy = &service->policy;

    for (uint32_t i = 0; i < service->header.fleet.market_count; i++)
        idle_days_check(&service->idle_days, &service->runs[i].ledger,
                        jobs_times(&service->jobs).last);
    idle_days_note(&service->idle_days);
    if (has_journal(service))
        writer_close(&service->writer);
    else if (policy_plans_to_last_end(policy, policy->algorithm))
        horizon_note_unreached(&service->jobs);
    note_counts(service);
    out_close();
}
