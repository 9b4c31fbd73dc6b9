/* key=value pairs between blanks, where a value may be in quotes. Other words are passed over. */
#include "table/format/formats.h"

static void split_logfmt(struct fields *fields, struct text line, const struct syntax *syntax,
                         struct lines *more)
{
    (void)more;
    fields_start(fields, line);
    memset(fields->found, 0xFF, sizeof fields->found); /* NO_COLUMN */
    for (size_t at = 0; (at = past_blanks(line, at)) < line.length;) {
        const size_t key = at;
        while (at < line.length && !is_blank(line.at[at]) && line.at[at] != '=' &&
               line.at[at] != '"')
            at++;
        const bool paired = at < line.length && line.at[at] == '=';
        const size_t start = at + paired;
        const bool quoted = start < line.length && line.at[start] == '"';

        at = quoted ? closing_quote(line, start + 1, ESCAPED) : start;
        if (quoted && at == line.length) {
            fields->fault = UNCLOSED_QUOTE;
            return;
        }
        while (!quoted && at < line.length && !is_blank(line.at[at]))
            at++;
        if (paired) {
            fields_add(fields, start + quoted, at, quoted ? ESCAPED : BARE);
            name_last_cell(fields, syntax, (struct text){line.at + key, start - 1 - key});
        }
        at += quoted;
    }
}

/* A word that starts with a name and an equals sign. */
static bool claims(struct text line)
{
    for (struct text word; (word = text_word(&line)).length > 0;) {
        const struct text key = text_cut(&word, '=');
        if (word.at && key.length > 0 && !text_has_any(key, "\",;|?&"))
            return true;
    }
    return false;
}

static void append(struct buffer *line, const struct syntax *syntax, struct addition addition)
{
    bool plain = true;

    (void)syntax;
    buffer_add_byte(line, ' ');
    buffer_add(line, addition.key);
    buffer_add_byte(line, '=');
    for (size_t i = 0; i < addition.value.length; i++)
        plain &= (unsigned char)addition.value.at[i] > '"' && addition.value.at[i] != '=';
    if (plain)
        buffer_add(line, addition.value);
    else
        add_quoted(line, addition.value, ESCAPED);
}

const struct format logfmt_format = {
    .name = "logfmt", .keyed = true, .claims = claims, .split = split_logfmt, .append = append};
