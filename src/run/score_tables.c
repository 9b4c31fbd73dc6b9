#include "run/score_tables.h"

#include "io/output.h"
#include "run/report.h"

#include <stdio.h>

static const char *hindsight_name(const struct scored *run)
{
    return run->header->targeting.contracts ? "bound" : "optimum";
}

static bool has_penalties(const struct scored *run)
{
    for (size_t i = 0; run->header->targeting.contracts && i < run->header->fleet.count; i++)
        if (run->header->fleet.machines[i].terms->penalty.set)
            return true;
    return false;
}

/* The header of a table whose rows are ended by end_row. */
static void write_headings(const struct scored *run, const char *first_headings)
{
    report_headings(first_headings);
    out_string("value");
    if (!scored_has_events(run)) {
        out_string(hindsight_name(run));
        out_string("ratio");
    }
    out_end_line();
}

static void end_row(const struct scored *run, struct standing standing)
{
    out_value(standing.value);
    if (!scored_has_events(run)) {
        out_value(standing.optimum);
        out_ratio(ratio_of(standing.value, standing.optimum));
    }
    out_end_line();
}

void write_progress_headings(const struct scored *run)
{
    write_headings(run, "jobs");
}

void write_progress_row(const struct scored *run, uint64_t jobs)
{
    out_count(jobs);
    end_row(run, score_so_far(run->score));
}

static void write_market_name(const struct scored *run, uint32_t market)
{
    report_name(run->header->fleet.has_markets ? run->header->fleet.markets[market].name
                                               : text_of("-"));
}

static void write_capacity(const struct scored *run, size_t machine)
{
    const struct amount share = run->header->fleet.machines[machine].terms->share;
    char percent[FORMAT_ROOM];

    if (share.set) {
        snprintf(percent, sizeof percent, "%.12g%%", 100 * share.value);
        out_string(percent);
        return;
    }
    if (run->header->fleet.machines[machine].capacity == UNLIMITED)
        out_string("unlimited");
    else
        out_count(run->header->fleet.machines[machine].capacity);
}

/* A row for each machine: its name, and then the cells that belong under the other headings. */
static void write_machines(const struct scored *run, const char *headings,
                           void (*write_cells)(const struct scored *run, size_t machine,
                                               struct tally tally))
{
    report_headings(headings);
    out_end_line();
    for (size_t i = 0; i < run->header->fleet.count; i++) {
        report_name(run->header->fleet.machines[i].name);
        write_cells(run, i, score_machine(run->score, i));
        out_end_line();
    }
}

static void earnings_cells(const struct scored *run, size_t machine, struct tally tally)
{
    out_exact(fleet_entry(&run->header->fleet, machine).speed);
    write_capacity(run, machine);
    write_market_name(run, run->header->fleet.machines[machine].market);
    out_count(tally.assigned);
    out_value(sum_total(tally.value));
}

void write_earnings(const struct scored *run)
{
    write_machines(run, "machine speed capacity market assigned value", earnings_cells);
}

static void delivery_cells(const struct scored *run, size_t machine, struct tally tally)
{
    write_capacity(run, machine);
    out_count(tally.assigned);
    out_count(tally.credited);
    out_value(score_short(run->score, machine));
    out_count(tally.over);
    out_value(sum_total(tally.value));
}

void write_deliveries(const struct scored *run)
{
    write_machines(run, "machine capacity served billed short over value", delivery_cells);
}

static void reason_cells(const struct scored *run, size_t machine, struct tally tally)
{
    const struct reason reason = run->why->reasons[machine];

    write_capacity(run, machine);
    out_count(reason.eligible);
    out_count(tally.credited);
    if (scored_has_events(run)) {
        out_string("-");
        out_string("-");
    } else {
        out_count(reason.hindsight);
        out_value(reason.price);
    }
    report_name(reason.rival == NO_MACHINE ? text_of("-")
                                           : run->header->fleet.machines[reason.rival].name);
}

void write_reasons(const struct scored *run)
{
    write_machines(run, "machine capacity eligible billed hindsight price rival", reason_cells);
}

void write_markets(const struct scored *run)
{
    write_headings(run, "market machines jobs assigned");
    for (uint32_t i = 0; i < run->header->fleet.market_count; i++) {
        const struct tally tally = score_markets(run->score, i, 1);
        write_market_name(run, i);
        out_count(run->header->fleet.markets[i].count);
        out_count(jobs_count_in(run->jobs, i));
        out_count(tally.assigned);
        end_row(run, (struct standing){sum_total(tally.value),
                                       run->score->optima ? optimum_value(&run->score->optima[i], 1)
                                                          : 0});
    }
}

#define WRITE_PAIR(key, write, value) (out_string(key), write(value), out_end_line())

void write_totals(const struct scored *run, const struct worst *worst, bool with_header)
{
    const struct tally tally = score_markets(run->score, 0, run->header->fleet.market_count);

    if (with_header)
        WRITE_PAIR("key", out_string, "value");
    WRITE_PAIR("machines", out_count, run->header->fleet.count);
    WRITE_PAIR("jobs", out_count, jobs_count(run->jobs));
    WRITE_PAIR("assigned", out_count, tally.assigned);
    WRITE_PAIR("value", out_value, sum_total(tally.value));
    if (!scored_has_events(run)) {
        const double optimum = optimum_value(run->score->optima, run->header->fleet.market_count);
        WRITE_PAIR(hindsight_name(run), out_value, optimum);
        WRITE_PAIR("ratio", out_ratio, ratio_of(sum_total(tally.value), optimum));
    }
    if (worst) {
        WRITE_PAIR("worst_ratio", out_ratio, worst->ratio);
        WRITE_PAIR("worst_prefix", out_count, worst->prefix);
    }
    if (run->header->targeting.reserve)
        WRITE_PAIR("reserve", out_value, sum_total(tally.reserves));
    if (has_penalties(run)) {
        WRITE_PAIR("revenue", out_value, sum_total(tally.revenue));
        WRITE_PAIR("owed", out_value, score_owed(run->score, jobs_times(run->jobs).last));
    }
}
