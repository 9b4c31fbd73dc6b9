#include "input/targets/lists.h"

#include "number/cell.h"
#include "number/number.h"
#include "table/format/list.h"

#include <stdlib.h>

static bool take_mark(struct text *cell)
{
    const bool marked = text_starts(*cell, LIST_MARK);

    *cell = without_list_mark(*cell);
    return marked;
}

void lists_add_unmarked(struct buffer *buffer, struct text fields)
{
    while (fields.at) {
        buffer_add(buffer, without_list_mark(text_cut(&fields, '\t')));
        buffer_add_string(buffer, fields.at ? "\t" : "");
    }
}

/* Whether the entry is "all", "any" or a mark for a missing value, except NA, which is Namibia. */
static bool means_all(struct text entry)
{
    return text_equal_folded(entry, text_of("all")) || text_equal_folded(entry, text_of("any")) ||
           (cell_is_missing_mark(entry) && !text_equal_folded(entry, text_of("NA")));
}

/* Whether the list accepts every value: apart from refusals, it has only words that mean all. */
static bool requires_all(struct text cell, enum list_syntax syntax, struct buffer *scratch)
{
    struct list list = list_open(cell, syntax, scratch);
    bool found = cell_is_missing_mark(cell) && means_all(cell);

    for (struct text entry; list_next(&list, &entry);) {
        if (*entry.at != '!' && !means_all(entry))
            return false;
        found |= *entry.at != '!';
    }
    return found;
}

bool lists_need_mark(struct text cell)
{
    struct buffer scratch = {0};
    const bool needed = requires_all(cell, LIST_FULL, &scratch) || !list_is_plain(cell);

    buffer_free(&scratch);
    return needed && !take_mark(&cell);
}

/*
 * Besides values, a filter keeps two kinds of alias. Each starts with a byte that no cell can have,
 * so that it never equals a value. AS_LIST marks the whole text of a plain list, which an entry of
 * a job's list may match. AS_WHOLE marks an entry as --whole would read it, which matches no job
 * and only serves lists_match_in_part.
 */
#define AS_LIST "\t"
#define AS_WHOLE "\n"

static struct text alias(struct buffer *name, const char *kind, struct text text)
{
    buffer_set(name, text_of(kind));
    buffer_add(name, text);
    return buffer_text(name);
}

static void add_whole_entries(struct filter *filter, uint32_t machine, struct text cell)
{
    struct buffer scratch = {0}, name = {0};
    struct list list = list_open(cell, LIST_WHOLE, &scratch);

    for (struct text entry; list_next(&list, &entry);)
        if (text_has(entry, ','))
            filter_add(filter, machine, alias(&name, AS_WHOLE, entry), WANTS_ALIAS);
    buffer_free(&scratch);
    buffer_free(&name);
}

void lists_read_filter(struct filter *filter, uint32_t machine, struct text cell, bool whole)
{
    struct buffer scratch = {0};
    const bool marked = take_mark(&cell);
    const enum list_syntax syntax = whole ? LIST_WHOLE : marked ? LIST_FULL : LIST_PLAIN;
    const bool all = marked && requires_all(cell, syntax, &scratch);
    struct list list = list_open(cell, syntax, &scratch);
    bool open = false, requires = false;

    for (struct text entry; list_next(&list, &entry);) {
        if (text_is(entry, "*") || (all && *entry.at != '!'))
            open = true;
        else if (*entry.at != '!')
            filter_add(filter, machine, entry, WANTS);
        else if (!text_is(entry, "!*"))
            filter_add(filter, machine, text_trim(text_from(entry, 1)), REFUSES);
        requires |= *entry.at != '!' || text_is(entry, "!*");
    }
    if (open || !requires)
        filter_open(filter, machine);
    else if (!list_is_single(cell))
        filter_add(filter, machine, marked ? cell : alias(&scratch, AS_LIST, cell), WANTS_ALIAS);
    if (!whole && text_has(cell, ','))
        add_whole_entries(filter, machine, cell);
    buffer_free(&scratch);
}

static void add_value(struct filter *filter, struct text value, struct numbers *values)
{
    const uint32_t number = filter_meet(filter, value);
    if (number != NO_NAME)
        numbers_add(values, number);
}

bool lists_read_values(struct filter *filter, struct text cell, bool foreign, bool whole,
                       struct numbers *values)
{
    const bool marked = take_mark(&cell);

    if (cell.length > 0 && !text_is(cell, "-"))
        add_value(filter, cell, values);
    if (!marked && (!foreign || list_is_single(cell)))
        return false;

    const size_t literal = values->count;
    struct buffer scratch = {0}, name = {0};
    struct list list = list_open(cell, whole ? LIST_WHOLE : LIST_FULL, &scratch);
    for (struct text entry; list_next(&list, &entry) && entry.length < cell.length;) {
        add_value(filter, entry, values);
        if (!list_is_single(entry))
            add_value(filter, alias(&name, AS_LIST, entry), values);
    }
    buffer_free(&scratch);
    buffer_free(&name);
    return !marked && values->count > literal;
}

bool lists_match_in_part(struct filter *filter, struct text cell, struct numbers values)
{
    struct buffer name = {0};
    const uint32_t whole =
        text_has(cell, ',') ? filter_meet(filter, alias(&name, AS_WHOLE, cell)) : NO_NAME;
    bool more = false;

    for (size_t i = 0; whole != NO_NAME && i < values.count; i++)
        more |=
            filter->by_value[values.list[i]].wanting.count > filter->by_value[whole].wanting.count;
    buffer_free(&name);
    return more;
}

static bool find_flaw(struct listed *listed, unsigned flaw, struct text culprit)
{
    if (flaw > listed->flaw) {
        listed->flaw = flaw;
        buffer_set(&listed->culprit, culprit);
    }
    return false;
}

/* Adds an entry, NAME or NAME=FACTOR, where the name may itself have an =. True if it is valid. */
static bool take_entry(struct listed *listed, const struct fleet *fleet, struct text entry)
{
    size_t factor = entry.length;

    if (text_is(entry, "*"))
        return listed->all = true;
    if (text_is(entry, "-"))
        return false;
    while (factor > 0 && entry.at[factor - 1] != '=')
        factor--;
    struct edge edge = {
        factor == 0 || fleet->has_odd_names ? names_find(&fleet->machine_names, entry) : NO_NAME,
        1};
    if (edge.rank == NO_NAME && factor > 0) {
        const struct text name = text_trim((struct text){entry.at, factor - 1});
        edge.rank = names_find(&fleet->machine_names, name);
        if (edge.rank == NO_NAME)
            return find_flaw(listed, LISTED_STRANGER, name);
        if (!number_parse(text_trim(text_from(entry, factor)), &edge.factor))
            return find_flaw(listed, LISTED_BAD_FACTOR, entry);
    }
    if (edge.rank == NO_NAME)
        return find_flaw(listed, LISTED_STRANGER, entry);
    if (listed->count == listed->room)
        listed->edges = grow(listed->edges, &listed->room, listed->count + 1, sizeof edge);
    listed->edges[listed->count++] = edge;
    return true;
}

static int compare_edges(const void *left, const void *right)
{
    const struct edge *const a = left, *const b = right;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

/* Insertion sort, which beats qsort on the usual short list. After qsort it has nothing to move. */
static void sort_edges(struct edge *edges, size_t count)
{
    enum { LONGEST_SHORT_LIST = 32 };

    if (count > LONGEST_SHORT_LIST)
        qsort(edges, count, sizeof *edges, compare_edges);
    for (size_t i = 1, at; i < count; i++) {
        const struct edge edge = edges[i];
        for (at = i; at > 0 && edges[at - 1].rank > edge.rank; at--)
            edges[at] = edges[at - 1];
        edges[at] = edge;
    }
}

static void drop_repeats(struct listed *listed, const struct fleet *fleet)
{
    size_t kept = 1;

    sort_edges(listed->edges, listed->count);
    for (size_t i = 1; i < listed->count; i++) {
        const struct edge edge = listed->edges[i], last = listed->edges[kept - 1];
        if (edge.rank != last.rank)
            listed->edges[kept++] = edge;
        else if (edge.factor != last.factor)
            find_flaw(listed, LISTED_TWO_FACTORS, fleet->machines[edge.rank].name);
    }
    listed->count = kept;
}

/* Adds an entry to `known`. A list that was not plain becomes a JSON array, UTF-8 or not. */
static void add_known(struct buffer *known, const struct list *list, struct text entry)
{
    const bool plain = list->syntax == LIST_PLAIN;

    if (known->length > !plain)
        buffer_add_byte(known, plain ? ';' : ',');
    if (plain || (entry.at != list->written.at && *list->written.at == '"')) {
        buffer_add(known, list->written);
        return;
    }
    buffer_add_byte(known, '"');
    for (size_t i = 0; i < entry.length; i++) {
        buffer_add_string(known, entry.at[i] == '"' || entry.at[i] == '\\' ? "\\" : "");
        buffer_add_byte(known, entry.at[i]);
    }
    buffer_add_byte(known, '"');
}

static void keep_known(struct listed *listed, const struct fleet *fleet, struct list list)
{
    struct buffer *const known = &listed->known;

    listed->count = known->length = 0;
    buffer_add_string(known, list.syntax == LIST_FULL ? "[" : "");
    for (struct text entry; list_next(&list, &entry);)
        if (take_entry(listed, fleet, entry))
            add_known(known, &list, entry);
    buffer_add_string(known, list.syntax == LIST_FULL ? "]" : "");
}

static void take_list(struct listed *listed, const struct fleet *fleet, struct text cell,
                      enum list_syntax syntax)
{
    struct buffer scratch = {0};
    struct list list = list_open(cell, syntax, &scratch);

    listed->count = 0;
    listed->all = false;
    listed->flaw = LISTED_SOUND;
    if ((fleet->has_odd_names || syntax == LIST_FULL) &&
        names_find(&fleet->machine_names, cell) != NO_NAME) {
        take_entry(listed, fleet, cell);
        return;
    }
    for (struct text entry; list_next(&list, &entry);)
        take_entry(listed, fleet, entry);
    if (listed->flaw == LISTED_STRANGER)
        keep_known(listed, fleet, list_open(cell, syntax, &scratch));
    buffer_free(&scratch);
    if (listed->count > 1)
        drop_repeats(listed, fleet);
}

/* Names may contain brackets and quotes, so the plain syntax is tried before the full one. */
void listed_read(struct listed *listed, const struct fleet *fleet, struct text cell)
{
    const bool array = text_starts(cell, "[\"");

    if (!array)
        take_list(listed, fleet, cell, LIST_PLAIN);
    if (array || (listed->flaw != LISTED_SOUND && !list_is_plain(cell)))
        take_list(listed, fleet, cell, LIST_FULL);
}

void listed_free(struct listed *listed)
{
    free(listed->edges);
    buffer_free(&listed->culprit);
    buffer_free(&listed->known);
}
