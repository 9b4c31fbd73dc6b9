#include "input/record.h"
#include "number/number.h"

/* A name that a message cannot hold faithfully is left for the user to fill in. */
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

static void check_log_line(const struct jobs *jobs, struct text line)
{
    const struct place place = jobs->lines.place;

    if (jobs->lines.torn)
        suggest_sed(place, "the last line is torn; drop it", "$d");
    if (is_directive(line, "#error"))
        suggest_sed(place, "this run failed; to go on from its last good job, drop the line",
                    "/^#error/d");
    if (text_contains(line, "#error\tom-assign: "))
        suggest_sed(place, "this line is torn, and an #error is joined to it; drop it",
                    "/#error.om-assign: /d");
}

bool directives_next_line(struct jobs *jobs, struct text *line)
{
    const struct table *const table = &jobs->table;

    if (!lines_next(&jobs->lines, line))
        return false;
    if (jobs->input.content == CONTENT_LOG)
        check_log_line(jobs, *line);
    if (jobs->lines.torn && table->search.origin == ORIGIN_STREAM &&
        jobs->lines.place.line != jobs->heard.torn_at)
        note_at(jobs->lines.place,
                "the stream ends in the middle of this line; was its writer killed?");
    jobs->heard.torn_at = jobs->lines.torn ? jobs->lines.place.line : 0;
    return true;
}

bool directives_next_file(struct jobs *jobs)
{
    table_end_file(&jobs->table);
    if (!lines_next_file(&jobs->lines))
        return false;
    if (jobs->lines.source.current == jobs->heard.file)
        table_expect(&jobs->table, jobs->heard.origin);
    return true;
}

enum origin origin_of(struct text provenance)
{
    return text_is(setting(provenance, "jobs"), "0") ? ORIGIN_MACHINES : ORIGIN_STREAM;
}

bool is_targeted(struct text provenance)
{
    return setting(provenance, "match").at || setting(provenance, "eligible").at;
}

static void note_other_run(struct jobs *jobs)
{
    if (!jobs->heard.other_run && jobs->input.content == CONTENT_DECISIONS)
        note_at(jobs->lines.place, "another run starts here, and is scored as part of the same; "
                                   "score each run on its own");
    jobs->heard.other_run = true;
}

bool directives_take(struct jobs *jobs, struct text line)
{
    const enum directive directive = header_take(jobs->header, line, jobs->lines.place);
    uint64_t promised;

    if (directive == DIRECTIVE_MACHINE)
        header_look_ahead(jobs->header, &jobs->lines, true);
    if (directive != DIRECTIVE_PROVENANCE)
        return directive != NO_DIRECTIVE;

    if (count_parse(setting(line, "jobs"), &promised))
        jobs->heard.promised += promised;
    if (jobs->count > 0 && !text_ends(text_trim(line), buffer_text(&jobs->header->provenance)))
        note_other_run(jobs);
    jobs->heard.targeted |= is_targeted(line);
    jobs->heard.at_start = true;
    table_expect(&jobs->table, origin_of(line));
    if (!jobs->table.settled)
        record_pick_columns(jobs);
    return true;
}

/* The outputs of one run, after restarts, have the same header but go on with other jobs. */
void directives_first_job(struct jobs *jobs)
{
    jobs->heard.at_start = false;
    if (jobs->count == 1)
        buffer_set(&jobs->heard.first_id, jobs->job.id);
    else if (jobs->job.id.at && text_equal(jobs->job.id, buffer_text(&jobs->heard.first_id)))
        note_other_run(jobs);
}
