/* The start of a stream: getting all the machines, wherever they stand, before any job is read. */
#include "input/record.h"

#include "number/number.h"

#include <inttypes.h>

#define LOST_MACHINES "the #om line promises %" PRIu64 " machines, but there are %zu"

static bool is_idle(struct text line)
{
    return text_trim(line).length == 0 || starts_comment(line);
}

static bool is_complete(const struct header *header)
{
    return header->declared > 0 && header->fleet.count >= header->declared;
}

/* Reads up to the first line that may be a job, and leaves that current. */
static bool read_head(struct jobs *jobs, struct text *line)
{
    do {
        while (directives_next_line(jobs, line)) {
            if (!is_idle(*line))
                return true;
            if (!directives_take(jobs, *line))
                table_take(&jobs->table, *line);
        }
    } while (directives_next_file(jobs));
    return false;
}

/* A first line of numbers is speeds if a lone cell follows it; "5 17" may also be a size and id. */
static bool holds_speeds(struct jobs *jobs, struct text line)
{
    const size_t length = line.length;
    struct text next = text_of("");

    if (number_list(line, NULL) < 2 ||
        (text_has(line, ',') && jobs->input.dialect.mark == MARK_COMMA))
        return false;
    for (size_t seen = length; is_idle(next) && lines_extend(&jobs->lines, &line);
         seen = line.length) {
        next = text_from(line, seen);
        while (text_starts(next, "\r") || text_starts(next, "\n"))
            next = text_from(next, 1);
        if (is_directive(next, "#machine") || is_directive(next, "#om"))
            return false;
    }
    if (!is_idle(next)) {
        const bool has_comma = text_has(next, ',') && text_has((struct text){line.at, length}, ',');
        text_word(&next);
        if (has_comma || text_trim(next).length > 0)
            return false;
    }
    return true;
}

/*
 * The jobs that continue a run may start with its line of speeds again. With a tab it is more
 * likely a job and its id, which a live pipe must not be kept waiting for.
 */
static bool repeats_speeds(struct jobs *jobs, struct text line)
{
    struct header again = {0};
    struct text next;
    bool same =
        header_add_speeds(&again, line) >= 2 && fleet_equal(&again.fleet, &jobs->header->fleet);

    header_free(&again);
    if (same && text_has(line, '\t')) {
        same = lines_glance(&jobs->lines, &line, &next);
        line = lines_retract(&jobs->lines);
    }
    return same && holds_speeds(jobs, line);
}

/* True if the current line is one of speeds, and is dealt with. */
static bool take_bare_speeds(struct jobs *jobs, struct text line)
{
    struct header *const header = jobs->header;
    const enum content content = jobs->input.content;
    bool speeds = false;

    if (jobs->input.size || jobs->table.search.origin != ORIGIN_FOREIGN)
        return false;
    if (content == CONTENT_HISTORY)
        speeds = holds_speeds(jobs, line);
    else if (content == CONTENT_JOBS && !header->overridden && header->fleet.sealed)
        speeds = repeats_speeds(jobs, line);
    else if (content == CONTENT_JOBS && !header->overridden && !header->has_provenance)
        speeds = header->fleet.count == 0 && holds_speeds(jobs, line);
    line = lines_retract(&jobs->lines);
    if (speeds && !header->fleet.sealed)
        header_add_speeds(header, line);
    return speeds;
}

static void take_ahead(struct jobs *jobs, struct text line)
{
    const enum directive directive = header_take(jobs->header, line, jobs->lines.place);

    if (directive == DIRECTIVE_PROVENANCE) {
        jobs->heard.file = jobs->lines.source.current;
        jobs->heard.origin = origin_of(line);
        jobs->heard.targeted |= is_targeted(line);
    } else if (directive == DIRECTIVE_MACHINE) {
        header_look_ahead(jobs->header, &jobs->lines, true);
    }
}

/* sort may have moved the # lines behind the jobs. */
static void read_ahead(struct jobs *jobs)
{
    struct lines *const lines = &jobs->lines;
    const struct mark_in_lines mark = lines_mark(lines);

    source_await(&lines->source,
                 jobs->header->fleet.count == 0
                     ? "#machine lines, as a job came first; give --speeds or -M to start at once"
                     : "the #om line and all its machines; give --speeds or -M to start at once");
    do {
        for (struct text line; !is_complete(jobs->header) && lines_next(lines, &line);)
            take_ahead(jobs, line);
    } while (!is_complete(jobs->header) && lines_next_file(lines));
    lines_rewind(lines, mark);
    source_await(&lines->source, NULL);
    if (lines->source.current == jobs->heard.file)
        table_expect(&jobs->table, jobs->heard.origin);
}

static bool must_read_ahead(const struct jobs *jobs)
{
    const struct header *const header = jobs->header;

    if (header->overridden)
        return false;
    if (jobs->input.content == CONTENT_DECISIONS)
        return !is_complete(header);
    /* Machines with filters mean nothing without the #om line. */
    if (header->fleet.count > 0)
        return header->fleet.machines[0].filters > 0 && !header->has_provenance &&
               !targeting_is_on(&header->targeting);
    return jobs->input.content == CONTENT_JOBS && !jobs->input.size &&
           (header->has_provenance || !jobs->input.explain);
}

static void fall_back(struct header *header, const struct header *other)
{
    for (size_t i = 0; i < other->fleet.count; i++)
        header_add(header, fleet_entry(&other->fleet, i), (struct place){0});
    if (!targeting_is_on(&header->targeting))
        header->targeting = other->targeting;
}

static void insist_on_machines(const struct jobs *jobs)
{
    const struct header *const header = jobs->header;
    const struct place file = {jobs->lines.place.file, 0};

    if (jobs->input.content == CONTENT_LOG && !header->has_provenance)
        die_at(file, "there is no #om line at its start; resume from the output of om-assign");
    /* Users may filter machines out of a problem, but decisions need all of theirs. */
    if (header->fleet.count < header->declared && jobs->input.content != CONTENT_JOBS)
        die_at(file, LOST_MACHINES "; keep all the #machine lines", header->declared,
               header->fleet.count);
    if (header->fleet.count < header->declared && header->fleet.count > 0 && !header->fleet.sealed)
        note_at(file, LOST_MACHINES, header->declared, header->fleet.count);
    if (header->fleet.count == 0 && !jobs->input.machines_optional &&
        !(jobs->input.explain && jobs->input.content == CONTENT_JOBS))
        die_at(file,
               "no machines; give --speeds 3,2,1, or -M FILE, or #machine lines before the jobs%s",
               jobs->input.size || jobs->input.content != CONTENT_JOBS
                   ? ""
                   : ", or a first line of two or more speeds and then one size a line");
}

void preamble_read(struct jobs *jobs)
{
    struct header *const header = jobs->header;
    const struct input *const input = &jobs->input;
    struct text line;

    /* A stream's first line says what targeting the machine file must be read for. */
    const bool waits =
        !header->overridden || !input->eager || source_is_regular(&jobs->lines.source);
    if (waits && read_head(jobs, &line) && !take_bare_speeds(jobs, line)) {
        lines_unread(&jobs->lines);
        if (must_read_ahead(jobs))
            read_ahead(jobs);
    }
    if (header->overridden) {
        if (!header->fleet.sealed)
            input_add_machines(input, header);
        return;
    }
    if (header->fleet.count == 0 && input->fallback)
        fall_back(header, input->fallback);
    insist_on_machines(jobs);
}
