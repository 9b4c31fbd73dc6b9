#include "input/skip.h"

static inline bool is_discarded(const struct sweep *sweep, size_t row, size_t machine_column)
{
    return machine_column == NO_COLUMN || text_is(sweep_cell(sweep, row, machine_column), "-");
}

static struct text picked_cell(const struct sweep *sweep, size_t row, size_t pick)
{
    const size_t column = sweep->plan.columns[pick];
    return column == NO_COLUMN ? text_of("") : sweep_cell(sweep, row, column);
}

/* These two skip small jobs in the rows before `end`, and return the first row not skipped. */
static size_t pass_in_many_groups(struct record *record, size_t row, size_t end)
{
    const struct sweep *const sweep = record->table->sweep;
    const struct fleet *const fleet = &record->header->fleet;
    const struct targeting *const targeting = &record->header->targeting;
    const bool foreign = record_is_foreign(record);

    for (; row < end && sweep->keys[row] < KEY_OTHER_CELL; row++) {
        const uint32_t market = fleet->has_markets ? names_find(&fleet->market_names,
                                                                picked_cell(sweep, row, JOB_MARKET))
                                                   : 0;
        if (market == NO_NAME || !is_discarded(sweep, row, sweep->plan.columns[JOB_MACHINE]))
            break;
        for (size_t i = 0; i < targeting->count; i++)
            groups_take_value(&record->groups, i,
                              text_trim(picked_cell(sweep, row, JOB_MATCHES + i)), foreign);

        const struct group *const group =
            fleet->rules.targeted
                ? group_cached(&record->groups, market, picked_cell(sweep, row, JOB_ELIGIBLE))
                : &record->groups.list[market];
        if (!group || sweep->keys[row] >= group->cut)
            break;
        record_pass(record, market, 1);
    }
    return row;
}

static size_t pass_in_one_group(struct record *record, size_t from, size_t end)
{
    const struct sweep *const sweep = record->table->sweep;
    const uint64_t *const keys = sweep->keys, cut = record->groups.list[0].cut;
    const size_t machine = sweep->plan.columns[JOB_MACHINE];
    size_t row = from;

    if (machine != NO_COLUMN) {
        while (row < end && keys[row] < cut && is_discarded(sweep, row, machine))
            row++;
    } else {
        while (row < end && keys[row] < cut)
            row++;
    }
    record_pass(record, 0, row - from);
    return row;
}

static void pass_over(struct skip *skip, struct record *record)
{
    const struct purpose *const purpose = record->purpose;
    const bool targeted = record->header->fleet.rules.targeted;
    struct table *const table = record->table;
    struct skipped run = {NULL, table->sweep, table->next, 0, record->job.offer.number + 1};

    /* Skip nothing if each row must be seen, or if skipped rows cannot be echoed unchanged. */
    if (run.number <= purpose->singly_until || table_watches_sums(table) ||
        record_watches_ids(record) || record->columns.has_defaults ||
        (purpose->on_skipped && purpose->echo && (targeted || !spelling_is_plain(skip->spelling))))
        return;
    run.to = targeted || record->header->fleet.has_markets
                 ? pass_in_many_groups(record, run.from, run.from + skip->ahead)
                 : pass_in_one_group(record, run.from, run.from + skip->ahead);
    if (run.to == run.from)
        return;
    if (purpose->on_skipped)
        purpose->on_skipped(purpose->context, &run);
    table_pass(table, run.to - run.from);
    skip->ahead -= run.to - run.from;
}

/* Keys are comparable only among numbers spelled alike, so a new spelling resets the cuts. */
static void follow_spelling(struct skip *skip, struct record *record)
{
    const struct spelling now = record->table->sweep->plan.spelling, old = skip->spelling;

    skip->plain = record->columns.plain &&
                  (spelling_is_plain(now) ||
                   (!record->purpose->echo && now.before_length + now.after_length == 0));
    if (now.point != old.point || now.before != old.before || now.after != old.after)
        groups_forget_cuts(&record->groups);
    skip->spelling = now;
}

bool skip_next(struct skip *skip, struct record *record, bool passing)
{
    do {
        if (skip->ahead == 0) {
            skip->ahead = table_sweep(record->table);
            if (skip->ahead == 0)
                break;
            follow_spelling(skip, record);
        }
        if (passing)
            pass_over(skip, record);
    } while (skip->ahead == 0);
    if (skip->ahead > 0 && skip_take(skip, record))
        return true;
    skip->ahead = 0;
    skip->cut = 0;
    return false;
}
