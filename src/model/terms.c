#include "model/terms.h"

#include "number/time.h"

static const struct word bases[] = {{"CPC", "CPC,"}, {"CPM", "CPM"}, {0}};

static const struct word statuses[] = {
    {"", "active,enabled,running,live,delivering,serving,eligible,ready,scheduled,aktiv,activa,"
         "activo,on,yes,true,"},
    {"paused", STOPPED_WORDS ",off,no,false"},
    {0},
};

#define MEMBER(name) offsetof(struct terms, name)
#define NO_DATE                                                                                    \
    "is not a date; write one like 2026-03-27 or 2026-03-27 14:30, and name its zone with --zone"

const struct term term_table[TERM_COUNT] = {
    [TERM_START] = {"start", TERM_TIME, WITH_TIMES, EDITABLE, MEMBER(dates.start), NO_DATE, NULL},
    [TERM_END] = {"end", TERM_TIME, WITH_TIMES, EDITABLE, MEMBER(dates.end), NO_DATE, NULL},
    [TERM_BASIS] = {"basis", TERM_WORD, WITH_ORDERS, FIXED, MEMBER(flat),
                    "is neither CPC nor CPM; give the price of a click, or of a thousand jobs",
                    bases},
    [TERM_STATUS] = {"status", TERM_WORD, WITH_ORDERS, EDITABLE, MEMBER(paused),
                     "is unknown; write active or paused", statuses},
};

static void *member_of(struct terms *terms, const struct term *term)
{
    return (char *)terms + term->offset;
}

static const void *value_of(const struct terms *terms, const struct term *term)
{
    return (const char *)terms + term->offset;
}

static bool parse_word(const struct term *term, struct terms *terms, struct text text)
{
    uint8_t *const number = member_of(terms, term);

    for (*number = 0; term->words[*number].written; ++*number)
        if (text_among(text, term->words[*number].spellings))
            return true;
    *number = 0;
    return false;
}

static struct text word_text(const struct term *term, const struct terms *terms)
{
    return text_of(term->words[*(const uint8_t *)value_of(terms, term)].written);
}

bool stream_time_parse(struct text text, int64_t *time)
{
    struct moment moment;

    if (!time_parse(text, ORDER_UNSET, &moment) || moment.offset != 0)
        return false;
    *time = moment.clock;
    return moment.zoned && *time <= LATEST;
}

static bool parse_time(const struct term *term, struct terms *terms, struct text text)
{
    terms->dates = terms_period(terms);
    terms->dated = true;
    return stream_time_parse(text, member_of(terms, term));
}

static struct text time_text(const struct term *term, const struct terms *terms, char *room)
{
    const int64_t time = *(const int64_t *)value_of(terms, term);

    if (!terms->dated || time == ALL_TIME.start || time == ALL_TIME.end)
        return text_of("");
    return text_between(room, format_time(room, time));
}

const struct term *term_named(struct text key)
{
    for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++)
        if (text_is(key, term->key))
            return term;
    return NULL;
}

bool term_parse(const struct term *term, struct terms *terms, struct text text)
{
    return term->kind == TERM_WORD ? parse_word(term, terms, text) : parse_time(term, terms, text);
}

struct text term_text(const struct term *term, const struct terms *terms, char room[TERM_ROOM])
{
    return term->kind == TERM_WORD ? word_text(term, terms) : time_text(term, terms, room);
}

/* A term has one text for each value. */
bool term_differs(const struct term *term, const struct terms *a, const struct terms *b)
{
    char rooms[2][TERM_ROOM];
    return !text_equal(term_text(term, a, rooms[0]), term_text(term, b, rooms[1]));
}

struct terms terms_fixed_part(const struct terms *terms)
{
    struct terms fixed = {0};
    char room[TERM_ROOM];

    for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++)
        if (term->edits == FIXED)
            term_parse(term, &fixed, term_text(term, terms, room));
    return fixed;
}

/* Millions of machines may have no terms at all, and the same bytes settle that quickly. */
bool terms_alike(const struct terms *a, const struct terms *b)
{
    if (text_equal((struct text){(const char *)a, sizeof *a},
                   (struct text){(const char *)b, sizeof *b}))
        return true;
    for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++)
        if (term_differs(term, a, b))
            return false;
    return text_equal(a->filters, b->filters);
}

bool terms_equal(const struct terms *a, const struct terms *b)
{
    for (; a && b && terms_alike(a, b); a = a->earlier, b = b->earlier)
        if (a->earlier && a->since != b->since)
            return false;
    return !a && !b;
}

const struct terms *terms_copy(struct arena *arena, const struct terms *terms)
{
    const struct terms *first = NULL;

    for (const struct terms **link = &first; terms; terms = terms->earlier) {
        struct terms *const copy = arena_take(arena, 1, sizeof *copy);
        *copy = *terms;
        copy->filters = arena_copy(arena, terms->filters);
        *link = copy;
        link = &copy->earlier;
    }
    return first;
}
