/*
 * One JSON object a line. Every number, string and word becomes a cell, and a key finds the one at
 * its dotted path. The structure is checked; what stands between the quotes and commas is not.
 */
#include "base/bits.h"
#include "number/format.h"
#include "table/format/formats.h"

enum { JSON_DEPTH_LIMIT = 100 };

struct walk {
    struct fields *fields;
    const struct syntax *syntax;
    struct text line;
    size_t at;
    struct buffer scratch;
};

/* Where a value stands, as far as it concerns the keys. */
struct path {
    uint64_t keys;    /* a bit for each key that starts with this path */
    uint64_t inexact; /* those of them that differ from it in case */
    size_t length;    /* with its final dot */
    unsigned depth;
};

static inline bool takes(struct walk *walk, char byte)
{
    walk->at = past_blanks(walk->line, walk->at);
    const bool found = walk->at < walk->line.length && walk->line.at[walk->at] == byte;
    walk->at += found;
    return found;
}

/* After the opening quote. */
static bool take_string(struct walk *walk)
{
    walk->at = closing_quote(walk->line, walk->at, ESCAPED) + 1;
    return walk->at <= walk->line.length;
}

static struct path step(const struct walk *walk, struct path from, struct text name)
{
    struct path to = {0, from.inexact, from.length + name.length + 1, from.depth + 1};

    for (uint64_t keys = from.keys; keys; keys &= keys - 1) {
        const unsigned i = trailing_zeros(keys);
        const struct text key = walk->syntax->keys[i];
        if (key.length + 1 < to.length || (key.length >= to.length && key.at[to.length - 1] != '.'))
            continue;
        const struct text part = {key.at + from.length, name.length};
        if (!text_equal_folded(part, name))
            continue;
        to.keys |= UINT64_C(1) << i;
        to.inexact |= (uint64_t)!text_equal(part, name) << i;
    }
    return to;
}

/* A bit for each key that ends here. */
static uint64_t keys_at(const struct walk *walk, struct path path)
{
    uint64_t keys = 0;

    for (uint64_t rest = path.keys; rest; rest &= rest - 1)
        if (walk->syntax->keys[trailing_zeros(rest)].length + 1 == path.length)
            keys |= UINT64_C(1) << trailing_zeros(rest);
    return keys;
}

static bool take_value(struct walk *walk, struct path path);

static bool take_members(struct walk *walk, struct path path, char close)
{
    char digits[FORMAT_ROOM];
    uint64_t index = 0;

    if (path.depth == JSON_DEPTH_LIMIT) {
        walk->fields->fault = "the JSON is nested deeper than the limit of 100; flatten it";
        return false;
    }
    if (takes(walk, close))
        return true;
    do {
        struct text name = {"", 0};
        if (close == '}') {
            if (!takes(walk, '"'))
                return false;
            name.at = walk->line.at + walk->at;
            if (!take_string(walk))
                return false;
            name = text_between(name.at, walk->line.at + walk->at - 1);
            if (!takes(walk, ':'))
                return false;
            if (path.keys)
                name = unquoted(name, ESCAPED, false, &walk->scratch);
        } else if (path.keys) {
            name = text_between(digits, format_count(digits, index++));
        }
        if (!take_value(walk, step(walk, path, name)))
            return false;
    } while (takes(walk, ','));
    return takes(walk, close);
}

/* Whether the byte can be in an unquoted value. value_end in sweep/body.h must agree. */
static bool is_bare(char byte)
{
    return (unsigned char)byte > '"' && byte != ',' && byte != ']' && byte != '}';
}

static bool take_value(struct walk *walk, struct path path)
{
    const struct text line = walk->line;
    const size_t start = past_blanks(line, walk->at);
    const uint64_t keys = keys_at(walk, path);

    if (takes(walk, '{') || takes(walk, '[')) {
        if (!take_members(walk, path, line.at[start] == '{' ? '}' : ']'))
            return false;
        if (!keys)
            return true;
        fields_add(walk->fields, start, walk->at, NESTED);
    } else if (takes(walk, '"')) {
        if (!take_string(walk))
            return false;
        fields_add(walk->fields, start + 1, walk->at - 1, ESCAPED);
    } else {
        while (walk->at < line.length && is_bare(line.at[walk->at]))
            walk->at++;
        if (walk->at == start)
            return false;
        const bool null = keys && text_is((struct text){line.at + start, walk->at - start}, "null");
        fields_add(walk->fields, start, null ? start : walk->at, BARE);
    }
    /* Shallower matches rank first, so that the key a.b prefers {"a.b":1} to {"a":{"b":1}}. */
    for (uint64_t rest = keys; rest; rest &= rest - 1) {
        const unsigned i = trailing_zeros(rest);
        fields_offer(walk->fields, i, 2 * path.depth + (path.inexact >> i & 1));
    }
    return true;
}

static bool claims(struct text line)
{
    struct walk walk = {.line = line};
    return takes(&walk, '{') && (takes(&walk, '"') || takes(&walk, '}'));
}

/* Finds the object after any prefix, such as a time. It must not follow = , [ ( or a quote. */
static size_t past_prefix(struct text line)
{
    if (text_starts(text_trim(line), "{"))
        return past_blanks(line, 0);
    for (size_t at = 1; at < line.length; at++)
        if (line.at[at] == '{' && claims(text_from(line, at)))
            return text_has(text_of("=,[(\"'"), line.at[at - 1]) ? line.length : at;
    return line.length;
}

static bool claims_after_prefix(struct text line)
{
    return past_prefix(line) < line.length && text_ends(text_trim(line), text_of("}"));
}

static void split_json(struct fields *fields, struct text line, const struct syntax *syntax,
                       struct lines *more)
{
    struct walk walk = {.fields = fields, .syntax = syntax, .line = line, .at = past_prefix(line)};
    uint64_t keys = 0;

    (void)more;
    fields_start(fields, line);
    for (size_t i = 0; i < syntax->key_count; i++) {
        keys |= (uint64_t)(syntax->keys[i].at != NULL) << i;
        fields->found[i] = NO_COLUMN;
    }
    const bool whole =
        take_value(&walk, (struct path){.keys = keys}) && past_blanks(line, walk.at) == line.length;
    if (!whole && !fields->fault)
        fields->fault =
            "this is not a complete JSON object; mend the line, or for a pretty-printed file "
            "use: jq -c . FILE";
    buffer_free(&walk.scratch);
}

/* Removes the closing brace, adds the member, and closes the object again. */
static void append(struct buffer *line, const struct syntax *syntax, struct addition addition)
{
    struct text object = text_trim(buffer_text(line));

    (void)syntax;
    object = text_trim((struct text){object.at, object.length - 1});
    line->length = (size_t)(object.at - line->bytes) + object.length;
    buffer_add_string(line, object.at[object.length - 1] == '{' ? "" : ",");
    add_quoted(line, addition.key, ESCAPED);
    buffer_add_byte(line, ':');
    if (addition.value.at && !addition.number)
        add_quoted(line, addition.value, ESCAPED);
    else
        buffer_add(line, addition.value.at ? addition.value : text_of("null"));
    buffer_add_byte(line, '}');
}

const struct format json_format = {.name = "JSON lines",
                                   .keyed = true,
                                   .claims = claims,
                                   .may_claim = claims_after_prefix,
                                   .split = split_json,
                                   .append = append};
