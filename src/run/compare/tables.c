#include "run/compare/tables.h"

#include "io/output.h"
#include "run/report.h"

#include <math.h>
#include <stdio.h>

enum { CHART_WIDTH = 50, LEAST_NAME_WIDTH = 12 };

static void end_headings(const struct contest *contest)
{
    if (contest->with_value)
        out_string("value");
    out_end_line();
}

static void end_row(const struct contest *contest, const struct summary *summary)
{
    if (contest->with_value)
        out_value(summary_mean_value(summary));
    out_end_line();
}

static double guarantee_of(const struct contest *contest, const struct series *series)
{
    const struct fleet *const fleet = contest->fleet;

    if (!series->algorithm || !series->algorithm->guarantee || fleet->rules.capped)
        return NAN;
    return series->algorithm->guarantee(&contest->tuning,
                                        least_capacity(fleet->machines, fleet->count));
}

static void write_row(const struct series *series, double guarantee)
{
    const struct summary *const summary = &series->summary;

    report_name(series->name);
    out_count(summary->count);
    out_ratio(summary->mean);
    out_ratio(summary_ci95(summary));
    out_ratio(summary->min);
    out_ratio(summary->max);
    out_ratio(guarantee);
}

/* A command that runs ahead of the pace may have a ratio above 1. */
static size_t length_of(double ratio)
{
    return (size_t)lround(lesser(ratio, 1) * (double)CHART_WIDTH);
}

static void write_bar(const struct series *series, double guarantee, size_t name_width)
{
    const struct summary *const summary = &series->summary;
    char bar[CHART_WIDTH], end[FORMAT_ROOM];
    struct buffer line = {0};

    memset(bar, ' ', sizeof bar);
    memset(bar, '-', length_of(summary->max));
    memset(bar, '=', length_of(summary->mean));
    memset(bar, '#', length_of(summary->min));
    if (guarantee > 0)
        bar[(size_t)ceil(guarantee * (double)CHART_WIDTH) - 1] = '|';
    snprintf(end, sizeof end, "] %.6f", summary->mean);

    buffer_add(&line, series->name);
    while (line.length < name_width)
        buffer_add_byte(&line, ' ');
    buffer_add_byte(&line, '[');
    buffer_add(&line, (struct text){bar, sizeof bar});
    buffer_add_string(&line, end);
    out_text(buffer_text(&line));
    buffer_free(&line);
}

void write_summaries(const struct contest *contest, bool chart)
{
    const struct series *const end = contest->series + contest->count;
    size_t name_width = LEAST_NAME_WIDTH;

    for (const struct series *series = contest->series; series < end; series++)
        name_width = series->name.length < name_width ? name_width : series->name.length + 1;
    if (chart)
        out_string(
            "#ratios from 0 to 1: # up to the min, = to the mean, - to the max, | guarantee");
    else
        report_headings("algorithm trials mean ci95 min max guarantee");
    end_headings(contest);
    for (const struct series *series = contest->series; series < end; series++) {
        if (chart)
            write_bar(series, guarantee_of(contest, series), name_width);
        else
            write_row(series, guarantee_of(contest, series));
        end_row(contest, &series->summary);
    }
}

void write_results(const struct contest *contest)
{
    report_headings("algorithm seed value optimum ratio");
    out_end_line();
    for (const struct series *series = contest->series; series < contest->series + contest->count;
         series++)
        for (size_t i = 0; i < series->summary.count; i++) {
            const struct result result = series->results[i];

            report_name(series->name);
            out_count(result.seed);
            out_value(result.value);
            out_value(result.optimum);
            out_ratio(result.ratio);
            out_end_line();
        }
}

void write_point_headings(const struct contest *contest)
{
    report_headings("jobs algorithm mean");
    end_headings(contest);
}

void write_point(const struct contest *contest, uint64_t jobs, const struct summary *summaries)
{
    for (size_t i = 0; i < contest->count; i++) {
        out_count(jobs);
        report_name(contest->series[i].name);
        out_ratio(summaries[i].mean);
        end_row(contest, &summaries[i]);
    }
}
