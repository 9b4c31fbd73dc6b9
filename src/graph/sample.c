#include "graph/sample.h"

#include <math.h>

/* Tuning: Unix times are above this from 1980 on, and few weights are. */
#define EARLIEST_TIME 3e8

static void sample_row(struct sample *sample, const struct fields *row)
{
    uint64_t index = 0;

    sample->rises = count_parse(text_trim(fields_raw(row, 0)), &index) &&
                    (sample->rows == 0 || (sample->rises && index > sample->last_index));
    sample->last_index = index;
    sample->widest = row->count > sample->widest ? row->count : sample->widest;
    if (sample->rows == 0)
        sample->first_counts = counts_from_zero(row);
    for (size_t i = 0; i < row->count && i < SAMPLE_COLUMNS; i++) {
        const struct text cell = text_trim(fields_raw(row, i));
        double value = 0;
        const enum cell_kind kind =
            cell_read(&(struct notation){.preferred = MARK_POINT}, cell, &value);
        const bool word = kind == CELL_TEXT || kind == CELL_MALFORMED;

        /* A dictionary may hold a weight, so it must not be ignored as words are. */
        sample->columns[i].words |= word;
        sample->columns[i].numbers |= word ? text_starts(cell, "{") : kind != CELL_MISSING;
        sample->columns[i].fractions |= value != floor(value);
        sample->columns[i].times |= value > EARLIEST_TIME;
        if (sample->rows == 0 && cell.length > 0)
            sample->width = i + 1;
    }
    sample->rows++;
}

struct sample take_sample(struct graph_file *file, struct text *line)
{
    struct sample sample = {0};
    struct text next = *line;

    do {
        split(&file->fields, next, &file->table.layout.syntax, NULL);
        if (sample.rows == 0 ||
            (file->fields.count > 1 && !is_comment(next) && !is_rule(next) && !holds_nothing(next)))
            sample_row(&sample, &file->fields);
    } while (sample.rows < SAMPLE_ROWS && lines_look(&file->lines, line, &next));
    *line = lines_retract(&file->lines);
    return sample;
}
