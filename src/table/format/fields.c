#include "table/format/fields.h"

#include <stdio.h>
#include <stdlib.h>

void fields_start(struct fields *fields, struct text record)
{
    fields->record = record;
    fields->count = 0;
    fields->repeated = 0;
    fields->fault = NULL;
    fields->stray_quote = fields->open_quote = false;
}

size_t closing_quote(struct text record, size_t at, enum quoting quoting)
{
    for (; at < record.length; at++) {
        if (quoting == ESCAPED && record.at[at] == '\\')
            at++;
        else if (record.at[at] == '"' &&
                 (quoting == ESCAPED || ++at == record.length || record.at[at] != '"'))
            return at - (quoting != ESCAPED);
    }
    return record.length;
}

/* Takes an escape such as \uXXXX with so many digits, if the text starts with that. */
static bool take_hex(struct text *text, const char *start, size_t count, uint32_t *code)
{
    char digits[5] = "";

    if (text->length < 2 + count || !text_starts(*text, start))
        return false;
    memcpy(digits, text->at + 2, count);
    if (strspn(digits, "0123456789abcdefABCDEF") != count)
        return false;
    *code = (uint32_t)strtoul(digits, NULL, 16);
    *text = text_from(*text, 2 + count);
    return true;
}

/* An escape that JSON lacks stays as it is, and half a surrogate pair becomes U+FFFD. */
static uint32_t take_escape(struct text *text)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    uint32_t code, low;

    if (take_hex(text, "\\u", 4, &code)) {
        struct text rest = *text;
        if (code >> 10 != 0xD800 >> 10 || !take_hex(&rest, "\\u", 4, &low) ||
            low >> 10 != 0xDC00 >> 10)
            return code >> 11 == 0xD800 >> 11 ? 0xFFFD : code;
        *text = rest;
        return 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
    }
    const char *const letter =
        text->length > 1 ? memchr(letters, text->at[1], sizeof letters - 1) : NULL;
    *text = text_from(*text, letter ? 2 : 1);
    return letter ? (uint32_t)meanings[letter - letters] : '\\';
}

static bool is_special(char byte, enum quoting quoting, bool hex)
{
    return byte == '\t' || byte == '\n' || byte == '\r' || (byte == '"' && quoting == DOUBLED) ||
           (byte == '\\' && (quoting == ESCAPED || hex));
}

/* Adds what the special byte at the start of the text, with any that belong to it, stands for. */
static void take_special(struct text *raw, enum quoting quoting, bool hex, struct buffer *scratch)
{
    uint32_t code = (uint32_t)raw->at[0];
    const bool is_byte = hex && take_hex(raw, "\\x", 2, &code);
    char bytes[4];

    if (!is_byte && code == '\\' && quoting == ESCAPED)
        code = take_escape(raw);
    else if (!is_byte)
        *raw = text_from(*raw, text_starts(*raw, "\"\"") || text_starts(*raw, "\\\\") ? 2 : 1);
    if (code == '\t')
        buffer_add_string(scratch, "\\t");
    else if (code == '\n' || code == '\r')
        buffer_add_string(scratch, code == '\n' ? "\\n" : "\\r");
    else if (is_byte)
        buffer_add_byte(scratch, (char)code);
    else
        buffer_add(scratch, text_between(bytes, put_utf8(bytes, code)));
}

struct text unquoted(struct text raw, enum quoting quoting, bool hex, struct buffer *scratch)
{
    scratch->length = 0;
    for (;;) {
        size_t plain = 0;
        while (plain < raw.length && !is_special(raw.at[plain], quoting, hex))
            plain++;
        if (plain == raw.length && scratch->length == 0)
            return raw;
        buffer_add(scratch, (struct text){raw.at, plain});
        raw = text_from(raw, plain);
        if (raw.length == 0)
            return buffer_text(scratch);
        take_special(&raw, quoting, hex, scratch);
    }
}

struct text fields_text(const struct fields *fields, size_t index, bool hex, struct buffer *scratch)
{
    if (index >= fields->count)
        return text_of("");
    return unquoted(fields_raw(fields, index), (enum quoting)fields->spans[index].quoting, hex,
                    scratch);
}

void add_quoted(struct buffer *line, struct text text, enum quoting quoting)
{
    buffer_add_byte(line, '"');
    while (text.length > 0) {
        const char *const at = text.at;
        const uint32_t code = text_character(&text);
        char escape[sizeof "\\u0000"];

        if (code == '"' || (code == '\\' && quoting == ESCAPED))
            buffer_add_byte(line, quoting == ESCAPED ? '\\' : '"');
        /* JSON must be UTF-8. */
        if (quoting == ESCAPED && (code < ' ' || (code >= 0x7F && text.at == at + 1))) {
            snprintf(escape, sizeof escape, "\\u%04x", (unsigned)code & 0xFF);
            buffer_add_string(line, escape);
        } else {
            buffer_add(line, text_between(at, text.at));
        }
    }
    buffer_add_byte(line, '"');
}

void append_cell(struct buffer *line, struct text value, bool quote)
{
    struct buffer guarded = {0};

    if (value.length > 0 && text_has(text_of("=+-@"), value.at[0])) {
        buffer_add_byte(&guarded, '\'');
        buffer_add(&guarded, value);
        value = buffer_text(&guarded);
    }
    if (quote)
        add_quoted(line, value, DOUBLED);
    else
        buffer_add(line, value);
    buffer_free(&guarded);
}

struct text fields_key(const struct fields *fields, size_t index)
{
    const char *const start = fields->record.at, *end = start + fields->spans[index].start;

    while (end > start && text_has(text_of("\"[ "), end[-1]))
        end--;
    if (end == start || !text_has(text_of(":="), *--end))
        return text_of(""); /* it is a later member of a list */
    struct text before = text_trim(text_between(start, end));
    if (text_ends(before, text_of("\""))) {
        before.length--;
        return text_cut_last(&before, '"');
    }
    struct text word = text_cut_last(&before, '\t');
    return text_cut_last(&word, ' ');
}

size_t fields_filled(const struct fields *fields)
{
    size_t count = fields->count;

    while (count > 0 && text_trim(fields_raw(fields, count - 1)).length == 0)
        count--;
    return count;
}

size_t find_column(const struct fields *fields, struct text name, size_t from)
{
    for (size_t i = from; i < fields->count; i++)
        if (text_alike(text_trim(fields_raw(fields, i)), text_trim(name)))
            return i;
    return NO_COLUMN;
}

void fields_free(struct fields *fields)
{
    free(fields->spans);
    *fields = (struct fields){0};
}
