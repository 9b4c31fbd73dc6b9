#include "table/fields.h"

#include <stdlib.h>

/* Offsets, because the record moves when it grows by a line. */
struct span {
    uint32_t start;
    unsigned length : 31, quoted : 1;
};

static void add_span(struct fields *fields, size_t start, size_t end, bool quoted)
{
    if (fields->count == fields->room)
        fields->spans = grow(fields->spans, &fields->room, fields->count + 1, sizeof(struct span));
    fields->spans[fields->count++] =
        (struct span){(uint32_t)start, (unsigned)(end - start) & INT32_MAX, quoted};
}

static size_t find(struct text text, size_t from, char byte)
{
    const char *const found = memchr(text.at + from, byte, text.length - from);
    return found ? (size_t)(found - text.at) : text.length;
}

static size_t past_blanks(struct text text, size_t at)
{
    while (at < text.length && is_blank(text.at[at]))
        at++;
    return at;
}

static void add_bare(struct fields *fields, size_t start, size_t end)
{
    const char *const bytes = fields->record.at;

    if (fields->unquote && end - start >= 2 && bytes[start] == '"' && bytes[end - 1] == '"')
        add_span(fields, start + 1, end - 1, true);
    else
        add_span(fields, start, end, false);
}

/* The quote that closes the cell whose text starts at `at`, or the end of the record. */
static size_t closing_quote(struct text *record, size_t at, struct lines *more)
{
    for (;;) {
        at = find(*record, at, '"');
        if (at + 1 < record->length && record->at[at + 1] == '"')
            at += 2;
        else if (at < record->length || !more)
            return at;
        else if (!lines_extend(more, record))
            die_at(more->place, "a quote opens here and never closes; close it or remove it");
    }
}

/* Adds the CSV cell at `start`, and returns where it ends. */
static size_t add_csv(struct fields *fields, size_t start, char delimiter, struct lines *more)
{
    struct text *const record = &fields->record;
    const size_t open = past_blanks(*record, start), length = record->length;
    size_t end = start;

    if (open < length && record->at[open] == '"') {
        const size_t close = closing_quote(record, open + 1, more);
        fields->open_quote = close == record->length;
        end = fields->open_quote ? close : past_blanks(*record, close + 1);
        if (end == record->length || record->at[end] == delimiter) {
            add_span(fields, open + 1, close, true);
            return end;
        }
        /* Reading on would take the lines in between for part of one cell. */
        if (more && record->length > length)
            die_at(more->place, "a quote opens here and is not closed where a cell ends; close it");
        fields->stray_quote = true;
    }
    for (; end < record->length && record->at[end] != delimiter; end++)
        fields->stray_quote |= record->at[end] == '"';
    add_span(fields, start, end, false);
    return end;
}

void fields_split(struct fields *fields, struct text line, char delimiter, struct lines *more)
{
    fields->record = line;
    fields->count = 0;
    fields->stray_quote = fields->open_quote = false;

    if (delimiter == DELIMITER_BLANKS) {
        for (struct text rest = line, word; (word = text_word(&rest)).length > 0;)
            add_bare(fields, (size_t)(word.at - line.at), (size_t)(rest.at - line.at));
        return;
    }
    for (size_t at = 0; at <= fields->record.length; at++) {
        const size_t start = at;
        if (is_csv(delimiter)) {
            at = add_csv(fields, start, delimiter, more);
        } else {
            at = find(line, start, delimiter);
            add_bare(fields, start, at);
        }
    }
}

struct text fields_raw(const struct fields *fields, size_t index)
{
    if (index >= fields->count)
        return (struct text){"", 0};
    return (struct text){fields->record.at + fields->spans[index].start,
                         fields->spans[index].length};
}

struct text fields_text(const struct fields *fields, size_t index, struct buffer *scratch)
{
    const struct text raw = fields_raw(fields, index);
    size_t copied = 0;

    scratch->length = 0;
    for (size_t i = 0; i < raw.length; i++) {
        const char byte = raw.at[i];
        const bool doubled =
            byte == '"' && fields->spans[index].quoted && text_starts(text_from(raw, i), "\"\"");
        if (!doubled && byte != '\t' && byte != '\n' && byte != '\r')
            continue;
        buffer_add(scratch, (struct text){raw.at + copied, i - copied});
        if (doubled)
            buffer_add(scratch, (struct text){raw.at + i++, 1});
        else if (byte == '\t')
            buffer_add(scratch, text_of("\\t"));
        else
            buffer_add(scratch, text_of(byte == '\n' ? "\\n" : "\\r"));
        copied = i + 1;
    }
    if (copied == 0)
        return raw;
    buffer_add(scratch, text_from(raw, copied));
    return buffer_text(scratch);
}

void fields_free(struct fields *fields)
{
    free(fields->spans);
    *fields = (struct fields){0};
}
