#include "input/targets/groups.h"

#include "base/bits.h"
#include "table/detect/layout.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    CACHE_BYTES = 16 << 20, /* beyond this the cache is emptied, so that memory stays bounded */
    ENTRY_BYTES = 96,       /* about what an entry of the cache takes apart from its key */
    TIME_BYTES = 2 * sizeof(uint32_t), /* an epoch and a shift, at the start of a key */
    SCAN_SHARE = 8, /* to sort over 1/8 of a market's machines costs more than to test them all */
};

/* The check for the note on --whole is slow, so it stops after this many lists in a column. */
enum { LISTS_CHECKED = 10000 };

static void read_filters(struct groups *groups, const struct machine *machine,
                         const struct terms *terms, uint32_t number)
{
    const struct targeting *const targeting = &groups->header->targeting;

    for (size_t i = 0; i < targeting->count; i++) {
        const struct text list = find_filter(terms->filters, targeting->matches[i].sheet);
        if (!list.at)
            die("machine '%s' has no list of the values of '%s' that it accepts; give -M a "
                "table with that column",
                SHOW(machine->name), SHOW(text_of(targeting->matches[i].sheet)));
        lists_read_filter(&groups->filters[i], number, list, targeting->matches[i].whole);
    }
}

/* The filters number the earlier terms of edited machines as if they were further machines. */
static void read_all_filters(struct groups *groups, const struct fleet *fleet)
{
    uint32_t number = 0;

    for (; number < fleet->count; number++)
        read_filters(groups, &fleet->machines[number], fleet->machines[number].terms, number);
    for (size_t i = 0; i < fleet->count; i++) {
        const struct terms *terms = fleet->machines[i].terms;
        if (terms->earlier && !groups->earlier)
            groups->earlier = allocate(fleet->count, sizeof *groups->earlier);
        if (terms->earlier)
            groups->earlier[i] = number;
        while ((terms = terms->earlier))
            read_filters(groups, &fleet->machines[i], terms, number++);
    }
    if (groups->epochs.bounds)
        groups->duties = allocate(number, sizeof *groups->duties);
}

void groups_start(struct groups *groups, const struct header *header, bool dates_count)
{
    const struct fleet *const fleet = &header->fleet;

    *groups = (struct groups){.header = header};
    if (dates_count)
        epochs_start(&groups->epochs, fleet);
    if (fleet->rules.targeted) {
        groups->nobody.audience = audience_new(fleet->markets, NULL, 0);
        groups->edges = allocate(fleet->count + 1, sizeof *groups->edges);
        read_all_filters(groups, fleet);
    } else {
        groups->list = allocate(fleet->market_count, sizeof *groups->list);
        groups->count = fleet->market_count;
    }
}

void groups_inherit(struct groups *groups, const struct groups *earlier)
{
    epochs_inherit(&groups->epochs, &earlier->epochs);
    for (size_t i = 0; i < groups->header->targeting.count; i++)
        filter_inherit(&groups->filters[i], &earlier->filters[i]);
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

static void check_commas(struct groups *groups, size_t match, struct text cell)
{
    groups->checked[match]++;
    if (!lists_match_in_part(&groups->filters[match], cell, groups->values[match]))
        return;
    groups->checked[match] = LISTS_CHECKED;
    note("'%s' is read as a list, so it also matches machines that have only a part of it; if it "
         "is one value, give --whole for the column '%s'",
         SHOW(cell), SHOW(text_of(groups->header->targeting.matches[match].column)));
}

bool groups_take_value(struct groups *groups, size_t match, struct text cell, bool foreign)
{
    const bool whole = groups->header->targeting.matches[match].whole;

    groups->values[match].count = 0;
    if (!lists_read_values(&groups->filters[match], cell, foreign, whole, &groups->values[match]))
        return false;
    if (groups->checked[match] < LISTS_CHECKED)
        check_commas(groups, match, cell);
    return true;
}

static char *put_number(char *out, size_t number)
{
    return (char *)memcpy(out, &(uint32_t){(uint32_t)number}, sizeof(uint32_t)) + sizeof(uint32_t);
}

/*
 * Values that no machine names are left out, so a column of user ids makes few keys. If dates
 * count, the key starts with TIME_BYTES for the epoch and the shift, and the rest is the key of its
 * roster.
 */
static struct text make_key(struct groups *groups, uint32_t market, struct text list)
{
    const size_t matches = groups->header->targeting.count;
    size_t most = 3 * sizeof market + list.length;

    for (size_t i = 0; i < matches; i++)
        most += (groups->values[i].count + 1) * sizeof market;
    char *const start = buffer_reserve(&groups->key, most), *out = start;
    if (groups->epochs.bounds)
        out = put_number(put_number(out, groups->epochs.current), groups->epochs.shift);
    out = put_number(out, market);
    for (const struct numbers *values = groups->values; values < groups->values + matches;
         values++) {
        if (values->count != 1) /* no value has a number so high */
            out = put_number(out, NO_NAME - values->count);
        for (size_t i = 0; i < values->count; i++)
            out = put_number(out, values->list[i]);
    }
    if (list.length > 0)
        memcpy(out, list.at, list.length);
    return text_between(start, out + list.length);
}

struct group *group_cached(struct groups *groups, uint32_t market, struct text list)
{
    const uint32_t number = names_find(&groups->keys, make_key(groups, market, list));
    return number == NO_NAME ? NULL : &groups->list[groups->set_of_key[number]];
}

static int compare_numbers(const void *left, const void *right)
{
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

/*
 * Lists machines in rising order, among which are all eligible ones. They come from the job's own
 * list if it has one, and otherwise from the column of --match that leaves the fewest.
 */
static struct numbers find_candidates(struct groups *groups, uint32_t first, uint32_t end)
{
    const struct targeting *const targeting = &groups->header->targeting;
    struct numbers *const machines = &groups->candidates;
    size_t best = 0, fewest = SIZE_MAX;

    machines->count = 0;
    if (targeting->eligible && !groups->listed.all) {
        for (size_t i = 0; i < groups->listed.count; i++)
            numbers_add(machines, groups->listed.edges[i].rank);
        return *machines;
    }
    for (size_t i = 0; i < targeting->count; i++) {
        const size_t count =
            filter_candidates(&groups->filters[i], groups->values[i], first, end, NULL);
        best = count < fewest ? i : best;
        fewest = count < fewest ? count : fewest;
    }
    /* The candidates go by the latest terms, so with edits they would miss some machines. */
    if (fewest > (end - first) / SCAN_SHARE || groups->earlier) {
        for (uint32_t machine = first; machine < end; machine++)
            numbers_add(machines, machine);
    } else if (fewest > 0) {
        filter_candidates(&groups->filters[best], groups->values[best], first, end, machines);
        qsort(machines->list, machines->count, sizeof first, compare_numbers);
    }
    return *machines;
}

/* Whether these terms of a machine take the job's values. The filters know them by this number. */
static bool accepts(const struct groups *groups, uint32_t machine, const struct terms *terms,
                    uint32_t number)
{
    bool accepted = !(terms->paused && groups->header->fleet.machines[machine].terms->earlier);

    for (size_t i = 0; accepted && i < groups->header->targeting.count; i++)
        accepted = filter_accepts(&groups->filters[i], groups->values[i], number);
    return accepted;
}

/* Adds a duty for each of the machine's terms, old or new, that take the job's values. */
static void add_duties(struct groups *groups, uint32_t machine, struct edge edge)
{
    const struct terms *const latest = groups->header->fleet.machines[machine].terms;
    int64_t replaced = INT64_MAX; /* when later terms took their place */
    uint32_t number = machine;

    for (const struct terms *terms = latest;; terms = terms->earlier) {
        struct duty duty = {edge, terms_period(terms),
                            terms->contract ? terms->contract->flight.hours : NULL};

        if (terms->earlier && terms->since > duty.period.start)
            duty.period.start = terms->since;
        if (replaced < duty.period.end)
            duty.period.end = replaced;
        if (accepts(groups, machine, terms, number))
            groups->duties[groups->duty_count++] = duty;
        if (!terms->earlier)
            return;
        replaced = terms->since < replaced ? terms->since : replaced;
        number = terms == latest ? groups->earlier[machine] : number + 1;
    }
}

/* The audience by the latest terms, whatever their dates. If dates count, this lists the duties. */
static struct audience *find_audience(struct groups *groups, const struct market *market)
{
    const struct listed *const listed = &groups->listed;
    const struct machine *const machines = groups->header->fleet.machines;
    const uint32_t first = (uint32_t)(market->machines - machines);
    const struct numbers candidates = find_candidates(groups, first, first + market->count);
    size_t count = 0, next = 0;

    groups->duty_count = 0;
    for (size_t at = 0; at < candidates.count; at++) {
        const uint32_t machine = candidates.list[at];

        if (machine - first >= market->count || (at > 0 && machine == candidates.list[at - 1]))
            continue;
        while (next < listed->count && listed->edges[next].rank < machine)
            next++;
        const bool named = next < listed->count && listed->edges[next].rank == machine;
        const struct edge edge = {machine - first, named ? listed->edges[next].factor : 1};
        if (accepts(groups, machine, machines[machine].terms, machine))
            groups->edges[count++] = edge;
        if (groups->epochs.bounds)
            add_duties(groups, machine, edge);
    }
    return audience_new(market, groups->edges, count);
}

/* The audience in the current epoch and shift. */
static struct audience *find_audience_now(struct groups *groups, const struct market *market,
                                          struct text key)
{
    const struct text timeless_key = text_from(key, TIME_BYTES);
    const struct roster *roster = rosters_find(&groups->rosters, timeless_key);

    if (!roster) {
        struct audience *const timeless = find_audience(groups, market);
        roster = rosters_add(&groups->rosters, timeless_key,
                             (struct roster){timeless, groups->duties, groups->duty_count});
    }
    struct audience *const audience =
        audience_new(market, groups->edges, roster_on_duty(roster, &groups->epochs, groups->edges));
    audience->timeless = audience_hold(roster->timeless);
    return audience;
}

static void add_ranks(struct buffer *key, const struct audience *audience)
{
    buffer_add(key, (struct text){(const char *)&audience->count, sizeof audience->count});
    buffer_add(key, (struct text){(const char *)audience->ranks,
                                  audience->count * sizeof *audience->ranks});
}

/*
 * Returns the number of the current job's group. Different values of --match often make the same
 * machines eligible, and then share a group. Different lists of --eligible seldom do, so no shared
 * group is sought for them.
 */
static uint32_t find_or_add_group(struct groups *groups, uint32_t market, struct text key)
{
    const struct market *const own = &groups->header->fleet.markets[market];
    struct audience *const audience =
        groups->epochs.bounds ? find_audience_now(groups, own, key) : find_audience(groups, own);
    struct group group = {.audience = audience, .largest_factor = 1};

    if (!groups->header->targeting.eligible) {
        buffer_set(&groups->key, (struct text){(const char *)&market, sizeof market});
        add_ranks(&groups->key, audience);
        if (audience->timeless)
            add_ranks(&groups->key, audience->timeless);
        const uint32_t number = names_find(&groups->sets, buffer_text(&groups->key));
        if (number != NO_NAME) {
            audience_release(audience);
            return number;
        }
        names_add(&groups->sets, arena_copy(&groups->arena, buffer_text(&groups->key)));
    }
    for (uint32_t i = 0; audience->factors && i < audience->count; i++)
        group.largest_factor = greater(group.largest_factor, audience->factors[i]);
    groups->list = grow(groups->list, &groups->room, groups->count + 1, sizeof group);
    groups->list[groups->count] = group;
    const size_t words =
        2 + audience->count + (audience->timeless ? 1 + audience->timeless->count : 0);
    groups->bytes += 3 * words * sizeof market + 2 * ENTRY_BYTES;
    return (uint32_t)groups->count++;
}

struct group *group_for(struct groups *groups, uint32_t market, struct text list)
{
    const struct fleet *const fleet = &groups->header->fleet;
    const struct text key = make_key(groups, market, list);
    uint32_t number = names_find(&groups->keys, key);

    groups->listed.flaw = LISTED_SOUND;
    if (number != NO_NAME)
        return &groups->list[groups->set_of_key[number]];
    if (groups->bytes > CACHE_BYTES)
        empty_cache(groups);
    if (groups->header->targeting.eligible)
        listed_read(&groups->listed, fleet, text_trim(list));
    if (groups->listed.flaw == LISTED_SOUND)
        number = names_add(&groups->keys, arena_copy(&groups->arena, key));

    const uint32_t set = find_or_add_group(groups, market, key);
    if (number != NO_NAME) {
        groups->set_of_key = grow(groups->set_of_key, &groups->key_room, number + 1, sizeof set);
        groups->set_of_key[number] = set;
        groups->bytes += key.length + ENTRY_BYTES;
    }
    return &groups->list[set];
}

#define NOT_ELIGIBLE "is not eligible for this job"

const char *groups_objection(const struct groups *groups, uint32_t machine, int64_t time,
                             char *room, size_t size)
{
    const struct targeting *const targeting = &groups->header->targeting;
    const struct terms *const latest = groups->header->fleet.machines[machine].terms;
    const struct terms *terms = latest;
    uint32_t number = machine;

    for (; terms->earlier && time < terms->since; terms = terms->earlier)
        number = terms == latest ? groups->earlier[machine] : number + 1;
    const struct period dates = targeting->time ? terms_period(terms) : ALL_TIME;
    if (terms->paused && latest->earlier)
        return NOT_ELIGIBLE ", as it was paused at that time";
    if (!period_has(dates, time)) {
        snprintf(room, size, NOT_ELIGIBLE " of %s, as its dates %s at %s", SHOW_TIME(time),
                 time < dates.start ? "start" : "end",
                 SHOW_TIME(time < dates.start ? dates.start : dates.end));
        return room;
    }
    if (terms->contract && !flight_is_open(&terms->contract->flight,
                                           zone_clock(groups->header->fleet.rules.zone, time))) {
        snprintf(room, size, NOT_ELIGIBLE " of %s, which is outside its hours", SHOW_TIME(time));
        return room;
    }
    for (size_t i = 0; i < targeting->count; i++)
        if (!filter_accepts(&groups->filters[i], groups->values[i], number)) {
            snprintf(room, size, NOT_ELIGIBLE ", as its list for '%s' does not accept the job",
                     SHOW(text_of(targeting->matches[i].sheet)));
            return room;
        }
    return NOT_ELIGIBLE ", whose own list of machines does not name it";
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
        bool any_met = false;

        for (size_t value = 0; value < filter->values.count; value++) {
            any_met |= filter->by_value[value].met;
            if (!filter->by_value[value].met && filter->by_value[value].written.at)
                list_name(&unmet, filter->by_value[value].written);
        }
        /*
         * Columns of --whole hold places and the like. A log seldom has them all, so one is enough.
         */
        if (unmet.length > 0 && !(any_met && groups->header->targeting.matches[i].whole))
            note("no job had %s as its %s, though machines list that; check for a typo", unmet.text,
                 SHOW(column));
    }
    epochs_report(&groups->epochs);
}

void groups_free(struct groups *groups)
{
    empty_cache(groups);
    for (size_t i = 0; i < MATCH_LIMIT; i++) {
        filter_free(&groups->filters[i]);
        free(groups->values[i].list);
    }
    listed_free(&groups->listed);
    epochs_free(&groups->epochs);
    rosters_free(&groups->rosters);
    audience_release(groups->nobody.audience);
    free(groups->candidates.list);
    buffer_free(&groups->key);
    free(groups->list);
    free(groups->set_of_key);
    free(groups->edges);
    free(groups->duties);
    free(groups->earlier);
    *groups = (struct groups){0};
}
