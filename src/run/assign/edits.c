/*
 * An edit is a difference between a machine in the sheet and the same machine in the journal's
 * head. It must not change a logged decision. So the machine keeps its old terms for times up to
 * the journal's latest, and has the new ones after that. The two lists of machines are merged into
 * one that has both terms, and the restart replays the journal with that list.
 *
 * Finding the latest time takes a pass over the journal, which most restarts can do without. So the
 * lists are merged once to see whether anything has changed, and only then again with the times.
 */
#include "run/assign/edits.h"

#include "number/timeline.h"
#include "run/assign/journal.h"
#include "run/assign/replay.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* The note on the edits must stay readable, so it cuts long names and stops after a few lines. */
enum { NAME_BYTES = 48, CHANGES_BYTES = 600, NOTE_BYTES = 768 /* with the change that overruns */ };

/* How many jobs the journal gave to one machine, and the latest of their times. */
struct past {
    uint64_t count;
    int64_t last;
};

struct merger {
    struct jobs *log;
    const struct fleet *logged;
    bool contracts;
    struct past *served; /* by the machine's number there; NULL until the log is read */
    size_t time_field;
    struct timeline times;
    int64_t latest;
    struct header merged;
    struct buffer changes;
};

static bool count_job(struct replay *replay)
{
    struct merger *const merger = replay->context;
    struct moment moment;

    if (!time_parse(text_field(replay->line, '\t', merger->time_field), ORDER_UNSET, &moment) ||
        moment.clock < EARLIEST || moment.clock > LATEST)
        return true; /* the restart refuses this line later, unless it is a bad job's */
    timeline_add(&merger->times, moment.clock);

    const struct text name = machine_in_line(replay->line);
    const uint32_t machine =
        text_is(name, "-") ? NO_NAME : names_find(&replay->fleet->machine_names, name);
    if (machine != NO_NAME) {
        struct past *const past = &merger->served[machine];
        if (past->count++ == 0 || moment.clock > past->last)
            past->last = moment.clock;
    }
    return true;
}

/* A job of 2099 must not put off all edits, so the latest time leaves the wild ones aside. */
static void read_log(struct merger *merger)
{
    struct replay replay = {merger->log, merger->logged, .context = merger};
    const struct mark_in_lines first_job = lines_mark(&merger->log->rows.lines);

    merger->time_field = header_time_field(merger->log->rows.header);
    merger->served = arena_take(&merger->merged.arena, merger->logged->count, sizeof(struct past));
    replay_walk(&replay, READ_LINES, count_job);
    lines_rewind(&merger->log->rows.lines, first_job); /* the restart uses the same reader */

    const struct stretch_of_time ordinary = timeline_ordinary(&merger->times);
    merger->latest = ordinary.count > 0 ? ordinary.last : EARLIEST;
    timeline_free(&merger->times);
}

static _Noreturn void refuse(struct text name, const char *what)
{
    die("machine '%s' has another %s than in the journal, and that would change its past; put the "
        "old one back, end or pause that row, and add a row with another name",
        SHOW(name), what);
}

static void tell(struct merger *merger, struct text name, const char *what, bool if_so)
{
    if (!if_so || merger->changes.length > CHANGES_BYTES)
        return;
    buffer_add_string(&merger->changes, merger->changes.length > 0 ? ", '" : "'");
    buffer_add_string(&merger->changes, SHOW_UP_TO(NAME_BYTES, name));
    buffer_add_string(&merger->changes, "' ");
    buffer_add_string(&merger->changes, what);
    buffer_add_string(&merger->changes,
                      merger->changes.length > CHANGES_BYTES ? ", and perhaps more" : "");
}

static void check_term(struct merger *merger, const struct term *term, struct machine_entry old,
                       struct machine_entry new)
{
    char change[64];

    if (!term_differs(term, &old.terms, &new.terms))
        return;
    if (term->edits == FIXED)
        refuse(old.name, term->key);
    if (term == &term_table[TERM_STATUS])
        snprintf(change, sizeof change, "%s", new.terms.paused ? "is paused" : "runs again");
    else
        snprintf(change, sizeof change, "has a new %s", term->key);
    tell(merger, old.name, change, true);
}

static void check(struct merger *merger, struct machine_entry old, struct machine_entry new,
                  struct past served)
{
    const uint64_t most =
        old.terms.clicks ? 1 : old.capacity; /* the journal does not add up clicks */
    const uint64_t billed = served.count < most ? served.count : most;

    if (old.speed != new.speed)
        refuse(old.name, "speed");
    if (!text_equal(old.market, new.market))
        refuse(old.name, "market");
    if ((old.capacity == UNLIMITED) != (new.capacity == UNLIMITED) && old.terms.delivered.set)
        refuse(old.name, "kind of goal for what it has delivered");
    if (new.capacity < billed)
        die("machine '%s' is billed for %" PRIu64
            " jobs already, and its capacity cannot be less; give it that many, or pause it",
            SHOW(old.name), billed);
    for (size_t i = 0; i < TERM_COUNT; i++)
        check_term(merger, &term_table[i], old, new);
    tell(merger, old.name, "has new targeting", !text_equal(old.terms.filters, new.terms.filters));
    tell(merger, old.name, "has a new capacity", old.capacity != new.capacity);
}

/* Terms that no job has come under yet are replaced. */
static void add_edited(struct merger *merger, struct machine_entry old, struct machine_entry new,
                       struct past served)
{
    const int64_t since =
        1 + (served.count > 0 && served.last > merger->latest ? served.last : merger->latest);
    const struct terms *past =
        old.terms.earlier && old.terms.since >= since ? old.terms.earlier : &old.terms;
    size_t edits = 0;

    new.terms.since = since < LATEST ? since : LATEST;
    new.terms.earlier = past;

    /* Under contracts a capacity decides what the last job pays, so the past keeps its own. */
    struct terms pinned = *past;
    if (merger->contracts && new.capacity != old.capacity) {
        if (!pinned.capacity.set)
            pinned.capacity =
                (struct amount){old.capacity == UNLIMITED ? HUGE_VAL : (double)old.capacity, true};
        new.terms.earlier = &pinned;
    } else if (terms_alike(&new.terms, &old.terms)) {
        new.terms = old.terms;
    }
    for (; past; past = past->earlier)
        if (++edits > EDIT_LIMIT)
            die("machine '%s' passes the limit of %d edits; start a new journal", SHOW(new.name),
                EDIT_LIMIT);
    header_add(&merger->merged, new, (struct place){0});
}

/* A machine that is gone is paused from now on, and one that is new was paused until now. */
static void merge(struct merger *merger, const struct fleet *sheet)
{
    for (size_t i = 0; i < merger->logged->count; i++) {
        const struct machine_entry old = fleet_entry(merger->logged, i);
        const uint32_t number = names_find(&sheet->machine_names, old.name);
        const struct past served = merger->served ? merger->served[i] : (struct past){0};
        struct machine_entry new = number == NO_NAME ? old : fleet_entry(sheet, number);

        new.terms.paused |= number == NO_NAME;
        if (number == NO_NAME)
            tell(merger, old.name, "is removed", !old.terms.paused);
        else
            check(merger, old, new, served);
        add_edited(merger, old, new, served);
    }
    for (size_t i = 0; i < sheet->count; i++) {
        const struct machine_entry new = fleet_entry(sheet, i);
        struct machine_entry old = new;

        if (names_find(&merger->logged->machine_names, new.name) != NO_NAME)
            continue;
        old.terms = terms_fixed_part(&new.terms);
        old.terms.filters = new.terms.filters;
        old.terms.paused = true;
        tell(merger, new.name, "is added", true);
        add_edited(merger, old, new, (struct past){0});
    }
}

void edits_merge(struct header *header)
{
    struct jobs *const log = journal_to_edit(&header->targeting);
    if (!log)
        return;
    struct merger merger = {log, &log->rows.header->fleet, header->targeting.contracts,
                            .latest = LATEST};

    merge(&merger, &header->fleet);
    if (merger.changes.length > 0) {
        fleet_free(&merger.merged.fleet);
        merger.changes.length = 0;
        read_log(&merger);
        merge(&merger, &header->fleet);
        note("the sheet has changed, for jobs after %s: %s", SHOW_TIME(merger.latest),
             SHOW_UP_TO(NOTE_BYTES, buffer_text(&merger.changes)));
    }
    header->edited = log->rows.header->edited || merger.changes.length > 0;
    header->overridden |= header->edited;
    header_adopt(header, &merger.merged, false);
    header_free(&merger.merged);
    buffer_free(&merger.changes);
}
