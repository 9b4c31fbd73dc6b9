#include "graph/file.h"

bool is_comment(struct text line)
{
    line = text_trim(line);
    return line.length == 0 || *line.at == '%' || *line.at == '#';
}

struct text file_peek(struct graph_file *file, bool (*passed_over)(struct text line))
{
    struct text seen;

    if (!lines_next(&file->lines, &seen))
        return text_of("");
    struct text line = seen;
    while (passed_over(line))
        if (!lines_look(&file->lines, &seen, &line)) {
            line = text_of("");
            break;
        }
    lines_unread(&file->lines);
    return line;
}

bool file_next(struct graph_file *file, bool (*passed_over)(struct text line), struct text *line)
{
    while (lines_next(&file->lines, line))
        if (!passed_over(*line))
            return true;
    return false;
}

void file_refuse_columns(const struct graph_file *file, const char *format)
{
    if (file->chosen[JOBS] || file->chosen[MACHINES] || file->chosen[WEIGHT] ||
        file->chosen[BUDGET])
        die_usage("%s has no columns to pick; drop --id, --machine, -f and --budget", format);
}

/* Under a header of CSV or TSV, a name may start with %, as one that is encoded for a URL does. */
static bool is_row_despite_percent(struct graph_file *file, struct text line)
{
    const struct layout *const layout = &file->table.layout;

    if (layout->heading != HEADING_LINE || layout->syntax.delimiter == DELIMITER_BLANKS)
        return false;
    split(&file->fields, line, &layout->syntax, NULL);
    return file->fields.count > 1 &&
           (!is_percent_comment(line) || file->fields.count == layout->syntax.width);
}

bool file_next_for_table(struct graph_file *file, struct text *line)
{
    while (lines_next(&file->lines, line)) {
        const struct text start = text_trim(*line);
        if (start.length > 0 && (*start.at != '%' || is_row_despite_percent(file, start)))
            return true;
        if (text_contains(start, "MatrixMarket"))
            note_at(file->lines.place,
                    "this is skipped as a comment, so any size line below it is read as a row; a "
                    "MatrixMarket file must start with %%%%MatrixMarket");
    }
    return false;
}

void file_end_table(struct graph_file *file)
{
    table_end_file(&file->table);
    doubts_report(&file->table.doubts);
}

bool counts_columns(const struct fields *line)
{
    const uint64_t first = text_is(text_trim(fields_raw(line, 1)), "1");
    uint64_t number;

    for (size_t i = 1; i < line->count; i++)
        if (!count_parse(text_trim(fields_raw(line, i)), &number) || number != first + i - 1)
            return false;
    return line->count > 2;
}
