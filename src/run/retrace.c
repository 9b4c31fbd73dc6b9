#include "run/retrace.h"

/* Of 1,234% the journal may have 1, 1.2 or 1234. A size that was missing or bad is 0 or -. */
static bool size_has_grown(struct text logged, struct text cell)
{
    double size, part;

    if (text_among(logged, "0,-") ||
        (logged.length <= cell.length && text_equal(logged, (struct text){cell.at, logged.length})))
        return true;
    for (size_t length = 1; length <= cell.length && length <= 512 && number_parse(logged, &size);
         length++)
        for (enum mark mark = MARK_POINT; mark <= MARK_COMMA; mark++)
            if (cell_is_number(cell_read(&(struct notation){.mark = mark},
                                         (struct text){cell.at, length}, &part)) &&
                part == size)
                return true;
    return false;
}

bool has_grown(const struct jobs *jobs, struct text logged, struct text own)
{
    const struct rows *const rows = &jobs->rows;
    uint64_t number;

    text_cut(&own, '\t');
    if (!size_has_grown(text_cut(&logged, '\t'), rows->table.cells[JOB_SIZE]))
        return false;
    for (size_t field = JOB_ID; own.at; field++) {
        if (!logged.at)
            return false;
        const struct text part = without_list_mark(text_cut(&logged, '\t'));
        const struct text whole = without_list_mark(text_cut(&own, '\t'));
        const size_t pick = rows->record.columns.picks[field];
        if (pick == JOB_TIME || pick == JOB_RESERVE) /* a part of one is written quite otherwise */
            continue;
        const bool absent = field == JOB_ID
                                ? count_parse(part, &number) && number == jobs_count(jobs)
                                : text_is(part, "-");

        /* Under --skip-bad a list is written anew, without the names that are unknown. */
        if (!absent && !(!own.at && rows->header->targeting.eligible && rows->input.skip_bad) &&
            (part.length > whole.length || !text_equal(part, (struct text){whole.at, part.length})))
            return false;
    }
    return true;
}
