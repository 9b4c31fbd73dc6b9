#include "stream/machine.h"

#include "number/format.h"
#include "number/number.h"
#include "time/time.h"

#define TERM_MARK "term:"
#define EDIT_MARK TERM_MARK "since="

/* The time of an edit that comes after a job at LATEST, the last time that om can read. */
#define AFTER_LATEST "9999-12-31T24:00:00Z"

/* Programs write tabs, so that a name can hold spaces; people may type blanks. */
static struct text next_field(struct text *rest, bool tabs)
{
    if (!rest->at)
        return text_of("");
    return tabs ? text_trim(text_cut(rest, '\t')) : text_word(rest);
}

static bool is_marked(struct text field, const char *mark)
{
    return text_starts(field, mark) && text_has(field, '=');
}

/* The term that a field such as term:end=... sets, or NULL. */
static const struct term *term_in(struct text field)
{
    if (!is_marked(field, TERM_MARK))
        return NULL;
    return term_named(text_from(text_cut(&field, '='), strlen(TERM_MARK)));
}

static struct text value_in(struct text field)
{
    text_cut(&field, '=');
    return field;
}

/* Takes all fields up to the next edit, and returns them with tabs between. */
static struct text take_filters(struct text *rest, bool tabs, struct arena *arena)
{
    size_t length = 0;

    while (length < rest->length &&
           !text_starts(text_from(*rest, length), tabs ? "\t" EDIT_MARK : " " EDIT_MARK))
        length++;
    char *const filters = arena_take(arena, length, 1);
    for (size_t i = 0; i < length; i++, *rest = text_from(*rest, 1))
        filters[i] = (char)(!tabs && text_starts(*rest, " " FILTER_MARK) ? '\t' : *rest->at);
    return text_trim((struct text){filters, length});
}

static bool start_edit(struct terms *terms, struct text field, struct arena *arena)
{
    const struct terms *const earlier =
        memcpy(arena_take(arena, 1, sizeof *terms), terms, sizeof *terms);

    *terms = terms_fixed_part(earlier);
    terms->earlier = earlier;
    terms->since = LATEST + 1;
    return (text_is(value_in(field), AFTER_LATEST) ||
            stream_time_parse(value_in(field), &terms->since)) &&
           (!earlier->earlier || earlier->since < terms->since);
}

/*
 * False for a bad term of format 3. Any other field that cannot be read is only kept in odd_term,
 * since formats before 4 allow it, and the format may not be known yet.
 */
static bool read_term(struct machine_line *line, struct text field, struct arena *arena)
{
    const struct term *const term = term_in(field);
    const bool old = term && term->scope < WITH_CONTRACTS;
    const bool read = term && (old || line->contracts) &&
                      term_parse(term, &line->entry.terms, value_in(field), arena);

    if (!read && !line->odd_term.at && text_starts(field, TERM_MARK))
        line->odd_term = field;
    line->marked |= read;
    return read || !old;
}

void machine_read(struct machine_line *line, struct text rest, struct arena *arena,
                  struct place place)
{
    const bool tabs = text_has(rest, '\t');
    struct machine_entry *const entry = &line->entry;

    *entry = (struct machine_entry){next_field(&rest, tabs), text_of(""), .capacity = 1};
    const struct text speed = next_field(&rest, tabs), capacity = next_field(&rest, tabs);
    if (!number_parse(speed, &entry->speed))
        die_at(place,
               "speed '%s' is not a number from 0 to 1e150; write #machine NAME SPEED "
               "[CAPACITY [MARKET]]",
               SHOW(speed));
    if (text_is(capacity, "unlimited"))
        entry->capacity = UNLIMITED;
    else if (capacity.length > 0 &&
             (!count_parse(capacity, &entry->capacity) || entry->capacity == UNLIMITED))
        die_at(place, "capacity '%s' is not a whole number within the limits; mend the line",
               SHOW(capacity));

    for (size_t count = 0, edits = 0; rest.at && rest.length > 0; count++) {
        const struct text all = rest, field = next_field(&rest, tabs);
        const bool edit = text_starts(field, EDIT_MARK), filter = is_marked(field, FILTER_MARK);
        if ((edits += edit) > EDIT_LIMIT)
            die_at(place, "this machine passes the limit of %d edits", EDIT_LIMIT);
        if (filter) {
            rest = all;
            entry->terms.filters = take_filters(&rest, tabs, arena);
        } else if (edit ? !start_edit(&entry->terms, field, arena)
                        : !read_term(line, field, arena)) {
            die_at(place, "'%s' is not a valid term; mend the line", SHOW(field));
        }
        line->marked |= edit || filter;
        entry->market = count == 0 && !line->marked ? field : entry->market;
    }
}

static void add_field(struct buffer *line, const char *key, struct text value)
{
    buffer_add_byte(line, '\t');
    buffer_add_string(line, key);
    buffer_add(line, value);
}

/* An edit's terms follow the earlier ones, and leave out what cannot change. */
static void add_terms(struct buffer *line, const struct terms *terms,
                      const struct targeting *targeting, char room[FORMAT_ROOM])
{
    if (terms->earlier) {
        add_terms(line, terms->earlier, targeting, room);
        add_field(line, EDIT_MARK,
                  text_of(terms->since > LATEST ? AFTER_LATEST : SHOW_TIME(terms->since)));
    }
    for (enum term_kind kind = 0; targeting->orders && kind < TERM_KINDS; kind++)
        for (const struct term *term = term_table; term < term_table + TERM_COUNT; term++) {
            if (term->kind != kind || !targeting_heeds(targeting, term) ||
                (terms->earlier && term->edits == FIXED))
                continue;
            const struct text value = term_text(term, terms, room);
            if (value.length == 0)
                continue;
            add_field(line, TERM_MARK, text_of(term->key));
            buffer_add_byte(line, '=');
            buffer_add(line, value);
        }
    if (targeting->count > 0)
        add_field(line, "", terms->filters);
}

void machine_write(struct buffer *line, struct machine_entry entry, struct text speed,
                   const struct targeting *targeting)
{
    char digits[FORMAT_ROOM];

    if (is_marked(entry.market, FILTER_MARK) || term_in(entry.market) ||
        text_starts(entry.market, EDIT_MARK) ||
        (targeting->contracts && text_starts(entry.market, TERM_MARK)))
        die("the market '%s' would be read back as a machine's term; give it another name",
            SHOW(entry.market));
    buffer_set(line, text_of("#machine"));
    add_field(line, "", entry.name);
    add_field(line, "", speed);
    if (entry.capacity == UNLIMITED)
        add_field(line, "", text_of("unlimited"));
    else if (entry.capacity != 1 || entry.market.length > 0 || targeting->count > 0 ||
             targeting->orders)
        add_field(line, "", text_between(digits, format_count(digits, entry.capacity)));
    if (entry.market.length > 0)
        add_field(line, "", entry.market);
    add_terms(line, &entry.terms, targeting, digits);
    buffer_add_byte(line, '\n');
}
