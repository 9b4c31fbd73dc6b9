#include "input/rows.h"

#include "input/remarks.h"
#include "stream/logged.h"

#include <inttypes.h>
#include <unistd.h>

void rows_open(struct rows *rows, const struct input *input, struct header *header,
               struct purpose purpose)
{
    *rows = (struct rows){*input, purpose, header, .promised = purpose.earlier,
                          .record = {&rows->input, &rows->purpose, header, .table = &rows->table}};
    rows->purpose.echo |= input->explain;
    rows->purpose.events |= purpose.content == CONTENT_LOG;
    lines_open(&rows->lines, input->files, input->file_count);
    rows->lines.progress = input->progress;
    rows->lines.requests = purpose.requests;
    rows->lines.cuts_long = input->skip_bad;
    table_open(&rows->table, &rows->lines);
    if (purpose.content != CONTENT_LOG)
        source_refuse_output(&rows->lines.source, STDOUT_FILENO, "standard output");
    if (input->file_count == 0 && !(purpose.head_only && header->overridden) &&
        isatty(STDIN_FILENO))
        note("reading %s from the terminal, one a line, until Ctrl-D; see %s --help",
             purpose.content == CONTENT_DECISIONS ? "decisions"
             : header->overridden                 ? "the sizes of jobs"
                                                  : "speeds such as 3,2,1, and then sizes",
             program_name);
    record_pick_columns(&rows->record, false); /* a comment among the first lines may name them */
}

/* How a file is read does not depend on the machines, so for --explain any one will do. */
static void add_stand_in(struct rows *rows, struct header *header)
{
    struct buffer filters = {0};

    for (size_t i = 0; i < header->targeting.count; i++)
        add_filter(&filters, header->targeting.matches[i].sheet, text_of(""));
    const struct text market = text_of(rows->input.market ? "any" : "");
    header_add(header,
               (struct machine_entry){{0}, market, 1, 1, {.filters = buffer_text(&filters)}},
               rows->lines.place);
    buffer_free(&filters);
    header_override(header, header->targeting, true);
    rows->purpose.content = CONTENT_HISTORY;
}

void rows_start(struct rows *rows, struct header *header)
{
    rows->header = header;
    if (header->fleet.count == 0)
        add_stand_in(rows, header);
    if (rows->purpose.content == CONTENT_LOG && header_setting(header, "cap").at)
        header_use_orders(header, true);
    if (rows->purpose.content == CONTENT_LOG && header_setting(header, "edited").at)
        header->edited = true;
    header->passes_events |= !header->fleet.sealed && !rows->purpose.events;
    if (!header->fleet.sealed)
        header_seal(header);
    record_start(&rows->record, header);
    record_pick_columns(&rows->record, rows->targeted);
}

/* Fails with a sed command that mends the file. A name that cannot be shown becomes $THAT_FILE. */
static _Noreturn void suggest_sed(struct place place, const char *trouble, const char *script)
{
    const struct text name = text_of(place.file);
    struct buffer quoted = {0};

    buffer_add_string(&quoted, text_starts(name, "-") ? "'./" : "'");
    for (size_t i = 0; i < name.length; i++)
        buffer_add(&quoted, name.at[i] == '\'' ? text_of("'\\''") : (struct text){name.at + i, 1});
    buffer_add_byte(&quoted, '\'');
    const char *const shown = SHOW_UP_TO(1024, buffer_text(&quoted));
    die_at(place, "%s with: sed -i.bak '%s' %s", trouble, script,
           text_is(buffer_text(&quoted), shown) ? shown : "\"$THAT_FILE\"");
}

/* A whole decision does, whatever its cells hold. */
static bool ends_in_number(struct text line)
{
    double gain;
    return number_parse(logged_gain(line), &gain);
}

void refuse_failure_in_log(struct text line, struct place place)
{
    if (is_directive(line, FAILURE_MARK))
        suggest_sed(place, "this run failed; to go on from its last good job, drop the line",
                    "/^#error/d");
    if (text_contains(line, "#error\tom-assign: ") && !ends_in_number(line))
        suggest_sed(place, "this line is torn, and an #error is joined to it; drop it",
                    "/#error.om-assign: /d");
}

bool rows_next_line(struct rows *rows, struct text *line)
{
    if (!lines_next(&rows->lines, line) || (rows->lines.torn && rows->purpose.whole_lines))
        return false;
    if (rows->purpose.content == CONTENT_LOG) {
        if (rows->lines.torn)
            suggest_sed(rows->lines.place, "the last line is torn; drop it", "$d");
        refuse_failure_in_log(*line, rows->lines.place);
    }
    const bool torn = rows->lines.torn && rows->table.search.origin == ORIGIN_STREAM;
    if (torn && rows->lines.place.line != rows->torn_at)
        note_at(rows->lines.place, "the stream ends in the middle of this line%s",
                rows->purpose.live ? ", which is left out" : "; was its writer killed?");
    rows->torn_at = rows->lines.torn ? rows->lines.place.line : 0;
    return !(torn && rows->purpose.live);
}

bool rows_next_file(struct rows *rows)
{
    table_end_file(&rows->table);
    if (!lines_next_file(&rows->lines))
        return false;
    if (rows->lines.source.current == rows->ahead_file)
        table_expect(&rows->table, rows->ahead_origin);
    return true;
}

/* Takes what an #om line says of the rows. */
static enum origin read_origin(struct rows *rows, struct text line)
{
    rows->targeted |= setting(line, "match").at || setting(line, "eligible").at ||
                      setting(line, "time").at || setting(line, "reserve").at ||
                      setting(line, "user").at || setting(line, "page").at;
    rows->has_events |= setting(line, "event").at && setting(line, "window").at;
    return text_is(setting(line, "jobs"), "0") ? ORIGIN_MACHINES : ORIGIN_STREAM;
}

void rows_read_ahead(struct rows *rows)
{
    struct lines *const lines = &rows->lines;
    const struct mark_in_lines mark = lines_mark(lines);

    source_await(&lines->source,
                 rows->header->fleet.count == 0
                     ? "#machine lines, as a job came first; give --speeds or -M to start at once"
                     : "the #om line and all its machines; give --speeds or -M to start at once");
    do {
        for (struct text line; !header_is_complete(rows->header) && lines_next(lines, &line);)
            if (header_take_from(rows->header, lines, line) == DIRECTIVE_PROVENANCE) {
                rows->ahead_file = lines->source.current;
                rows->ahead_origin = read_origin(rows, line);
            }
    } while (!header_is_complete(rows->header) && lines_next_file(lines));
    lines_rewind(lines, mark);
    source_await(&lines->source, NULL);
    if (lines->source.current == rows->ahead_file)
        table_expect(&rows->table, rows->ahead_origin);
}

static void note_other_run(struct rows *rows)
{
    if (rows->runs != TWO_RUNS && rows->purpose.content == CONTENT_DECISIONS)
        note_at(rows->lines.place, "another run starts here, and is scored as part of the same; "
                                   "score each run on its own");
    rows->runs = TWO_RUNS;
}

static void take_provenance(struct rows *rows, struct text line)
{
    uint64_t promised;

    if (count_parse(setting(line, "jobs"), &promised))
        rows->promised += promised;
    if (rows->record.job.offer.number > 0 &&
        !text_ends(text_trim(line), buffer_text(&rows->header->provenance)))
        note_other_run(rows);
    if (rows->runs == ONE_RUN)
        rows->runs = NO_JOB_SINCE_HEADER;
    table_expect(&rows->table, read_origin(rows, line));
    if (rows->input.only_for_logs && rows->table.search.origin == ORIGIN_STREAM)
        rows->input.size = rows->input.id = rows->input.market = NULL;
    if (!rows->table.settled)
        record_pick_columns(&rows->record, rows->targeted);
}

/*
 * After a restart, a run repeats its header and goes on with new jobs. If the first job's id comes
 * again after a header, then this is a second run over the same jobs.
 */
static void check_first_job(struct rows *rows, const struct job *job)
{
    rows->runs = ONE_RUN;
    if (job->offer.number == 1)
        buffer_set(&rows->first_id, job->id);
    else if (job->id.at && text_equal(job->id, buffer_text(&rows->first_id)))
        note_other_run(rows);
}

/* Within a user's table, a line such as #error is not om's. --skip-bad takes it for a comment. */
static bool heeds_directives(const struct rows *rows)
{
    const struct layout *const layout = &rows->table.layout;
    return !rows->input.skip_bad || layout->stream || layout->heading < HEADING_FIELDS;
}

bool rows_is_event(const struct rows *rows, struct text line)
{
    return rows->has_events && event_in(line) &&
           (!rows->table.settled || rows->table.layout.stream);
}

/* As in a #machine line, blanks may stand for the tabs. False for a bad line that is skipped. */
static bool take_event(struct rows *rows, struct text line)
{
    struct record *const record = &rows->record;
    const bool tabs = text_has(line, '\t');
    struct text rest = line, fields[EVENT_TIME_FIELD + 1];

    for (size_t i = 0; i < COUNT(fields); i++)
        fields[i] = !rest.at ? text_of("") : tabs ? text_cut(&rest, '\t') : text_word(&rest);
    table_take_aside(&rows->table, line);
    record_set_event(record, event_in(line), fields[1]);
    record->job.rest = fields[EVENT_TIME_FIELD];
    if (text_trim(record->job.id).length > 0 &&
        stream_time_parse(record->job.rest, &record->job.offer.time))
        return true;
    if (!rows->input.skip_bad)
        die_at(rows->lines.place,
               "this event lacks its job's id, or a time in UTC; write %s ID TIME, "
               "or drop the line",
               SHOW(event_mark(record->job.event)));
    if (faults_add(&record->faults, FAULT_EVENT, rows->lines.place))
        faults_note_first(FAULT_EVENT, rows->lines.place, SHOW(line));
    return false;
}

bool rows_take(struct rows *rows, struct text line)
{
    if (rows_is_event(rows, line))
        return take_event(rows, line);
    const enum directive directive =
        heeds_directives(rows) ? header_take_from(rows->header, &rows->lines, line) : NO_DIRECTIVE;

    if (directive == DIRECTIVE_PROVENANCE)
        take_provenance(rows, line);
    if (directive != NO_DIRECTIVE)
        return false;
    if (!rows->table.settled)
        record_preview(&rows->record, line);
    if (!table_take(&rows->table, line))
        return false;
    record_read(&rows->record);
    if (rows->input.skip_bad)
        record_check_length(&rows->record);
    if (rows->runs == NO_JOB_SINCE_HEADER && !rows->record.job.event)
        check_first_job(rows, &rows->record.job);
    return true;
}

void rows_report(const struct rows *rows)
{
    const uint64_t count = rows->record.job.offer.number;

    doubts_report(&rows->table.doubts);
    remarks_on_input(&rows->record);
    if (count < rows->promised && rows->purpose.content <= CONTENT_DECISIONS)
        note("the #om line promises %" PRIu64 " jobs, but there are %" PRIu64
             "; was the stream cut short?",
             rows->promised, count);
}

void rows_close(struct rows *rows)
{
    record_free(&rows->record);
    table_close(&rows->table);
    lines_close(&rows->lines);
    buffer_free(&rows->first_id);
}
