#include "run/assign/answers.h"

void answers_append_to(struct answers *answers, struct jobs *jobs)
{
    answers->table = &jobs->rows.table;
    table_watch(answers->table, append_header, &answers->appender);
}

/* Writes swept rows as discarded jobs. It is inlined, so constant arguments give a quicker loop. */
static ALWAYS_INLINE char *put_swept(char *out, struct skipped run, size_t id, size_t market,
                                     unsigned untidy)
{
    const uint16_t *const sizes = run.sweep->starts + run.sweep->plan.columns[JOB_SIZE];
    const char *const text = run.sweep->text;

    for (size_t row = run.from; row < run.to; row++) {
        struct job job = {.offer.number = run.number++,
                          .size_text = tidy_cell(text, sizes + run.sweep->firsts[row], untidy)};
        if (id != NO_COLUMN)
            job.id = sweep_cell(run.sweep, row, id);
        if (market != NO_COLUMN)
            job.rest = sweep_cell(run.sweep, row, market);
        out = put_assignment(out, &job, (struct outcome){0}, true);
    }
    return out;
}

void answers_discard(const struct skipped *skipped)
{
    const struct sweep *const sweep = skipped->sweep;
    const size_t id = sweep->plan.columns[JOB_ID], market = sweep->plan.columns[JOB_MARKET];

    /* A cell may be written three times, as size, id and market. 32 bytes hold a line's rest. */
    const size_t read = (size_t)(sweep_row(sweep, skipped->to) - sweep_row(sweep, skipped->from));
    char *const out = out_reserve(3 * read + 32 * (skipped->to - skipped->from) + FORMAT_ROOM);
    out_commit(!sweep->untidy && id == NO_COLUMN && market == NO_COLUMN
                   ? put_swept(out, *skipped, NO_COLUMN, NO_COLUMN, 0)
                   : put_swept(out, *skipped, id, market, sweep->untidy));
}
