#include "graph/networkx.h"

const char *dictionary_in(struct text line)
{
    const struct text before = text_cut(&line, '{');

    return line.at && (text_starts(line, "'") || text_is(text_trim(line), "}"))
               ? before.at + before.length
               : NULL;
}

/* Takes one KEY: VALUE, up to a comma or brace that is in no string and no brackets. */
static struct text take_entry(struct text *rest)
{
    const struct text all = *rest;
    size_t depth = 0;
    char quote = 0;

    for (size_t i = 0; i < all.length; i++) {
        const char byte = all.at[i];
        if (quote && byte == '\\') {
            i++;
        } else if (quote) {
            quote = (char)(byte == quote ? 0 : quote);
        } else if (byte == '\'' || byte == '"') {
            quote = byte;
        } else if (depth == 0 && (byte == ',' || byte == '}')) {
            *rest = text_from(all, i + 1);
            return (struct text){all.at, i};
        } else {
            depth += byte == '(' || byte == '[' || byte == '{';
            depth -= byte == ')' || byte == ']' || byte == '}';
        }
    }
    rest->length = 0;
    return all;
}

/* The text between two marks, or all of it if it lacks the first. */
static struct text inside(struct text text, char open, char close)
{
    const struct text before = text_cut(&text, open);

    return text.at ? text_cut(&text, close) : before;
}

/* A key in the same case is preferred to one in another. */
struct text dictionary_value(struct text dictionary, struct text key)
{
    struct text found = {0};

    for (struct text rest = text_from(dictionary, 1); rest.length > 0;) {
        struct text value = take_entry(&rest);
        const struct text name = inside(text_cut(&value, ':'), '\'', '\'');
        if (!value.at || !text_alike(name, key))
            continue;
        if (!found.at || text_equal(name, key))
            found = text_trim(value);
        if (text_equal(name, key))
            break;
    }
    if (!found.at)
        return text_of("");

    /* NumPy's numbers come as np.float64(0.5), and those read from a text file as '0.5'. */
    return text_trim(text_starts(found, "np.") ? inside(found, '(', ')')
                                               : inside(found, '\'', '\''));
}
