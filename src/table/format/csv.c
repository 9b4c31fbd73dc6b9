/* RFC 4180 with any sign as delimiter: a quoted cell may hold delimiters, line ends and quotes. */
#include "table/format/formats.h"

/* Joins lines to the record until the quote closes. */
static size_t follow_quote(struct fields *fields, const struct syntax *syntax, struct lines *more)
{
    const struct place unclosed_until = fields->unclosed_until[syntax->delimiter == ';'];
    struct text *const record = &fields->record;
    size_t close = record->length, rows = 0;

    if (more->requests ||
        (unclosed_until.file == more->place.file && more->cursor.passed < unclosed_until.line))
        return close;
    source_await(&more->source, AWAITED_QUOTE);
    while (close == record->length &&
           !(syntax->lenient && (record->length > LINE_LIMIT / 2 || rows == MOST_JOINED)) &&
           lines_extend(more, record)) {
        rows += syntax->lenient &&
                count_cells(text_from(*record, close), syntax->delimiter) >= syntax->width;
        close = closing_quote(*record, close, DOUBLED);
    }
    source_await(&more->source, NULL);
    return close;
}

/* Adds the cell at `start`, and returns where it ends. */
static size_t add_cell(struct fields *fields, size_t start, const struct syntax *syntax,
                       struct lines *more)
{
    struct text *const record = &fields->record;
    const size_t open = past_blanks(*record, start);
    size_t end = start;

    if (open < record->length && record->at[open] == '"') {
        size_t close = closing_quote(*record, open + 1, DOUBLED);
        const bool followed = more && close == record->length;
        if (followed)
            close = follow_quote(fields, syntax, more);
        fields->open_quote = close == record->length;
        end = fields->open_quote ? close : past_blanks(*record, close + 1);
        const bool ends_cell = end == record->length || record->at[end] == syntax->delimiter;

        if (followed && fields->open_quote)
            fields->fault = UNCLOSED_QUOTE;
        else if (followed && !ends_cell)
            fields->fault = "a quote opens here and is not closed where a cell ends; close it";
        if (ends_cell) {
            fields_add(fields, open + 1, close, DOUBLED);
            return end;
        }
        fields->stray_quote = true;
    }
    for (; end < record->length && record->at[end] != syntax->delimiter; end++)
        fields->stray_quote |= record->at[end] == '"';
    fields_add(fields, start, end, BARE);
    return end;
}

static void split_csv(struct fields *fields, struct text line, const struct syntax *syntax,
                      struct lines *more)
{
    fields_start(fields, line);
    for (size_t at = 0; at <= fields->record.length && !fields->fault; at++)
        at = add_cell(fields, at, syntax, more);

    /* After a fault the joined lines are reread as rows. Note how far a quote is known to fail. */
    const char *const fault = fields->fault;
    struct place *const unclosed_until = &fields->unclosed_until[syntax->delimiter == ';'];
    if (fault && more) {
        if (unclosed_until->file != more->place.file || unclosed_until->line < more->cursor.passed)
            *unclosed_until = (struct place){more->place.file, more->cursor.passed};
        split_csv(fields, lines_retract(more), syntax, NULL);
        fields->fault = fault;
    }
}

static void append(struct buffer *line, const struct syntax *syntax, struct addition addition)
{
    const struct text value = addition.value;

    buffer_add_byte(line, syntax->delimiter);
    append_cell(line, value,
                text_has(value, syntax->delimiter) ||
                    (!addition.number && needs_csv_quotes(value)));
}

const struct format csv_format = {.name = "CSV", .split = split_csv, .append = append};
