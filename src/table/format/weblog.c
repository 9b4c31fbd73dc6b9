/* The Common and Combined log formats of Apache and nginx. */
#include "table/format/formats.h"

static bool take_word(struct fields *fields, size_t *at)
{
    struct text rest = text_from(fields->record, *at);
    const struct text word = text_word(&rest);

    *at = (size_t)(rest.at - fields->record.at);
    fields_add(fields, *at - word.length, *at, BARE);
    return word.length > 0;
}

/* All up to the mark, which is passed over. */
static bool take_until(struct fields *fields, size_t *at, const char *mark)
{
    const struct text line = fields->record;
    const size_t start = past_blanks(line, *at);
    size_t end = start;

    while (end < line.length && (line.at[end] != *mark || !text_starts(text_from(line, end), mark)))
        end++;
    fields_add(fields, start, end, BARE);
    *at = end + strlen(mark);
    return end < line.length;
}

/* Takes a quoted field. It needs no closing quote, as servers cut long lines inside the agent. */
static bool take_quoted(struct fields *fields, size_t *at)
{
    const struct text line = fields->record;
    const size_t open = past_blanks(line, *at);

    if (!text_starts(text_from(line, open), "\"")) {
        fields_add(fields, *at, *at, BARE);
        return false;
    }
    const size_t close = closing_quote(line, open + 1, ESCAPED);
    fields_add(fields, open + 1, close, ESCAPED);
    *at = close + (close < line.length);
    return true;
}

/* Adds the last two words after `at`, if the last is a number: the machine and gain of --append. */
static void take_appended(struct fields *fields, size_t at)
{
    struct text rest = text_trim(text_from(fields->record, at));
    const struct text gain = text_cut_last(&rest, ' ');
    const size_t end = (size_t)(rest.at - fields->record.at) + rest.length;
    size_t start = end;

    if (rest.length == 0 || !is_digit(*gain.at)) {
        fields_add(fields, at, at, BARE);
        fields_add(fields, at, at, BARE);
        return;
    }
    /* A name that has a blank is in quotes, so go back to the first blank outside quotes. */
    bool quoted = false;
    for (; start > at && (quoted || fields->record.at[start - 1] != ' '); start--)
        quoted ^= fields->record.at[start - 1] == '"';
    add_unquoting(fields, &(struct syntax){.unquote = true}, start, end);
    fields_add(fields, end + 1, end + 1 + gain.length, BARE);
}

static void split_weblog(struct fields *fields, struct text line, const struct syntax *syntax,
                         struct lines *more)
{
    size_t at = 0;

    (void)syntax;
    (void)more;
    fields_start(fields, line);
    const bool who = take_word(fields, &at) && take_word(fields, &at) /* NOLINT: two words */ &&
                     take_until(fields, &at, " [");
    const bool what = who && take_until(fields, &at, "]") && take_quoted(fields, &at) &&
                      take_word(fields, &at) && fields_raw(fields, 5).length <= 3;
    if (!what || !take_word(fields, &at)) {
        fields->fault = "this is not a line of the Common or Combined log format; mend it";
        return;
    }
    const size_t after_bytes = at;
    take_quoted(fields, &at);
    take_quoted(fields, &at);
    take_appended(fields, after_bytes);
}

static bool claims(struct text line)
{
    struct fields fields = {0};

    split_weblog(&fields, line, NULL, NULL);
    const bool fits = !fields.fault;
    fields_free(&fields);
    return fits;
}

const struct format weblog_format = {
    .name = "web server log",
    .names = "host ident user time request status bytes referer agent machine gain",
    .claims = claims,
    .split = split_weblog,
    .append = append_word,
};
