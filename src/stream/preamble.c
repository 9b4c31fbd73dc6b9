/* The start of a stream: getting all the machines, wherever they stand, before any job is read. */
#include "stream/record.h"

#include "number/number.h"

#include <inttypes.h>

#define LOST_MACHINES "the #om line promises %" PRIu64 " machines, but there are %zu"

static bool is_idle(struct text line)
{
    return text_trim(line).length == 0 || starts_comment(line);
}

static bool is_complete(const struct roster *roster)
{
    return roster->declared > 0 && roster->fleet.count >= roster->declared;
}

/* Reads up to the first line that may be a job, and leaves that current. */
static bool read_head(struct jobs *jobs, struct text *line)
{
    while (record_next_line(jobs, line)) {
        if (!is_idle(*line))
            return true;
        record_take(jobs, *line);
    }
    return false;
}

/* A first line of numbers is speeds if a lone cell follows it; "5 17" may also be a size and id. */
static bool take_bare_speeds(struct jobs *jobs, struct text line)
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
    lines_unread(&jobs->lines);
    lines_next(&jobs->lines, &line);
    return roster_add_speeds(jobs->roster, line) > 0;
}

/* The jobs that continue a run may start with its line of speeds again. */
static bool repeats_speeds(const struct fleet *fleet, struct text line)
{
    struct roster again = {0};
    const bool same = roster_add_speeds(&again, line) >= 2 && fleet_equal(&again.fleet, fleet);

    roster_free(&again);
    return same;
}

/* sort may have moved the # lines behind the jobs. */
static void read_ahead(struct jobs *jobs)
{
    struct lines *const lines = &jobs->lines;

    lines_mark(lines,
               jobs->roster->fleet.count == 0
                   ? "#machine lines, as a job came first; give --speeds or -M to start at once"
                   : "the #om line and all its machines; give --speeds or -M to start at once");
    do {
        for (struct text line; !is_complete(jobs->roster) && lines_next(lines, &line);)
            roster_take(jobs->roster, line, lines->place);
    } while (!is_complete(jobs->roster) && lines_next_file(lines));
    lines_rewind(lines);
}

static bool must_read_ahead(const struct jobs *jobs)
{
    const struct roster *const roster = jobs->roster;

    if (jobs->input.content == CONTENT_DECISIONS)
        return !is_complete(roster);
    return jobs->input.content == CONTENT_JOBS && !jobs->input.size && roster->fleet.count == 0;
}

static void insist_on_machines(const struct jobs *jobs)
{
    const struct roster *const roster = jobs->roster;
    const struct place file = {jobs->lines.place.file, 0};

    if (jobs->input.content == CONTENT_LOG && !roster->has_provenance)
        die_at(file, "there is no #om line at its start; resume from the output of om-assign");
    /* Users may filter machines out of a problem, but decisions need all of theirs. */
    if (roster->fleet.count < roster->declared && jobs->input.content != CONTENT_JOBS)
        die_at(file, LOST_MACHINES "; keep all the #machine lines", roster->declared,
               roster->fleet.count);
    if (roster->fleet.count < roster->declared && roster->fleet.count > 0 && !roster->fleet.sealed)
        note_at(file, LOST_MACHINES, roster->declared, roster->fleet.count);
    if (roster->fleet.count == 0)
        die_at(file,
               "no machines; give --speeds 3,2,1, or -M FILE, or #machine lines before the jobs%s",
               jobs->input.size || jobs->input.content != CONTENT_JOBS
                   ? ""
                   : ", or a first line of two or more speeds and then one size a line");
}

void preamble_read(struct jobs *jobs)
{
    struct roster *const roster = jobs->roster;
    struct text line;

    if (roster->overridden)
        return;
    if (read_head(jobs, &line)) {
        const bool may_be_speeds = !jobs->input.size && jobs->input.content == CONTENT_JOBS;
        if (may_be_speeds && roster->fleet.sealed && repeats_speeds(&roster->fleet, line))
            return;
        if (may_be_speeds && roster->fleet.count == 0 && !roster->has_provenance &&
            take_bare_speeds(jobs, line))
            return;
        lines_unread(&jobs->lines);
        if (must_read_ahead(jobs))
            read_ahead(jobs);
    }
    insist_on_machines(jobs);
}
