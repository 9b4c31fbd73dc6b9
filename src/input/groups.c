#include "input/groups.h"

#include "base/bits.h"
#include "table/detect/layout.h"

#include <stdlib.h>

enum { CACHE_BYTES = 16 << 20, ENTRY_BYTES = 96 };

/* How a key starts. The eligible cell follows. */
struct key {
    uint32_t market, values[MATCH_LIMIT];
};

static void read_wishes(struct reaches *reaches)
{
    const struct fleet *const fleet = &reaches->roster->fleet;
    const struct targeting *const targeting = &reaches->roster->targeting;

    for (uint32_t number = 0; number < fleet->count; number++) {
        const struct machine_entry entry = fleet_entry(fleet, number);
        for (size_t i = 0; i < targeting->count; i++) {
            const struct text list = find_wish(entry.wishes, targeting->matches[i].sheet);
            if (!list.at)
                die("machine '%s' has no list of the values of '%s' that it accepts; give -M a "
                    "table with that column",
                    SHOW(entry.name), SHOW(text_of(targeting->matches[i].sheet)));
            wishes_add(&reaches->wishes[i], number, list);
        }
    }
}

void reaches_start(struct reaches *reaches, const struct roster *roster)
{
    const struct fleet *const fleet = &roster->fleet;

    *reaches = (struct reaches){.roster = roster};
    if (targeting_is_on(&roster->targeting)) {
        reaches->edges = allocate(fleet->count, sizeof *reaches->edges);
        read_wishes(reaches);
    } else {
        reaches->list = allocate(fleet->market_count, sizeof *reaches->list);
        reaches->count = fleet->market_count;
    }
}

static void empty_cache(struct reaches *reaches)
{
    for (; reaches->count > 0; reaches->count--)
        audience_release(reaches->list[reaches->count - 1].audience);
    names_free(&reaches->keys);
    names_free(&reaches->sets);
    arena_free(&reaches->arena);
    reaches->bytes = 0;
}

/* Values that no machine names are all alike, so a column of user ids makes few keys. */
static struct text make_key(struct reaches *reaches, struct key *key, uint32_t market,
                            const struct text *cells)
{
    const struct targeting *const targeting = &reaches->roster->targeting;
    const struct text start = {(const char *)key, (1 + targeting->count) * sizeof(uint32_t)};

    key->market = market;
    for (size_t i = 0; i < targeting->count; i++) {
        const struct text value = text_trim(cells[1 + i]);
        key->values[i] = text_is(value, "-") ? NO_NAME : wishes_meet(&reaches->wishes[i], value);
    }
    if (!targeting->eligible)
        return start;
    buffer_set(&reaches->key, start);
    buffer_add(&reaches->key, cells[0]);
    return buffer_text(&reaches->key);
}

struct reach *reach_known(struct reaches *reaches, uint32_t market, const struct text *cells)
{
    struct key key = {0};
    const uint32_t number = names_find(&reaches->keys, make_key(reaches, &key, market, cells));

    return number == NO_NAME ? NULL : &reaches->list[reaches->set_of_key[number]];
}

/* Those of the column that has the fewest. */
static struct candidates fewest_candidates(const struct reaches *reaches, const struct key *key,
                                           uint32_t first, uint32_t end)
{
    struct candidates fewest = {0};

    for (size_t i = 0; i < reaches->roster->targeting.count; i++) {
        const struct candidates own =
            wishes_candidates(&reaches->wishes[i], key->values[i], first, end);
        if (i == 0 || own.open.count + own.wanting.count < fewest.open.count + fewest.wanting.count)
            fewest = own;
    }
    return fewest;
}

static struct audience *work_out(struct reaches *reaches, const struct key *key)
{
    const struct fleet *const fleet = &reaches->roster->fleet;
    const struct targeting *const targeting = &reaches->roster->targeting;
    const struct market *const market = &fleet->markets[key->market];
    const struct listed *const listed = &reaches->listed;
    const uint32_t first = (uint32_t)(market->machines - fleet->machines);
    const uint32_t end = first + market->count;
    struct candidates candidates = fewest_candidates(reaches, key, first, end);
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
            accepts = wishes_accept(&reaches->wishes[i], key->values[i], machine);
        while (next < listed->count && listed->edges[next].rank < machine)
            next++;
        const bool named = next < listed->count && listed->edges[next].rank == machine;
        if (accepts)
            reaches->edges[count++] =
                (struct edge){machine - first, named ? listed->edges[next].factor : 1};
    }
    return audience_new(market, reaches->edges, count);
}

/* Takes over the audience, and returns the number of the one reach that has its machines. */
static uint32_t intern(struct reaches *reaches, uint32_t market, struct audience *audience)
{
    struct buffer content = {0};
    struct reach reach = {.audience = audience, .largest_factor = 1};

    buffer_add(&content, (struct text){(const char *)&market, sizeof market});
    buffer_add(&content, (struct text){(const char *)&audience->count, sizeof audience->count});
    buffer_add(&content,
               (struct text){(const char *)audience->ranks, audience->count * sizeof market});
    for (uint32_t i = 0; audience->factors && i < audience->count; i++) {
        buffer_add(&content, (struct text){(const char *)&audience->factors[i], sizeof(double)});
        reach.largest_factor = greater(reach.largest_factor, audience->factors[i]);
    }
    uint32_t number = names_find(&reaches->sets, buffer_text(&content));
    if (number == NO_NAME) {
        number = names_add(&reaches->sets, arena_copy(&reaches->arena, buffer_text(&content)));
        reaches->list = grow(reaches->list, &reaches->room, reaches->count + 1, sizeof reach);
        reaches->list[reaches->count++] = reach;
        reaches->bytes += 2 * (content.length + ENTRY_BYTES);
    } else {
        audience_release(audience);
    }
    buffer_free(&content);
    return number;
}

struct reach *reach_for(struct reaches *reaches, uint32_t market, const struct text *cells)
{
    struct reach *const known = reach_known(reaches, market, cells);
    struct key key = {0};

    reaches->listed.flaw = LISTED_SOUND;
    if (known)
        return known;
    if (reaches->bytes > CACHE_BYTES)
        empty_cache(reaches);
    const struct text text = make_key(reaches, &key, market, cells);
    if (reaches->roster->targeting.eligible)
        listed_read(&reaches->listed, &reaches->roster->fleet, text_trim(cells[0]));
    const uint32_t set = intern(reaches, market, work_out(reaches, &key));

    if (reaches->listed.flaw == LISTED_SOUND) {
        const uint32_t number = names_add(&reaches->keys, arena_copy(&reaches->arena, text));
        reaches->set_of_key = grow(reaches->set_of_key, &reaches->key_room, number + 1, sizeof set);
        reaches->set_of_key[number] = set;
        reaches->bytes += text.length + ENTRY_BYTES;
    }
    return &reaches->list[set];
}

void reaches_report(const struct reaches *reaches)
{
    for (size_t i = 0; i < reaches->roster->targeting.count; i++) {
        const struct wishes *const wishes = &reaches->wishes[i];
        const struct text column = text_of(reaches->roster->targeting.matches[i].sheet);
        struct name_list unmet = {.enough = 100};

        if (wishes->list.at)
            note("a job had '%s' as its %s, which counts as one value that no machine lists; give "
                 "each job one value, or list its machines with --eligible",
                 SHOW(wishes->list), SHOW(column));
        for (size_t value = 0; value < wishes->values.count; value++)
            if (!wishes->by_value[value].met)
                list_name(&unmet, wishes->by_value[value].written);
        if (unmet.length > 0)
            note("no job had %s as its %s, though machines list that; check for a typo", unmet.text,
                 SHOW(column));
    }
}

void reaches_free(struct reaches *reaches)
{
    empty_cache(reaches);
    for (size_t i = 0; i < MATCH_LIMIT; i++)
        wishes_free(&reaches->wishes[i]);
    listed_free(&reaches->listed);
    buffer_free(&reaches->key);
    free(reaches->list);
    free(reaches->set_of_key);
    free(reaches->edges);
    *reaches = (struct reaches){0};
}
