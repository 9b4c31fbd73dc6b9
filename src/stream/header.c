#include "stream/header.h"

#include "number/format.h"
#include "number/number.h"
#include "stream/machine.h"

#include <inttypes.h>
#include <stdlib.h>

void header_name_machine(const struct header *header, struct machine_entry *entry, char *room)
{
    *room = 'm';
    if (!entry->name.at)
        entry->name = text_between(room, format_count(room + 1, header->fleet.count + 1));
}

void header_add(struct header *header, struct machine_entry entry, struct place place)
{
    char name[1 + FORMAT_ROOM];

    header_name_machine(header, &entry, name);
    const char *const problem = fleet_add(&header->fleet, entry);
    if (problem)
        die_at(place, "machine '%s' %s", SHOW(entry.name), problem);
    if (header->fleet.slots > SLOT_LIMIT && !header->culprit.at) {
        header->overbooked = place;
        header->culprit = arena_copy(&header->arena, entry.name);
    }
}

/* A sheet's terms have been checked cell by cell, but a stream's have not. */
static void check_contracts(const struct header *header)
{
    const char *complaint = "";

    for (size_t i = 0; i < header->fleet.count; i++) {
        const struct machine *const machine = &header->fleet.machines[i];
        const struct term *const term =
            contract_flaw(machine->terms, machine->capacity, header->targeting.time,
                          header->targeting.user, &complaint);
        if (term)
            die("the %s of machine '%s' %s", term->key, SHOW(machine->name), complaint);
    }
}

static void refuse_day_prices(const struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++)
        if (fleet->machines[i].terms->flat == PER_DAY)
            die("the basis of machine '%s' %s", SHOW(fleet->machines[i].name), CPD_NEEDS_SHARE);
}

void header_seal(struct header *header)
{
    struct fleet *const fleet = &header->fleet;
    struct targeting *const targeting = &header->targeting;
    const bool overbooked = fleet->slots > SLOT_LIMIT;
    const bool orders = targeting->time || targeting->reserve || targeting->contracts ||
                        fleet->has_orders || overbooked;
    struct zone *const zone = arena_take(&fleet->arena, 1, sizeof *zone);

    targeting->orders |= fleet->has_orders;
    targeting->shares = fleet->has_shares && targeting->contracts;
    if (overbooked && !targeting->orders)
        die_at(header->overbooked, "machine '%s' " TOO_MANY_SLOTS, SHOW(header->culprit));
    if (targeting->window > 0 && !targeting->event)
        die_usage(
            "--window is the time that a job awaits its events; name their column with --event");
    if (targeting->contracts)
        check_contracts(header);
    else if (fleet->has_orders)
        refuse_day_prices(fleet);
    if (targeting->contracts && targeting->time)
        zone_require(zone, targeting->zone);
    fleet_seal(fleet, (struct rules){orders || targeting_has_columns(targeting), orders,
                                     targeting->capped, header->edited, targeting->contracts, zone,
                                     header->passes_events ? 0 : targeting_window(targeting),
                                     targeting->page != NULL});
}

size_t header_add_speeds(struct header *header, struct text list)
{
    const size_t count = number_list(list, NULL);
    if (count == 0)
        return 0;

    double *const speeds = allocate(count, sizeof *speeds);
    number_list(list, speeds);
    for (size_t i = 0; i < count; i++)
        header_add(header,
                   (struct machine_entry){.market = text_of(""), .speed = speeds[i], .capacity = 1},
                   (struct place){0});
    free(speeds);
    return count;
}

void header_adopt(struct header *header, const struct header *other, bool all)
{
    struct targeting targeting = other->targeting;
    struct buffer settings = {0};

    fleet_free(&header->fleet);
    for (size_t i = 0; i < other->fleet.count; i++)
        header_add(header, fleet_entry(&other->fleet, i), (struct place){0});
    if (!all)
        targeting.eligible = targeting.reserve = targeting.event = NULL;
    targeting_write(&targeting, &settings); /* writing and reading copies its names */
    targeting_read(&targeting, buffer_text(&settings), targeting_format(&targeting),
                   &header->arena);
    targeting_inherit(&header->targeting, targeting);
    buffer_free(&settings);
}

struct header header_borrow(const struct header *header)
{
    return (struct header){
        .fleet = header->fleet, .targeting = header->targeting, .overridden = true};
}

void header_look_ahead(struct header *header, struct lines *lines, bool directives)
{
    enum { MANY = 1 << 18 }; /* with fewer machines, a second pass is not worth its time */
    size_t count = header->fleet.count;

    if (count < MANY || header->looked_ahead || header->declared >= MANY || header->fleet.sealed)
        return;
    header->looked_ahead = true;
    const struct mark_in_lines mark = lines_mark(lines);
    for (struct text line; lines_next(lines, &line);) {
        const bool hash = text_starts(line, "#");
        if (directives && (!hash || is_directive(line, "#om")))
            break;
        count += directives ? is_directive(line, "#machine") : !hash && text_trim(line).length > 0;
        if (count > MACHINE_LIMIT)
            die_at(lines->place, "this machine passes the limit of %d; split the problem by market",
                   MACHINE_LIMIT);
    }
    lines_rewind(lines, mark);
}

bool is_directive(struct text line, const char *word)
{
    return text_starts(line, word) && text_is(text_word(&line), word);
}

void pass_on_failure(struct text line, struct place place)
{
    if (is_directive(line, FAILURE_MARK))
        die_at(place, "an earlier stage failed: %s",
               SHOW_UP_TO(256, text_trim(text_from(line, strlen(FAILURE_MARK)))));
}

void header_refuse_odd_term(const struct header *header, const struct targeting *run)
{
    if (header->odd_term.at && run->contracts)
        die_at(header->odd_at,
               "'%s' is not a term that this om knows; mend the line, or upgrade om",
               SHOW(header->odd_term));
}

static void take_machine(struct header *header, struct text rest, struct place place)
{
    struct arena scratch = {0};
    struct machine_line line = {.contracts =
                                    header->targeting.contracts || !header->has_provenance};

    machine_read(&line, rest, &scratch, place);
    header->needs_provenance |= line.marked;
    if (line.odd_term.at && !header->odd_term.at) {
        header->odd_term = arena_copy(&header->arena, line.odd_term);
        header->odd_at = place;
    }
    header_refuse_odd_term(header, &header->targeting);
    header_add(header, line.entry, place);
    arena_free(&scratch);
}

/*
 * Takes an #om line's targeting. It must agree with the run's, except that a stream with none may
 * have no jobs, or have its columns picked by options.
 */
static void take_targeting(struct header *header, struct text settings, uint64_t format,
                           struct place place)
{
    struct targeting *const current = &header->targeting, own = {0};

    if (format >= TARGETED_FORMAT &&
        !targeting_read(&own, settings, (enum stream_format)format, &header->arena))
        die_at(place, "this #om line of format %" PRIu64 " has no valid targeting; mend it",
               format);
    if (!header->fleet.sealed)
        targeting_inherit(current, own);
    const bool targeted = targeting_has_columns(&own);
    if (targeting_alike(current, &own) ||
        (!targeted && (current->from_options || text_is(setting(settings, "jobs"), "0"))))
        return;
    struct buffer wanted = {0};
    targeting_write(&own, &wanted);
    die_at(place,
           "this stream's targeting (%s) is not that of the run; give those options as it "
           "has them, or let the stream give the machines",
           targeted ? SHOW(text_trim(buffer_text(&wanted))) : "none");
}

static void take_provenance(struct header *header, struct text rest, struct place place)
{
    const struct text version = text_word(&rest), machines = setting(rest, "machines");
    uint64_t number;

    if (!count_parse(version, &number) || number == 0)
        die_at(place, "'%s' is not a format version; mend or remove this #om line", SHOW(version));
    if (number > EVENTS_FORMAT)
        die_at(place,
               "this stream is in format %" PRIu64 ", and this om reads up to format %d; "
               "upgrade om",
               number, EVENTS_FORMAT);
    take_targeting(header, rest, number, place);
    header_refuse_odd_term(header, &header->targeting); /* sort may put the machines first */
    if (machines.at && (!count_parse(machines, &number) || number > MACHINE_LIMIT))
        die_at(place, "machines=%s is not a count within the limit of %d; mend this #om line",
               SHOW(machines), MACHINE_LIMIT);
    if (machines.at && number > header->declared)
        header->declared = number;
    if (!header->has_provenance)
        buffer_set(&header->provenance, rest);
    header->has_provenance = true;
}

enum directive header_take(struct header *header, struct text line, struct place place)
{
    if (!text_starts(line, "#"))
        return NO_DIRECTIVE;
    struct text rest = line;
    const struct text word = text_word(&rest);

    rest = text_trim(rest);
    pass_on_failure(line, place);
    if (text_is(word, "#om")) {
        take_provenance(header, rest, place);
        return DIRECTIVE_PROVENANCE;
    }
    if (!text_is(word, "#machine"))
        return NO_DIRECTIVE;
    if (header->overridden && !header->replaced && !header->fleet.sealed &&
        header_setting(header, "after").at)
        header->replaced = arena_take(&header->arena, 1, sizeof *header);
    if (!header->overridden || header->replaced)
        take_machine(header->overridden ? header->replaced : header, rest, place);
    return DIRECTIVE_MACHINE;
}

enum directive header_take_from(struct header *header, struct lines *lines, struct text line)
{
    const enum directive directive = header_take(header, line, lines->place);

    if (directive == DIRECTIVE_MACHINE)
        header_look_ahead(header, lines, true);
    return directive;
}

void header_free(struct header *header)
{
    if (header->replaced)
        header_free(header->replaced);
    arena_free(&header->arena);
    fleet_free(&header->fleet);
    buffer_free(&header->provenance);
    *header = (struct header){0};
}
