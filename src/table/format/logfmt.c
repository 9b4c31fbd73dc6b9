/* key=value pairs between blanks, where a value may be in quotes. Other words are passed over. */
#include "table/format/formats.h"

static void offer(struct fields *fields, const struct syntax *syntax, struct text name,
                  uint32_t *exact)
{
    for (uint32_t i = 0; i < syntax->key_count; i++) {
        if (!syntax->keys[i].at || !text_equal_folded(syntax->keys[i], name))
            continue;
        const uint32_t same = text_equal(syntax->keys[i], name), had = *exact >> i & 1;
        if (same < had)
            continue;
        fields->repeated |= (uint32_t)(fields->found[i] != NO_COLUMN && same == had) << i;
        fields->found[i] = fields->count - 1;
        *exact |= same << i;
    }
}

static void split_logfmt(struct fields *fields, struct text line, const struct syntax *syntax,
                         struct lines *more)
{
    uint32_t exact = 0;

    (void)more;
    fields_start(fields, line);
    for (size_t i = 0; i < syntax->key_count; i++)
        fields->found[i] = NO_COLUMN;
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
            fields->fault = "a quote opens here and never closes; close it or remove it";
            return;
        }
        while (!quoted && at < line.length && !is_blank(line.at[at]))
            at++;
        if (paired) {
            fields_add(fields, start + quoted, at, quoted ? ESCAPED : BARE);
            offer(fields, syntax, (struct text){line.at + key, start - 1 - key}, &exact);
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
