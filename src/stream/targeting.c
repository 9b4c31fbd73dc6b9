#include "stream/targeting.h"

#include "base/error.h"

const struct flag targeting_flags[] = {
    {"match", 0, "COL", "machines list the values that they accept in it; or COL=SHEETCOL"},
    {"eligible", 0, "COL", "the column in which each job lists its machines"},
    {0},
};

static const char *copied(struct arena *arena, struct text name)
{
    return arena_copy(arena, text_trim(name)).at;
}

/* Takes COL[=SHEETCOL],... with `name` for the text of each. */
static bool add_matches(struct targeting *targeting, struct text list, struct arena *arena,
                        const char *(*name)(struct arena *arena, struct text text))
{
    while (list.at) {
        struct text sheet = text_cut(&list, ',');
        const char *const column = name(arena, text_cut(&sheet, '='));
        const struct match match = {column, sheet.at ? name(arena, sheet) : column};

        if (targeting->count == MATCH_LIMIT || !*match.column || !*match.sheet ||
            strcmp(match.column, "0") == 0 || strcmp(match.sheet, "0") == 0)
            return false;
        targeting->matches[targeting->count++] = match;
    }
    return true;
}

struct targeting targeting_from(const struct options *options, struct arena *arena)
{
    struct targeting targeting = {.eligible = option_column(options, "eligible")};
    const char *list;

    for (size_t n = 0; (list = option_nth(options, "match", n)); n++)
        if (!add_matches(&targeting, text_of(list), arena, copied))
            die_usage(
                "--match takes up to %d columns in all, each as COL or COL=SHEETCOL, not '%s'",
                MATCH_LIMIT, SHOW(text_of(list)));
    targeting.from_options = targeting_is_on(&targeting);
    return targeting;
}

bool targeting_read(struct targeting *targeting, struct text settings, struct arena *arena)
{
    const struct text eligible = setting(settings, "eligible");

    *targeting = (struct targeting){.eligible = eligible.length ? decoded(arena, eligible) : NULL};
    return add_matches(targeting, setting(settings, "match"), arena, decoded) &&
           targeting_is_on(targeting);
}

void targeting_write(const struct targeting *targeting, struct buffer *settings)
{
    for (size_t i = 0; i < targeting->count; i++) {
        const struct match match = targeting->matches[i];
        if (i == 0)
            set_string(settings, "match", "");
        else
            buffer_add_byte(settings, ',');
        add_encoded(settings, text_of(match.column));
        if (strcmp(match.column, match.sheet) != 0) {
            buffer_add_byte(settings, '=');
            add_encoded(settings, text_of(match.sheet));
        }
    }
    if (targeting->eligible) {
        set_string(settings, "eligible", "");
        add_encoded(settings, text_of(targeting->eligible));
    }
}

bool targeting_alike(const struct targeting *a, const struct targeting *b)
{
    for (size_t i = 0; i < a->count && a->count == b->count; i++)
        if (!text_alike(text_of(a->matches[i].sheet), text_of(b->matches[i].sheet)))
            return false;
    return a->count == b->count && !a->eligible == !b->eligible;
}

void add_filter(struct buffer *filters, const char *sheet, struct text list)
{
    buffer_add_string(filters, filters->length > 0 ? "\t" FILTER_MARK : FILTER_MARK);
    add_encoded(filters, text_of(sheet));
    buffer_add_byte(filters, '=');
    buffer_add(filters, list.length > 0 ? list : text_of("*"));
}

struct text find_filter(struct text filters, const char *sheet)
{
    struct buffer key = {0};
    struct text list = {0};

    buffer_add_string(&key, FILTER_MARK);
    add_encoded(&key, text_of(sheet));
    while (filters.at && !list.at) {
        struct text field = text_cut(&filters, '\t');
        if (text_alike(text_cut(&field, '='), buffer_text(&key)))
            list = field;
    }
    buffer_free(&key);
    return list;
}
