/*
 * An edit is a difference between a machine in the sheet and the same machine in the journal's
 * head. It must not change the past. A job is judged by the terms of its own time, so the machine
 * keeps its old terms for times up to the journal's latest, and has the new ones after that. The
 * two lists of machines are merged into one that has both terms, and the restart replays the
 * journal with that list.
 *
 * A job with a wild time (time/timeline.h), such as one of 2099, must neither put the edit off
 * nor come under it. So the old terms return for the span of each later stretch of times, and the
 * new ones hold again after it.
 *
 * Finding those times takes a pass over the journal, which most restarts can do without. So the
 * lists are merged once to see whether anything has changed, and only then again with the times.
 */
#include "run/assign/edits.h"

#include "number/number.h"
#include "run/journal/carry.h"
#include "run/journal/journal.h"
#include "run/journal/replay.h"
#include "time/timeline.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* The note on the edits must stay readable, so it cuts long names and stops after a few lines. */
enum { NAME_BYTES = 48, CHANGES_BYTES = 600, NOTE_BYTES = 768 /* with the change that overruns */ };

/* Each span lengthens an edited machine's line, so the last span covers all further stretches. */
enum { MOST_SPANS = 50 };

/* Clocks that are unset or have overflowed, and most placeholders, show a year outside these. */
enum { FIRST_LIKELY_YEAR = 1990, LAST_LIKELY_YEAR = 2037 };

struct merger {
    struct jobs *log;
    const struct fleet *logged;
    bool contracts, capped;
    double (*served)[UNITS]; /* the jobs, sizes and gains of each machine there, once it is read */
    size_t time_field;
    struct timeline times;
    struct period spans[MOST_SPANS]; /* of time that keep the old terms, the earliest first */
    size_t span_count;
    struct header merged;
    struct buffer changes;
};

static bool count_job(struct replay *replay)
{
    struct merger *const merger = replay->context;
    int64_t time;

    if (!stream_time_parse(text_field(replay->line, '\t', merger->time_field), &time))
        return true; /* the restart refuses this line later, unless it is a bad job's */
    timeline_add(&merger->times, time);

    const uint32_t machine =
        names_find(&replay->fleet->machine_names, machine_in_line(replay->line));
    if (machine == NO_NAME)
        return true;
    struct text rest = replay->line;
    double size, gain;

    merger->served[machine][IN_JOBS]++;
    merger->served[machine][IN_CLICKS] += number_parse(text_cut(&rest, '\t'), &size) ? size : 0;
    merger->served[machine][IN_MONEY] += number_parse(text_cut_last(&rest, '\t'), &gain) ? gain : 0;
    return true;
}

static bool is_likely(struct stretch_of_time stretch)
{
    return stretch.last >= time_of_date(FIRST_LIKELY_YEAR, 1, 1) &&
           stretch.first < time_of_date(LAST_LIKELY_YEAR + 1, 1, 1);
}

/*
 * The journal's latest time that is not wild. Wild times may outnumber the others, so a stretch in
 * likely years is preferred to any stretch outside them.
 */
static int64_t present_time(const struct timeline *times)
{
    struct stretch_of_time best = timeline_ordinary(times);

    for (size_t i = 0; i < times->count; i++)
        if (is_likely(times->stretches[i]) &&
            (!is_likely(best) || times->stretches[i].count > best.count))
            best = times->stretches[i];
    return best.count > 0 ? best.last : EARLIEST;
}

static void find_spans(struct merger *merger)
{
    const struct timeline *const times = &merger->times;
    struct period *span = merger->spans;

    *span = (struct period){ALL_TIME.start, present_time(times) + 1};
    for (size_t i = 0; i < times->count; i++) {
        if (times->stretches[i].first < span->end)
            continue;
        if (span < &merger->spans[MOST_SPANS - 1])
            (++span)->start = times->stretches[i].first;
        span->end = times->stretches[i].last + 1;
    }
    merger->span_count = (size_t)(span - merger->spans) + 1;
}

static void read_log(struct merger *merger)
{
    struct replay replay = {merger->log, merger->logged, .context = merger};
    const struct mark_in_lines first_job = lines_mark(&merger->log->rows.lines);

    merger->time_field = header_time_field(merger->log->rows.header);
    merger->served =
        arena_take(&merger->merged.arena, merger->logged->count, sizeof *merger->served);
    replay_walk(&replay, READ_LINES, count_job);
    lines_rewind(&merger->log->rows.lines, first_job); /* the restart uses the same reader */
    find_spans(merger);
    timeline_free(&merger->times);
}

static _Noreturn void refuse_edit(struct text name, const char *what)
{
    die("machine '%s' has another %s than in the journal, and that would change its past; put the "
        "old value back, end or pause that row, and add a row with another name (om-orders(5) "
        "lists the edits that are allowed)",
        SHOW(name), what);
}

static void list_change(struct merger *merger, struct text name, const char *what, bool if_so)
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
        refuse_edit(old.name, term->key);
    if (term == &term_table[TERM_STATUS])
        snprintf(change, sizeof change, "%s", new.terms.paused ? "is paused" : "runs again");
    else
        snprintf(change, sizeof change, "has a new %s", term->key);
    list_change(merger, old.name, change, true);
}

static void check_edit(struct merger *merger, struct machine_entry old, struct machine_entry new,
                       uint64_t served)
{
    /* If a capacity counts clicks, the number of jobs served shows only that it is not 0. */
    const uint64_t most = old.terms.clicks ? 1 : old.capacity;
    const uint64_t billed = served < most ? served : most;

    if (old.speed != new.speed)
        refuse_edit(old.name, "speed");
    if (!text_equal(old.market, new.market))
        refuse_edit(old.name, "market");
    if ((old.capacity == UNLIMITED) != (new.capacity == UNLIMITED) && old.terms.delivered.set)
        refuse_edit(old.name, "kind of goal for what it has delivered");
    if (new.capacity < billed)
        die("machine '%s' is billed for %" PRIu64
            " jobs already, and its capacity cannot be less; give it that many, or pause it",
            SHOW(old.name), billed);
    for (size_t i = 0; i < TERM_COUNT; i++)
        check_term(merger, &term_table[i], old, new);
    list_change(merger, old.name, "has new targeting",
                !text_equal(old.terms.filters, new.terms.filters));
    list_change(merger, old.name, "has a new capacity", old.capacity != new.capacity);
}

static void note_if_goal_met(const struct machine *logged, struct machine_entry old,
                             struct machine_entry new, const double served[UNITS])
{
    double had[UNITS];

    machine_had_before(logged, had);
    for (size_t unit = 0; unit < UNITS; unit++)
        had[unit] += served[unit];
    note_if_full(old, new, had);
}

/* A machine's terms while they are listed, from the latest back to the earliest. */
struct chain {
    struct terms *end; /* the last that were listed */
    double capacity;   /* under those */
    size_t length;
};

/* Under contracts a capacity decides what the last job pays, so earlier terms keep their own. */
static void add_earlier(struct merger *merger, struct chain *chain, struct terms terms,
                        int64_t since, double capacity)
{
    struct terms *const earlier = arena_take(&merger->merged.arena, 1, sizeof terms);

    *earlier = terms;
    earlier->since = since;
    earlier->earlier = NULL;
    earlier->capacity = (struct amount){capacity, merger->contracts && capacity != chain->capacity};
    chain->end->earlier = earlier;
    *chain = (struct chain){earlier, capacity, chain->length + 1};
}

static double capacity_of(struct machine_entry entry)
{
    return entry.capacity == UNLIMITED ? HUGE_VAL : (double)entry.capacity;
}

/* Each span keeps the terms that it had, and the new ones hold from its end to the next span. */
static void keep_past(struct merger *merger, struct machine_entry old, struct machine_entry *new)
{
    struct chain chain = {&new->terms, capacity_of(*new), 0};
    const struct terms *past = &old.terms;
    double past_capacity = capacity_of(old);

    for (size_t i = merger->span_count; i-- > 0;) {
        const struct period span = merger->spans[i];

        chain.end->since = span.end;
        for (;; past = past->earlier) {
            const int64_t since = past->earlier ? past->since : ALL_TIME.start;
            if (past->capacity.set)
                past_capacity = past->capacity.value;
            if (since < span.end)
                add_earlier(merger, &chain, *past, since, past_capacity);
            if (since <= span.start)
                break;
        }
        if (i > 0) {
            chain.end->since = span.start;
            add_earlier(merger, &chain, new->terms, merger->spans[i - 1].end, capacity_of(*new));
        }
    }
    if (chain.length > EDIT_LIMIT)
        die("machine '%s' passes the limit of %d edits; start a new journal", SHOW(new->name),
            EDIT_LIMIT);
}

static void add_edited(struct merger *merger, struct machine_entry old, struct machine_entry new)
{
    if (terms_alike(&new.terms, &old.terms) && (!merger->contracts || new.capacity == old.capacity))
        new.terms = old.terms;
    else
        keep_past(merger, old, &new);
    header_add(&merger->merged, new, (struct place){0});
}

/* A machine that is gone is paused from now on, and one that is new was paused until now. */
static void merge(struct merger *merger, const struct fleet *sheet)
{
    for (size_t i = 0; i < merger->logged->count; i++) {
        const struct machine_entry old = fleet_entry(merger->logged, i);
        const uint32_t number = names_find(&sheet->machine_names, old.name);
        struct machine_entry new = number == NO_NAME ? old : fleet_entry(sheet, number);

        new.terms.paused |= number == NO_NAME;
        if (number == NO_NAME)
            list_change(merger, old.name, "is removed", !old.terms.paused);
        else
            check_edit(merger, old, new, merger->served ? (uint64_t)merger->served[i][IN_JOBS] : 0);
        if (merger->served && merger->capped)
            note_if_goal_met(&merger->logged->machines[i], old, new, merger->served[i]);
        add_edited(merger, old, new);
    }
    for (size_t i = 0; i < sheet->count; i++) {
        const struct machine_entry new = fleet_entry(sheet, i);
        struct machine_entry old = new;

        if (names_find(&merger->logged->machine_names, new.name) != NO_NAME)
            continue;
        old.terms = terms_fixed_part(&new.terms);
        old.terms.filters = new.terms.filters;
        old.terms.paused = true;
        list_change(merger, new.name, "is added", true);
        add_edited(merger, old, new);
    }
}

void edits_merge(struct header *header)
{
    struct jobs *const log = journal_to_edit(&header->targeting);
    if (!log)
        return;
    struct merger merger = {log, &log->rows.header->fleet, .contracts = header->targeting.contracts,
                            .capped = header->targeting.capped};

    merge(&merger, &header->fleet);
    if (merger.changes.length > 0) {
        fleet_free(&merger.merged.fleet);
        merger.changes.length = 0;
        read_log(&merger);
        merge(&merger, &header->fleet);
        note("the sheet has changed, for jobs after %s: %s", SHOW_TIME(merger.spans[0].end - 1),
             SHOW_UP_TO(NOTE_BYTES, buffer_text(&merger.changes)));
        if (merger.span_count > 1)
            note("the journal also has jobs of much later times, from %s on; those keep the old "
                 "terms",
                 SHOW_TIME(merger.spans[1].start));
    }
    header->edited = log->rows.header->edited || merger.changes.length > 0;
    header->overridden |= header->edited;
    header_adopt(header, &merger.merged, false);
    header_free(&merger.merged);
    buffer_free(&merger.changes);
}
