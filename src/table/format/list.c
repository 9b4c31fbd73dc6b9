#include "table/format/list.h"

static bool is_quote(char byte)
{
    return byte == '"' || byte == '\'';
}

static bool is_separator(char byte)
{
    return byte == ';' || byte == ',' || byte == '|';
}

/* The length of the separator that starts the text, or 0. */
static inline size_t separator(const struct list *list, struct text text)
{
    if (list->syntax != LIST_PLAIN && (text_starts(text, "\\n") || text_starts(text, "\\r") ||
                                       (list->bracketed && text_starts(text, "\\t"))))
        return 2;
    return text.length > 0 && is_separator(*text.at);
}

/* Whether one pair of brackets encloses the cell, unlike in (a);(b). The check stops at a quote. */
static bool is_bracketed(struct text cell)
{
    static const char opening[] = {'[', '{', '('}, closing[] = {']', '}', ')'};
    const char *const kind = cell.length >= 2 ? memchr(opening, *cell.at, 3) : NULL;
    size_t depth = 1;

    if (!kind || cell.at[cell.length - 1] != closing[kind - opening])
        return false;
    for (size_t at = 1; at + 1 < cell.length && depth > 0 && !is_quote(cell.at[at]); at++)
        depth = depth + (cell.at[at] == *kind) - (cell.at[at] == closing[kind - opening]);
    return depth > 0;
}

struct list list_open(struct text cell, enum list_syntax syntax, struct buffer *scratch)
{
    const bool bracketed = syntax != LIST_PLAIN && is_bracketed(cell);
    const struct text entries = bracketed ? (struct text){cell.at + 1, cell.length - 2} : cell;

    return (struct list){bracketed ? LIST_FULL : syntax, entries, scratch, bracketed, {0}};
}

/*
 * The length of an entry whose quote opens there, or 0 if that closes anywhere but at the entry's
 * end. Inside, the quote appears twice or after a backslash. The search ends at the next such
 * quote.
 */
static size_t quoted_length(const struct list *list, size_t open)
{
    const struct text text = list->rest;

    for (size_t at = open + 1; at < text.length; at++) {
        const bool quote = text.at[at] == text.at[open];
        if (quote && (at + 1 == text.length || text.at[at + 1] != text.at[open])) {
            const struct text after = text_trim(text_from(text, at + 1));
            return after.length == 0 || separator(list, after) ? at + 1 : 0;
        }
        at += quote || text.at[at] == '\\';
    }
    return 0;
}

static struct text without_quotes(struct list *list, struct text entry, size_t open)
{
    const struct text inside = {entry.at + 1, entry.length - 2};
    struct buffer bare = {0};

    if (open == 0 && !text_has(inside, '\\') && !text_has(inside, *entry.at))
        return text_trim(inside);
    buffer_add(&bare, (struct text){entry.at, open});
    for (size_t at = open + 1; at + 1 < entry.length; at++) {
        at += entry.at[at] == entry.at[open] || text_starts(text_from(entry, at), "\\'");
        const bool escape = entry.at[at] == '\\';
        buffer_add(&bare, (struct text){entry.at + at, 1U + escape});
        at += escape;
    }
    const struct text text = unquoted(buffer_text(&bare), ESCAPED, false, list->scratch);
    if (text.at != list->scratch->bytes)
        buffer_set(list->scratch, text);
    buffer_free(&bare);
    return text_trim(buffer_text(list->scratch));
}

bool list_next(struct list *list, struct text *entry)
{
    for (*entry = text_of(""); entry->length == 0;) {
        const struct text rest = list->rest = text_trim(list->rest);
        if (rest.length == 0)
            return false;
        const size_t open = *rest.at == '!' && rest.length > 1;
        size_t end =
            list->syntax != LIST_PLAIN && is_quote(rest.at[open]) ? quoted_length(list, open) : 0;
        const struct text quoted = {rest.at, end};

        while (list->syntax == LIST_PLAIN && end < rest.length && !is_separator(rest.at[end]))
            end++;
        while (end < rest.length &&
               (!separator(list, text_from(rest, end)) ||
                (list->syntax == LIST_WHOLE && quoted.length == 0 && rest.at[end] == ',')))
            end++;
        list->written = text_trim((struct text){rest.at, end});
        list->rest = text_from(rest, end + separator(list, text_from(rest, end)));
        *entry = quoted.length > 2 + open ? without_quotes(list, quoted, open)
                 : quoted.length > 0      ? text_of("")
                                          : list->written;
    }
    return true;
}

bool list_is_single(struct text cell)
{
    for (size_t i = 0; i < cell.length; i++)
        if (is_separator(cell.at[i]) || cell.at[i] == '\\')
            return false;
    return cell.length < 2 || is_letter(*cell.at) || !text_has(text_of("[{(\"'!"), *cell.at);
}

bool list_is_plain(struct text cell)
{
    struct buffer scratch = {0};
    struct list plain = list_open(cell, LIST_PLAIN, NULL),
                full = list_open(cell, LIST_FULL, &scratch);
    struct text a, b;
    bool same = !full.bracketed;

    for (bool more = true; same && more;) {
        more = list_next(&plain, &a);
        same = more == list_next(&full, &b) && text_equal(a, b);
    }
    buffer_free(&scratch);
    return same;
}
