#include "input/number_cells.h"

#include "table/cells.h"

/* Sets the number, which is 0 unless it is sound, and its text for a stream. */
static enum cell_kind read_number(struct record *record, size_t pick, double *value,
                                  struct text *text, char *room)
{
    struct table *const table = record->table;
    const enum cell_kind kind = table->misshapen ? CELL_TEXT : table_number(table, pick, value);

    *text = table->cells[pick];
    if (kind == CELL_SPELLED && record->purpose->echo)
        *text = text_between(room, format_exact_plain(room, *value));
    if (cell_is_number(kind))
        return kind;
    if (kind == CELL_MISSING && record->columns.defaults[pick].at) {
        *text = record->columns.defaults[pick];
        number_parse(*text, value);
        return CELL_PLAIN;
    }
    if (cell_is_unclear(kind))
        record_reject_unclear(record, pick, kind);
    *value = 0;
    *text = text_of("0");
    if (kind != CELL_MISSING)
        record_reject(record, pick, cell_complaint(kind));
    return kind;
}

void parse_size(struct record *record, size_t pick)
{
    const struct table *const table = record->table;
    struct job *const job = &record->job;

    pick = table->request.numbers; /* the size is not first if another column stands in for it */
    if (record->state == JOB_SKIPPED)
        return;
    if (record->columns.sizeless && !table->misshapen) {
        job->size_text = text_of("0");
        record->state = JOB_SIZELESS;
    } else if (record_heeds_all(record) && table->layout.stream &&
               text_is(table->cells[pick], "-")) {
        record_skip(record);
    } else if (read_number(record, pick, &job->offer.size, &job->size_text, record->respelled[0]) ==
               CELL_MISSING) {
        record_count_fault(record, FAULT_NO_SIZE, pick, NULL);
        record->state = JOB_SIZELESS;
    }
}

void parse_reserve(struct record *record, size_t pick)
{
    double *const reserve = &record->job.offer.reserve;
    struct text text;

    read_number(record, pick, reserve, &text, record->respelled[2]);
    *reserve /= record->header->targeting.divisor;
    if (*reserve > NUMBER_MAX)
        record_reject(record, pick, "is larger than 1e150 once it is divided");
    record_echo(record, "", text);
}
