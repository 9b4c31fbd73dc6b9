#include "input/remarks.h"

#include "input/machine_cells.h"

#include <inttypes.h>

/*
 * Notes a file with no header that has more numbers in a row than a job needs. "5 4 6" is read as
 * one job and its id, but was probably meant as three sizes, or as a row of a matrix.
 */
void remarks_on_file(const struct record *record)
{
    const struct table *const table = record->table;
    const struct layout *const layout = &table->layout;
    struct fields first = {0};

    if (table->rows == 0 || layout->stream || layout->heading != HEADING_NONE ||
        record->input->size || layout->syntax.width <= record->columns.count)
        return;
    split(&first, layout->syntax.rule, &layout->syntax, NULL);
    bool numbers = true;
    for (size_t i = 0; i < first.count; i++)
        numbers &=
            fit_of(&first, i) >= FIT_MISSING || cell_kind(fields_raw(&first, i)) == CELL_NEGATIVE;
    fields_free(&first);
    if (numbers && table->rows == 1)
        note_at(table->first_row,
                "this one line of numbers is read as one job; put each size on a line of its own");
    else if (numbers && !has_decisions(record->purpose))
        note_at(
            table->first_row,
            "these rows look like a matrix or a list of edges, yet each is read as one job "
            "with its first number as its size; pass a graph through om-graph first, or give -f 1");
}

static void note_times(const struct record *record)
{
    const struct stretch_of_time ordinary = timeline_ordinary(&record->times);
    const uint64_t strays = record->times.count - ordinary.count;
    const bool history = record->purpose->content == CONTENT_HISTORY;

    if (strays > 0)
        note_at((struct place){history ? record->table->lines->place.file : NULL, 0},
                "%" PRIu64 " job%s far from those around %s, such as %s; the log is taken to run "
                "from %s to %s; check the clock that wrote %s",
                strays, strays > 1 ? "s have stray times," : " has a stray time,",
                strays > 1 ? "them" : "it", SHOW_TIME(timeline_a_stray(&record->times, ordinary)),
                SHOW_TIME(ordinary.first), SHOW_TIME(ordinary.last), strays > 1 ? "them" : "it");
    if (record->purpose->decides && timeline_is_disordered(&record->times, ordinary))
        note("the jobs are far out of the order of their times, yet each is decided as it comes; "
             "limits hold, but plans and pacing suffer, so sort the log by time");
}

void remarks_on_input(const struct record *record)
{
    const enum content content = record->purpose->content;
    const bool any = record->job.offer.number > 0;
    const bool own = content != CONTENT_HISTORY && content != CONTENT_LOG;

    faults_report(&record->faults, own ? FAULTS : FIRST_OWN_FAULT);
    if (content != CONTENT_LOG)
        note_times(record);
    if (!own)
        return;
    note_count(record->passed_events, "event",
               "passed over, so the jobs count for what was expected of them");
    if (any && record->input->machine && !record->had_machine)
        note("no job has a machine in the column '%s', so all count as discarded; check --machine",
             SHOW(text_of(record->input->machine)));
    if (any)
        note_markets_like_lists(record);
    if (any && (!has_decisions(record->purpose) || record->input->machine) && !record->targeted)
        groups_report(&record->groups);
}
