/*
 * Without both times and ids, a job is known only by its place: the journal's tenth job must be the
 * input's tenth. So the two are read side by side. Each job of the input is spelled as the journal
 * would spell it, and if the line starts with that text, the line's decision is entered.
 *
 * One difference is forgiven. The last run may have read a row while it was half written (torn.h),
 * and logged the size 0.1 for what is now 0.125. The pieces of a row of several lines may also have
 * been logged as jobs. Those last lines of the journal are cut off, and the row is decided anew.
 */
#include "run/assign/by_place.h"

#include "stream/logged.h"

#include <inttypes.h>

#define WHOLE_INPUT                                                                                \
    "from its start, with any rotated files first; only a journal begun with --time and --id can " \
    "restart without the old input"

/* Each start of a cell is tried as a number, so a cell of megabytes must not be tried in full. */
enum { LONGEST_SIZE = 512 };

struct by_place {
    struct jobs *input;
    struct answers *again;
    struct buffer fields;       /* of the input's current job */
    struct place accounted;     /* the input's last line that the replayed jobs account for */
    const struct job *unlogged; /* the job that is to be decided anew, or NULL */
};

static bool is_start_of(struct text part, struct text whole)
{
    return part.length <= whole.length && text_equal(part, (struct text){whole.at, part.length});
}

/*
 * Whether the logged size could have come from the first part of this cell. Part of 1,234% may have
 * been logged as 1, 1.2 or 1234, or as 0 or - if it was no number.
 */
static bool size_is_part_of(struct text logged, struct text cell)
{
    double size, part;

    if (text_among(logged, "0,-") || is_start_of(logged, cell))
        return true;
    for (size_t length = 1;
         length <= cell.length && length <= LONGEST_SIZE && number_parse(logged, &size); length++)
        for (enum mark mark = MARK_POINT; mark <= MARK_COMMA; mark++)
            if (cell_is_number(cell_read(&(struct notation){.mark = mark},
                                         (struct text){cell.at, length}, &part)) &&
                part == size)
                return true;
    return false;
}

bool was_half_written(const struct jobs *jobs, struct text logged, struct text own)
{
    const struct rows *const rows = &jobs->rows;
    uint64_t number;

    text_cut(&own, '\t');
    if (!size_is_part_of(text_cut(&logged, '\t'), rows->table.cells[rows->table.request.numbers]))
        return false;
    for (size_t field = JOB_ID; own.at; field++) {
        if (!logged.at)
            return false;
        const struct text part = without_list_mark(text_cut(&logged, '\t'));
        const struct text whole = without_list_mark(text_cut(&own, '\t'));
        const size_t pick = rows->record.columns.picks[field];
        if (pick == JOB_TIME || pick == JOB_RESERVE) /* the journal spells these in its own way */
            continue;
        const bool absent = field == JOB_ID
                                ? count_parse(part, &number) && number == jobs_count(jobs)
                                : text_is(part, "-");

        /* Under --skip-bad a list is written anew, without the names that are unknown. */
        const bool rewritten = !own.at && rows->header->targeting.eligible && rows->input.skip_bad;
        if (!absent && !rewritten && !is_start_of(part, whole))
            return false;
    }
    return true;
}

/*
 * Under --skip-bad a job's list of machines loses its unknown names. An edit may since have added
 * those machines, so after an edit the list is left out of the comparison.
 */
struct text fields_to_compare(const struct jobs *jobs, const struct job *job, struct buffer *room)
{
    const struct header *const header = jobs->rows.header;

    room->length = 0;
    add_job(room, job);
    struct text fields = buffer_text(room);
    if (header->edited && header->targeting.eligible && jobs->rows.input.skip_bad && !job->event)
        text_cut_last(&fields, '\t');
    room->length = fields.length;
    return fields;
}

/*
 * Whether the line is this job's. The journal may have logged as one value a cell that now reads as
 * a list. The job is then read again with that cell as one value.
 */
static bool is_logged(struct by_place *by_place, const struct job *job, struct text line)
{
    struct buffer *const fields = &by_place->fields, unmarked = {0};

    if (is_logged_as(fields_to_compare(by_place->input, job, fields), line))
        return true;
    lists_add_unmarked(&unmarked, buffer_text(fields));
    if (is_logged_as(buffer_text(&unmarked), line)) {
        record_read_literally(&by_place->input->rows.record);
        fields_to_compare(by_place->input, job, fields);
    }
    buffer_free(&unmarked);
    return is_logged_as(buffer_text(fields), line);
}

/* The tail is the rest of the journal, from the first line that differs from the input. */
struct tail {
    uint64_t any_lines; /* so many of its first lines may be pieces of a half written row */
    uint64_t bad_lines; /* and up to this many in all may be bad jobs, whose size is 0 or - */
    uint64_t seen;
    bool explained; /* whether a half written row accounts for all the lines seen */
};

static bool explain_line(struct replay *replay)
{
    struct tail *const tail = replay->context;
    const bool bad = text_starts(replay->line, "0\t") || text_starts(replay->line, "-\t");

    tail->explained = tail->seen < tail->any_lines || (bad && tail->seen < tail->bad_lines);
    tail->seen++;
    return tail->explained;
}

/* Cuts off the tail if a half written row explains it, or else refuses the input. */
static void drop_tail(const struct replay *replay, const struct job *job)
{
    const struct by_place *const by_place = replay->context;
    struct journal *const journal = replay->journal;
    const struct jobs *const input = by_place->input;
    const struct place now = jobs_place(input), accounted = by_place->accounted;
    const uint64_t kept_bytes = journal_file_length(&journal->file) - replay->line.length - 1;
    const char *const shown = SHOW(replay->line);
    const uint64_t lines_read = input->rows.lines.cursor.passed;
    const uint64_t lines_in_row = job ? lines_read - now.line + 1 : 0;
    const uint64_t unaccounted = lines_read - (accounted.file == now.file ? accounted.line : 0);
    const bool longer =
        job && was_half_written(input, replay->line, buffer_text(&by_place->fields));
    const bool torn = longer && (lines_in_row > 1 || torn_is_marked(&journal->torn, replay->line));
    struct tail tail = {.any_lines = torn ? lines_in_row : 0, .bad_lines = unaccounted};
    struct replay rest = {.journal = journal, .context = &tail, .line = replay->line};

    if ((torn || unaccounted > lines_in_row) && explain_line(&rest))
        replay_walk(&rest, READ_JOURNAL, explain_line);
    if (!tail.explained && longer && !torn)
        die_at(now,
               "job %" PRIu64 " is '%s' here, but was answered as '%s' at %s:%" PRIu64
               "; give the same input " WHOLE_INPUT "; or if that line was half written, remove it",
               jobs_count(input), SHOW(buffer_text(&by_place->fields)), shown, replay->place.file,
               replay->place.line);
    if (!tail.explained && !job)
        die_at(replay->place,
               "the input ends after %" PRIu64
               " jobs, but the journal goes on with '%s'; give the input " WHOLE_INPUT,
               jobs_count(input), shown);
    if (!tail.explained)
        die_at(now,
               "job %" PRIu64 " is '%s' here, but '%s' at %s:%" PRIu64
               "; give the same input " WHOLE_INPUT,
               jobs_count(input), SHOW(buffer_text(&by_place->fields)), shown, replay->place.file,
               replay->place.line);
    note_at(now, "the input has grown since it was read as '%s', and is decided anew from there",
            shown);
    journal_cut(journal, kept_bytes);
}

static bool enter_with_next_job(struct replay *replay)
{
    struct by_place *const by_place = replay->context;

    if (text_starts(replay->line, "#"))
        die_at(replay->place, "a journal has no # line among its jobs; remove it");
    const struct job *const job = jobs_next(by_place->input);
    if (!job || !is_logged(by_place, job, replay->line)) {
        drop_tail(replay, job);
        by_place->unlogged = job;
        return false;
    }
    const struct decision decision = replay_enter(replay, job);
    if (by_place->again)
        answers_write(by_place->again, job,
                      outcome_of(&replay->fleet->markets[job->market], decision));

    /* A bad job may have come from an earlier line than its own, so it accounts for just one. */
    if (job->offer.size > 0 || by_place->accounted.file != jobs_place(by_place->input).file)
        by_place->accounted = jobs_place(by_place->input);
    else
        by_place->accounted.line++;
    return true;
}

const struct job *by_place_catch_up(struct journal *journal, struct jobs *input, struct run *runs,
                                    struct answers *again)
{
    struct by_place by_place = {input, .again = again};
    struct replay replay = {.journal = journal,
                            .fleet = &input->rows.header->fleet,
                            .runs = runs,
                            .context = &by_place};

    replay_walk(&replay, READ_JOURNAL, enter_with_next_job);
    buffer_free(&by_place.fields);
    return by_place.unlogged;
}

static bool enter_with_own_job(struct replay *replay)
{
    struct text line;

    if (!journal_next_line(replay->journal, &line))
        return false;
    replay_enter(replay, replay->job);
    return true;
}

void by_place_replay_alone(struct journal *journal, const struct header *header, struct run *runs)
{
    struct header *const borrowed = arena_take(&journal->header.arena, 1, sizeof *borrowed);
    struct jobs log;
    struct replay replay = {&log, journal, &header->fleet, .runs = runs};

    if (journal->checked)
        return;
    *borrowed = header_borrow(header);
    jobs_open(&log, &(struct input){.files = &journal->file.place.file, .file_count = 1}, borrowed,
              (struct purpose){CONTENT_LOG, .whole_lines = true});
    replay_walk(&replay, READ_JOBS, enter_with_own_job);
    jobs_close(&log);
}
