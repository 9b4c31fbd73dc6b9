#include "run/assign/by_place.h"

#include "run/assign/journal.h"
#include "run/assign/known.h"
#include "run/assign/resume.h"

#include <inttypes.h>

#define WHOLE_INPUT                                                                                \
    "from its start, with any rotated files first; a run with --time and --id would need none of " \
    "it"

/* Of 1,234% the journal may have 1, 1.2 or 1234. A size that was missing or bad is 0 or -. */
static bool size_has_grown(struct text logged, struct text cell)
{
    double size, part;

    if (text_among(logged, "0,-") ||
        (logged.length <= cell.length && text_equal(logged, (struct text){cell.at, logged.length})))
        return true;
    for (size_t length = 1; length <= cell.length && length <= 512 && number_parse(logged, &size);
         length++)
        for (enum mark mark = MARK_POINT; mark <= MARK_COMMA; mark++)
            if (cell_is_number(cell_read(&(struct notation){.mark = mark},
                                         (struct text){cell.at, length}, &part)) &&
                part == size)
                return true;
    return false;
}

bool has_grown(const struct jobs *jobs, struct text logged, struct text own)
{
    const struct rows *const rows = &jobs->rows;
    uint64_t number;

    text_cut(&own, '\t');
    if (!size_has_grown(text_cut(&logged, '\t'), rows->table.cells[JOB_SIZE]))
        return false;
    for (size_t field = JOB_ID; own.at; field++) {
        if (!logged.at)
            return false;
        const struct text part = without_list_mark(text_cut(&logged, '\t'));
        const struct text whole = without_list_mark(text_cut(&own, '\t'));
        const size_t pick = rows->record.columns.picks[field];
        if (pick == JOB_TIME || pick == JOB_RESERVE) /* a part of one is written quite otherwise */
            continue;
        const bool absent = field == JOB_ID
                                ? count_parse(part, &number) && number == jobs_count(jobs)
                                : text_is(part, "-");

        /* Under --skip-bad a list is written anew, without the names that are unknown. */
        if (!absent && !(!own.at && rows->header->targeting.eligible && rows->input.skip_bad) &&
            (part.length > whole.length || !text_equal(part, (struct text){whole.at, part.length})))
            return false;
    }
    return true;
}

/* Under --skip-bad a list loses its unknown names, and an edit may since have made them known. */
struct text fields_to_compare(const struct jobs *jobs, const struct job *job, struct buffer *room)
{
    const struct header *const header = jobs->rows.header;

    room->length = 0;
    add_job(room, job);
    struct text fields = buffer_text(room);
    if (header->edited && header->targeting.eligible && jobs->rows.input.skip_bad)
        text_cut_last(&fields, '\t');
    room->length = fields.length;
    return fields;
}

/* Leaves the job's fields in `own`. One that the journal has with no mark of a list is read so. */
static bool is_logged(struct jobs *jobs, const struct job *job, struct text line,
                      struct buffer *own)
{
    struct buffer unmarked = {0};

    if (is_logged_as(fields_to_compare(jobs, job, own), line))
        return true;
    lists_add_unmarked(&unmarked, buffer_text(own));
    if (is_logged_as(buffer_text(&unmarked), line)) {
        jobs_read_literally(jobs);
        fields_to_compare(jobs, job, own);
    }
    buffer_free(&unmarked);
    return is_logged_as(buffer_text(own), line);
}

/*
 * The input does not have this line's job. If it had ended inside a row, the journal's last lines
 * are that row's so far, and go. So do bad jobs that came from lines which are no rows after all.
 */
static void drop_torn_row(const struct jobs *jobs, const struct job *job, struct text line,
                          const struct buffer *own, struct place before)
{
    const struct place place = journal_place(), now = jobs_place(jobs);
    const uint64_t whole = journal_length() - line.length - 1;
    const char *const shown = SHOW(line);
    const uint64_t end = jobs->rows.lines.cursor.passed, in_row = job ? end - now.line + 1 : 0;
    const uint64_t since = end - (before.file == now.file ? before.line : 0);
    const bool grown = job && has_grown(jobs, line, buffer_text(own));
    bool fits = grown || since > in_row;

    for (uint64_t count = 0; fits && (count == 0 || journal_next_line(&line)); count++)
        fits = (grown && count < in_row) ||
               (count < since && (text_starts(line, "0\t") || text_starts(line, "-\t")));
    if (!fits && !job)
        die_at(place,
               "the input ends after %" PRIu64
               " jobs, but the journal goes on with '%s'; give the input " WHOLE_INPUT,
               jobs_count(jobs), shown);
    if (!fits)
        die_at(now,
               "job %" PRIu64 " is '%s' here, but '%s' at %s:%" PRIu64
               "; give the same input " WHOLE_INPUT,
               jobs_count(jobs), SHOW(buffer_text(own)), shown, place.file, place.line);
    note_at(now, "the input has grown since it was read as '%s', and is decided anew from there",
            shown);
    journal_cut(whole);
}

struct decision replay_line(const struct fleet *fleet, struct run *runs, const struct job *job,
                            struct text line, struct place place)
{
    const struct text name = machine_in_line(line);
    const uint32_t machine = names_find(&fleet->machine_names, name);
    const uint32_t rank = fleet_rank(fleet, machine);
    if (!text_is(name, "-") &&
        (machine == NO_NAME || fleet->machines[machine].market != job->market ||
         (job->offer.audience && audience_find(job->offer.audience, rank) == NO_MACHINE)))
        die_at(place, "this job cannot go to '%s'; go on from an unedited journal", SHOW(name));
    return replay_decision(&runs[job->market], job, rank, line, place);
}

const struct job *by_place_catch_up(struct jobs *jobs, struct run *runs, answer_sink *replayed)
{
    static struct buffer own;
    struct place before = {0};

    for (struct text line; journal_next_line(&line);) {
        if (text_starts(line, "#"))
            die_at(journal_place(), "a journal has no # line among its jobs; remove it");
        const struct job *const job = jobs_next(jobs);
        if (!job || !is_logged(jobs, job, line, &own)) {
            drop_torn_row(jobs, job, line, &own, before);
            return job;
        }
        const struct decision decision =
            replay_line(&jobs->rows.header->fleet, runs, job, line, journal_place());
        if (replayed)
            replayed(job, decision);
        /* A bad job may stand for a line that was none, and then leaves its own line to spare. */
        before.line++;
        if (job->offer.size > 0 || before.file != jobs_place(jobs).file)
            before = jobs_place(jobs);
    }
    return NULL;
}
