#include "input/groups.h"

#include "number/number.h"
#include "table/detect/layout.h"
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

static void listed_read(struct listed *listed, const struct fleet *fleet, struct text cell)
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

enum { CACHE_BYTES = 16 << 20, ENTRY_BYTES = 96 };

/* How a key starts. The eligible cell follows. */
struct key {
    uint32_t market, values[MATCH_LIMIT];
};

static void read_filters(struct groups *groups)
{
    const struct fleet *const fleet = &groups->header->fleet;
    const struct targeting *const targeting = &groups->header->targeting;

    for (uint32_t number = 0; number < fleet->count; number++) {
        const struct machine_entry entry = fleet_entry(fleet, number);
        for (size_t i = 0; i < targeting->count; i++) {
            const struct text list = find_filter(entry.filters, targeting->matches[i].sheet);
            if (!list.at)
                die("machine '%s' has no list of the values of '%s' that it accepts; give -M a "
                    "table with that column",
                    SHOW(entry.name), SHOW(text_of(targeting->matches[i].sheet)));
            filter_add(&groups->filters[i], number, list);
        }
    }
}

void groups_start(struct groups *groups, const struct header *header)
{
    const struct fleet *const fleet = &header->fleet;

    *groups = (struct groups){.header = header};
    if (targeting_is_on(&header->targeting)) {
        groups->edges = allocate(fleet->count, sizeof *groups->edges);
        read_filters(groups);
    } else {
        groups->list = allocate(fleet->market_count, sizeof *groups->list);
        groups->count = fleet->market_count;
    }
}

static void empty_cache(struct groups *groups)
{
    for (; groups->count > 0; groups->count--)
        audience_release(groups->list[groups->count - 1].audience);
    names_free(&groups->keys);
    names_free(&groups->sets);
    arena_free(&groups->arena);
    groups->bytes = 0;
}

/* Values that no machine names are all alike, so a column of user ids makes few keys. */
static struct text make_key(struct groups *groups, struct key *key, const struct traits *traits)
{
    const struct targeting *const targeting = &groups->header->targeting;
    const struct text start = {(const char *)key, (1 + targeting->count) * sizeof(uint32_t)};

    key->market = traits->market;
    for (size_t i = 0; i < targeting->count; i++) {
        const struct text value = text_trim(traits->values[i]);
        key->values[i] = text_is(value, "-") ? NO_NAME : filter_meet(&groups->filters[i], value);
    }
    if (!targeting->eligible)
        return start;
    buffer_set(&groups->key, start);
    buffer_add(&groups->key, traits->list);
    return buffer_text(&groups->key);
}

struct group *group_known(struct groups *groups, const struct traits *traits)
{
    struct key key = {0};
    const uint32_t number = names_find(&groups->keys, make_key(groups, &key, traits));

    return number == NO_NAME ? NULL : &groups->list[groups->set_of_key[number]];
}

/* Those of the column that has the fewest. */
static struct candidates fewest_candidates(const struct groups *groups, const struct key *key,
                                           uint32_t first, uint32_t end)
{
    struct candidates fewest = {0};

    for (size_t i = 0; i < groups->header->targeting.count; i++) {
        const struct candidates own =
            filter_candidates(&groups->filters[i], key->values[i], first, end);
        if (i == 0 || own.open.count + own.wanting.count < fewest.open.count + fewest.wanting.count)
            fewest = own;
    }
    return fewest;
}

static struct audience *work_out(struct groups *groups, const struct key *key)
{
    const struct fleet *const fleet = &groups->header->fleet;
    const struct targeting *const targeting = &groups->header->targeting;
    const struct market *const market = &fleet->markets[key->market];
    const struct listed *const listed = &groups->listed;
    const uint32_t first = (uint32_t)(market->machines - fleet->machines);
    const uint32_t end = first + market->count;
    struct candidates candidates = fewest_candidates(groups, key, first, end);
    size_t count = 0, next = 0;

    for (uint32_t step = 0, machine;; step++) {
        if (targeting->eligible && !listed->all)
            machine = step < listed->count ? listed->edges[step].rank : NO_MACHINE;
        else
            machine = targeting->count > 0 ? candidates_next(&candidates) : first + step;
        if (machine >= end)
            break;
        bool accepts = machine >= first;
        for (size_t i = 0; accepts && i < targeting->count; i++)
            accepts = filter_accept(&groups->filters[i], key->values[i], machine);
        while (next < listed->count && listed->edges[next].rank < machine)
            next++;
        const bool named = next < listed->count && listed->edges[next].rank == machine;
        if (accepts)
            groups->edges[count++] =
                (struct edge){machine - first, named ? listed->edges[next].factor : 1};
    }
    return audience_new(market, groups->edges, count);
}

/* Takes over the audience, and returns the number of the one group that has its machines. */
static uint32_t intern(struct groups *groups, uint32_t market, struct audience *audience)
{
    struct buffer content = {0};
    struct group group = {.audience = audience, .largest_factor = 1};

    buffer_add(&content, (struct text){(const char *)&market, sizeof market});
    buffer_add(&content, (struct text){(const char *)&audience->count, sizeof audience->count});
    buffer_add(&content,
               (struct text){(const char *)audience->ranks, audience->count * sizeof market});
    for (uint32_t i = 0; audience->factors && i < audience->count; i++) {
        buffer_add(&content, (struct text){(const char *)&audience->factors[i], sizeof(double)});
        group.largest_factor = greater(group.largest_factor, audience->factors[i]);
    }
    uint32_t number = names_find(&groups->sets, buffer_text(&content));
    if (number == NO_NAME) {
        number = names_add(&groups->sets, arena_copy(&groups->arena, buffer_text(&content)));
        groups->list = grow(groups->list, &groups->room, groups->count + 1, sizeof group);
        groups->list[groups->count++] = group;
        groups->bytes += 2 * (content.length + ENTRY_BYTES);
    } else {
        audience_release(audience);
    }
    buffer_free(&content);
    return number;
}

struct group *group_for(struct groups *groups, const struct traits *traits)
{
    struct group *const known = group_known(groups, traits);
    struct key key = {0};

    groups->listed.flaw = LISTED_SOUND;
    if (known)
        return known;
    if (groups->bytes > CACHE_BYTES)
        empty_cache(groups);
    const struct text text = make_key(groups, &key, traits);
    if (groups->header->targeting.eligible)
        listed_read(&groups->listed, &groups->header->fleet, text_trim(traits->list));
    const uint32_t set = intern(groups, traits->market, work_out(groups, &key));

    if (groups->listed.flaw == LISTED_SOUND) {
        const uint32_t number = names_add(&groups->keys, arena_copy(&groups->arena, text));
        groups->set_of_key = grow(groups->set_of_key, &groups->key_room, number + 1, sizeof set);
        groups->set_of_key[number] = set;
        groups->bytes += text.length + ENTRY_BYTES;
    }
    return &groups->list[set];
}

void groups_forget_cuts(struct groups *groups)
{
    for (size_t i = 0; i < groups->count; i++)
        groups->list[i].cut = 0;
}

void groups_report(const struct groups *groups)
{
    for (size_t i = 0; i < groups->header->targeting.count; i++) {
        const struct filter *const filter = &groups->filters[i];
        const struct text column = text_of(groups->header->targeting.matches[i].sheet);
        struct name_list unmet = {.enough = 100};

        if (filter->list.at)
            note("a job had '%s' as its %s, which counts as one value that no machine lists; give "
                 "each job one value, or list its machines with --eligible",
                 SHOW(filter->list), SHOW(column));
        for (size_t value = 0; value < filter->values.count; value++)
            if (!filter->by_value[value].met)
                list_name(&unmet, filter->by_value[value].written);
        if (unmet.length > 0)
            note("no job had %s as its %s, though machines list that; check for a typo", unmet.text,
                 SHOW(column));
    }
}

void groups_free(struct groups *groups)
{
    empty_cache(groups);
    for (size_t i = 0; i < MATCH_LIMIT; i++)
        filter_free(&groups->filters[i]);
    free(groups->listed.edges);
    buffer_free(&groups->listed.culprit);
    buffer_free(&groups->listed.known);
    fields_free(&groups->listed.elements);
    buffer_free(&groups->listed.scratch);
    buffer_free(&groups->key);
    free(groups->list);
    free(groups->set_of_key);
    free(groups->edges);
    *groups = (struct groups){0};
}
