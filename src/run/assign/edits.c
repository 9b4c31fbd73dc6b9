/*
 * An edit is a difference between a machine in the sheet and the same machine in the journal's
 * head. It must not change the past. A job is judged by the terms of its own time, so the machine
 * keeps its old terms for times up to the journal's latest, and has the new ones after that. The
 * two lists of machines are merged into one that has both terms, and the restart replays the
 * journal with that list.
 *
 * A job with a stray time (time/timeline.h), such as one of next month, must neither put the edit
 * off nor come under it. So the old terms return for the instant of each such job that is still to
 * come, and the new ones hold again after it.
 *
 * An event is billed within the limits of its own time, so its time counts here as a job's does.
 *
 * Finding those times takes a pass over the journal, which most restarts can do without. So the
 * lists are merged once to see whether anything has changed, and only then again with the times.
 */
#include "run/assign/edits.h"

#include "run/journal/carry.h"
#include "time/timeline.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The note on the edits must stay readable, so it cuts long names and stops after a few lines. */
enum { NAME_BYTES = 48, CHANGES_BYTES = 600, NOTE_BYTES = 768 /* with the change that overruns */ };

/*
 * Each span lengthens an edited machine's line, and slows the search for its terms. If there would
 * be more, a machine keeps spans only for its own jobs, and its last span covers all further ones.
 */
enum { MOST_SPANS = 200 };

struct later_job {
    int64_t time;
    uint32_t machine; /* or NO_MACHINE */
};

/* The times that keep a machine's old terms, the earliest first. */
struct spans {
    struct period list[MOST_SPANS];
    size_t count;
    bool overflowed;
};

struct merger {
    struct jobs *log;
    const struct fleet *logged;
    bool contracts, events;
    uint64_t *served; /* the jobs of each machine there, once it is read */
    struct timeline times;
    int64_t present;         /* the journal's last ordinary time */
    struct later_job *later; /* the strays after that, the earliest first */
    size_t later_count, later_room;
    struct header merged;
    struct buffer changes;
};

static void count_job(struct merger *merger, const struct job *job)
{
    timeline_add(&merger->times, job->offer.time);
    if (job->machine != NO_MACHINE && !job->event)
        merger->served[job->machine]++;
}

static void find_later_job(struct merger *merger, const struct job *job)
{
    if (job->offer.time <= merger->present)
        return;
    merger->later =
        grow(merger->later, &merger->later_room, merger->later_count + 1, sizeof *merger->later);
    merger->later[merger->later_count++] = (struct later_job){job->offer.time, job->machine};
}

static int compare_times(const void *left, const void *right)
{
    const struct later_job *const a = left, *const b = right;
    return (a->time > b->time) - (a->time < b->time);
}

/* The restart uses the same reader afterwards, so this leaves it at the first job. */
static void walk_log(struct merger *merger,
                     void (*visit)(struct merger *merger, const struct job *job))
{
    const struct mark_in_lines first_job = lines_mark(&merger->log->rows.lines);

    for (const struct job *job; (job = jobs_skim(merger->log));)
        if (!job->event || job->machine != NO_MACHINE)
            visit(merger, job);
    lines_rewind(&merger->log->rows.lines, first_job);
}

static void read_log(struct merger *merger)
{
    merger->served =
        arena_take(&merger->merged.arena, merger->logged->count, sizeof *merger->served);
    walk_log(merger, count_job);

    const struct stretch_of_time ordinary = timeline_ordinary(&merger->times);
    merger->present = ordinary.count > 0 ? ordinary.last : EARLIEST;
    if (ordinary.count < merger->times.count)
        walk_log(merger, find_later_job);
    if (merger->later_count > 0)
        qsort(merger->later, merger->later_count, sizeof *merger->later, compare_times);
    timeline_free(&merger->times);
}

/* The spans for all later jobs, or if `name` is given, for those of the machine with that name. */
static void find_spans(const struct merger *merger, const struct text *name, struct spans *spans)
{
    const uint32_t machine = name ? names_find(&merger->logged->machine_names, *name) : NO_NAME;
    struct period *span = spans->list;

    *span = (struct period){ALL_TIME.start, merger->present + 1};
    spans->overflowed = false;
    for (size_t i = 0; i < merger->later_count; i++) {
        const struct later_job job = merger->later[i];

        if (name && (job.machine != machine || machine == NO_NAME))
            continue;
        /* No real job will come among those of a later body, so they can share a span. */
        const int64_t reach = span->start > merger->present + BETWEEN_BODIES ? BETWEEN_BODIES : 0;
        const bool apart = job.time > span->end + reach;
        if (apart && span < &spans->list[MOST_SPANS - 1])
            (++span)->start = job.time;
        else
            spans->overflowed |= apart;
        span->end = job.time + 1;
    }
    spans->count = (size_t)(span - spans->list) + 1;
}

static _Noreturn void refuse_edit(struct text name, const char *what)
{
    die("machine '%s' has another %s than in the journal, and that would change its past; put the "
        "old value back, end or pause that row, and add a row with another name (om-orders(5) "
        "lists the edits that are allowed); or " START_ANOTHER,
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

static void check_capacity(struct machine_entry new, uint64_t billed)
{
    if (new.capacity < billed)
        die("machine '%s' is billed for %" PRIu64
            " jobs already, and its capacity cannot be less; give it that many, or pause it",
            SHOW(new.name), billed);
}

static void check_edit(struct merger *merger, struct machine_entry old, struct machine_entry new,
                       uint64_t served)
{
    /* If a capacity counts clicks, the number of jobs served shows only that it is not 0. */
    const uint64_t most = old.terms.clicks ? 1 : old.capacity;
    const uint64_t billed = served < most ? served : most;

    if (old.speed != new.speed && served > 0)
        refuse_edit(old.name, "speed");
    if (!text_equal(old.market, new.market))
        refuse_edit(old.name, "market");
    if ((old.capacity == UNLIMITED) != (new.capacity == UNLIMITED) && old.terms.delivered.set)
        refuse_edit(old.name, "kind of goal for what it has delivered");
    if (!merger->events)
        check_capacity(new, billed);
    for (size_t i = 0; i < TERM_COUNT; i++)
        check_term(merger, &term_table[i], old, new);
    list_change(merger, old.name, "has a new speed", old.speed != new.speed);
    list_change(merger, old.name, "has new targeting",
                !text_equal(old.terms.filters, new.terms.filters));
    list_change(merger, old.name, "has a new capacity", old.capacity != new.capacity);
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
    struct spans spans;

    find_spans(merger, NULL, &spans);
    if (spans.overflowed)
        find_spans(merger, &new->name, &spans);
    if (spans.overflowed)
        note(
            "machine '%s' has had so many stray jobs that it keeps its old terms from %s to %s; to "
            "be rid of them, " START_ANOTHER,
            SHOW(new->name), SHOW_TIME(spans.list[spans.count - 1].start),
            SHOW_TIME(spans.list[spans.count - 1].end - 1));
    for (size_t i = spans.count; i-- > 0;) {
        const struct period span = spans.list[i];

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
            add_earlier(merger, &chain, new->terms, spans.list[i - 1].end, capacity_of(*new));
        }
    }
    if (chain.length > EDIT_LIMIT)
        die("machine '%s' passes the limit of %d edits; " START_ANOTHER, SHOW(new->name),
            EDIT_LIMIT);
}

static void add_edited(struct merger *merger, struct machine_entry old, struct machine_entry new)
{
    if (terms_alike(&new.terms, &old.terms) && (!merger->contracts || new.capacity == old.capacity))
        new.terms = old.terms;
    else if (merger->served) /* the first merge only looks for changes */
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
            check_edit(merger, old, new, merger->served ? merger->served[i] : 0);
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

void edits_merge(struct journal *journal, struct header *header)
{
    struct jobs *const log = journal_to_edit(journal, &header->targeting);
    if (!log)
        return;
    struct merger merger = {log, &log->rows.header->fleet, .contracts = header->targeting.contracts,
                            .events = header->targeting.event};

    merge(&merger, &header->fleet);
    if (merger.changes.length > 0) {
        fleet_free(&merger.merged.fleet);
        merger.changes.length = 0;
        read_log(&merger);
        merge(&merger, &header->fleet);
        note("the sheet has changed, for jobs after %s: %s", SHOW_TIME(merger.present),
             SHOW_UP_TO(NOTE_BYTES, buffer_text(&merger.changes)));
        if (merger.later_count > 0)
            note("the journal also has stray jobs of much later times, from %s on; those keep the "
                 "old terms",
                 SHOW_TIME(merger.later[0].time));
    }
    header->edited = log->rows.header->edited || merger.changes.length > 0;
    header->overridden |= header->edited;
    header_adopt(header, &merger.merged, false);
    header_free(&merger.merged);
    buffer_free(&merger.changes);
    free(merger.later);
}

void edits_check_billed(const struct journal *journal, const struct fleet *fleet,
                        const struct run *runs)
{
    const struct fleet *const logged = &journal->header.fleet;

    if (!fleet->rules.capped || !journal_has_new_head(journal))
        return;
    for (size_t i = 0; i < logged->count; i++) {
        const uint32_t number = names_find(&fleet->machine_names, logged->machines[i].name);
        double had[UNITS];

        if (number == NO_NAME)
            continue;
        const struct ledger *const ledger = &runs[fleet->machines[number].market].ledger;
        const uint32_t rank = fleet_rank(fleet, number);

        if (ledger->windows && !fleet->machines[number].terms->clicks)
            check_capacity(fleet_entry(fleet, number), ledger->held[rank]);
        ledger_had(ledger, rank, had);
        note_if_full(fleet_entry(logged, i), fleet_entry(fleet, number), had);
    }
}
