#include "input/listed.h"

#include "model/filter.h"
#include "number/number.h"
#include "table/format/json.h"

#include <stdlib.h>

static bool find_flaw(struct listed *listed, unsigned flaw, struct text culprit)
{
    if (flaw > listed->flaw) {
        listed->flaw = flaw;
        buffer_set(&listed->culprit, culprit);
    }
    return false;
}

/* A name may itself have an equals sign. True if the entry is sound. */
static bool take_entry(struct listed *listed, const struct fleet *fleet, struct text entry)
{
    struct edge edge = {names_find(&fleet->machine_names, entry), 1};
    size_t factor = entry.length;

    if (text_is(entry, "*"))
        return listed->all = true;
    if (entry.length == 0 || text_is(entry, "-"))
        return false;
    while (edge.rank == NO_NAME && factor > 0 && entry.at[factor - 1] != '=')
        factor--;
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
    listed->edges = grow(listed->edges, &listed->room, listed->count + 1, sizeof edge);
    listed->edges[listed->count++] = edge;
    return true;
}

static void take_array(struct listed *listed, const struct fleet *fleet)
{
    const struct fields *const elements = &listed->elements;

    buffer_add_byte(&listed->known, '[');
    for (size_t i = 0; i < elements->count; i++) {
        if (!take_entry(listed, fleet, text_trim(fields_text(elements, i, &listed->scratch))))
            continue;
        buffer_add_string(&listed->known, listed->known.length > 1 ? ",\"" : "\"");
        buffer_add(&listed->known, fields_raw(elements, i));
        buffer_add_byte(&listed->known, '"');
    }
    buffer_add_byte(&listed->known, ']');
}

static void take_list(struct listed *listed, const struct fleet *fleet, struct text cell)
{
    while (cell.at) {
        const struct text entry = list_next(&cell);
        if (!take_entry(listed, fleet, entry))
            continue;
        buffer_add_string(&listed->known, listed->known.length > 0 ? ";" : "");
        buffer_add(&listed->known, entry);
    }
}

static int compare_edges(const void *left, const void *right)
{
    const struct edge *const a = left, *const b = right;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

static void drop_repeats(struct listed *listed, const struct fleet *fleet)
{
    size_t kept = 1;

    qsort(listed->edges, listed->count, sizeof *listed->edges, compare_edges);
    for (size_t i = 1; i < listed->count; i++) {
        const struct edge edge = listed->edges[i], last = listed->edges[kept - 1];
        if (edge.rank != last.rank)
            listed->edges[kept++] = edge;
        else if (edge.factor != last.factor)
            find_flaw(listed, LISTED_TWO_FACTORS, fleet->machines[edge.rank].name);
    }
    listed->count = kept;
}

void listed_read(struct listed *listed, const struct fleet *fleet, struct text cell)
{
    listed->count = listed->known.length = 0;
    listed->all = false;
    listed->flaw = LISTED_SOUND;

    if (names_find(&fleet->machine_names, cell) != NO_NAME) {
        take_entry(listed, fleet, cell);
        return;
    }
    if (text_starts(cell, "["))
        json_elements(&listed->elements, cell);
    if (text_starts(cell, "[") && !listed->elements.fault)
        take_array(listed, fleet);
    else
        take_list(listed, fleet, cell);
    if (listed->count > 1)
        drop_repeats(listed, fleet);
}

void listed_free(struct listed *listed)
{
    free(listed->edges);
    buffer_free(&listed->culprit);
    buffer_free(&listed->known);
    fields_free(&listed->elements);
    buffer_free(&listed->scratch);
    *listed = (struct listed){0};
}
