#include "input/preamble.h"

#include <inttypes.h>

#define LOST_MACHINES "the #om line promises %" PRIu64 " machines, but there are %zu"

static bool is_blank_or_comment(struct text line)
{
    return text_trim(line).length == 0 || starts_comment(line);
}

/* Reads up to the first line that may be a job or is an event, and leaves that current. */
static bool read_head(struct rows *rows, struct text *line)
{
    do {
        while (rows_next_line(rows, line)) {
            if (!is_blank_or_comment(*line) || rows_is_event(rows, *line))
                return true;
            rows_take(rows, *line);
        }
    } while (rows_next_file(rows));
    return false;
}

/*
 * Whether this line of numbers lists speeds. "5 17" could also be a size and an id, and is read so
 * if the next line has several cells too.
 */
static bool holds_speeds(struct rows *rows, struct text line)
{
    const size_t length = line.length;
    struct text next = text_of("");

    if (number_list(line, NULL) < 2 ||
        (text_has(line, ',') && rows->input.dialect.mark == MARK_COMMA))
        return false;
    for (size_t seen = length; is_blank_or_comment(next) && lines_extend(&rows->lines, &line);
         seen = line.length) {
        next = text_from(line, seen);
        while (text_starts(next, "\r") || text_starts(next, "\n"))
            next = text_from(next, 1);
        if (is_directive(next, "#machine") || is_directive(next, "#om"))
            return false;
    }
    if (!is_blank_or_comment(next)) {
        const bool has_comma = text_has(next, ',') && text_has((struct text){line.at, length}, ',');
        text_word(&next);
        if (has_comma || text_trim(next).length > 0)
            return false;
    }
    return true;
}

/*
 * Whether the jobs that continue a run start with its line of speeds again. A line with a tab is
 * more likely a job and its id, so in that case this does not wait on a live pipe for another line.
 */
static bool repeats_speeds(struct rows *rows, struct text line)
{
    struct header again = {0};
    struct text next;
    bool same =
        header_add_speeds(&again, line) >= 2 && fleet_equal(&again.fleet, &rows->header->fleet);

    header_free(&again);
    if (same && text_has(line, '\t')) {
        same = lines_glance(&rows->lines, &line, &next);
        line = lines_retract(&rows->lines);
    }
    return same && holds_speeds(rows, line);
}

/* True if the current line is a list of speeds. Adds those machines, unless the fleet is sealed. */
static bool take_bare_speeds(struct rows *rows, struct text line)
{
    struct header *const header = rows->header;
    const enum content content = rows->purpose.content;
    bool speeds = false;

    if (rows->input.size || rows->table.search.origin != ORIGIN_FOREIGN)
        return false;
    if (content == CONTENT_HISTORY)
        speeds = holds_speeds(rows, line);
    else if (content == CONTENT_JOBS && !header->overridden && header->fleet.sealed)
        speeds = repeats_speeds(rows, line);
    else if (content == CONTENT_JOBS && !header->overridden && !header->has_provenance)
        speeds = header->fleet.count == 0 && holds_speeds(rows, line);
    line = lines_retract(&rows->lines);
    if (speeds && !header->fleet.sealed)
        header_add_speeds(header, line);
    return speeds;
}

static bool must_read_ahead(const struct rows *rows)
{
    const struct header *const header = rows->header;

    if (header->overridden)
        return false;
    if (rows->purpose.content == CONTENT_DECISIONS)
        return !header_is_complete(header);
    /* Machines with filters or terms mean little without the #om line. */
    if (header->fleet.count > 0)
        return header->needs_provenance && !header->has_provenance &&
               !targeting_has_columns(&header->targeting);
    return rows->purpose.content == CONTENT_JOBS && !rows->input.size &&
           (header->has_provenance || !rows->input.explain);
}

static void insist_on_machines(const struct rows *rows)
{
    const struct header *const header = rows->header;
    const struct place file = {rows->lines.place.file, 0};

    if (rows->purpose.content == CONTENT_LOG && !header->has_provenance)
        die_at(file, "there is no #om line at its start; resume from the output of om-assign");
    /* Users may filter machines out of a problem, but decisions need all of theirs. */
    if (header->fleet.count < header->declared && rows->purpose.content != CONTENT_JOBS)
        die_at(file, LOST_MACHINES "; keep all the #machine lines", header->declared,
               header->fleet.count);
    if (header->fleet.count < header->declared && header->fleet.count > 0 && !header->fleet.sealed)
        note_at(file, LOST_MACHINES, header->declared, header->fleet.count);
    if (header->fleet.count == 0 && !rows->purpose.machines_optional &&
        !(rows->input.explain && rows->purpose.content == CONTENT_JOBS))
        die_at(file,
               "no machines; give --speeds 3,2,1, or -M FILE, or #machine lines before the jobs%s",
               rows->input.size || rows->purpose.content != CONTENT_JOBS
                   ? ""
                   : ", or a first line of two or more speeds and then one size a line");
}

void preamble_read(struct rows *rows)
{
    struct header *const header = rows->header;
    struct text line;

    /* A stream's first line says what targeting the machine file must be read for. */
    const bool waits =
        !header->overridden || !rows->purpose.eager || source_is_regular(&rows->lines.source);
    if (waits && read_head(rows, &line) && !take_bare_speeds(rows, line)) {
        lines_unread(&rows->lines);
        if (must_read_ahead(rows))
            rows_read_ahead(rows);
    }
    header->overridden |= header->fleet.count == 0 && rows->input.sheet.file;
    if (header->overridden) {
        if (!header->fleet.sealed)
            input_add_machines(&rows->input, header);
        return;
    }
    if (header->fleet.count == 0 && rows->purpose.fallback)
        header_adopt(header, rows->purpose.fallback, true);
    insist_on_machines(rows);
}
