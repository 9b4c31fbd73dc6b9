#include "stream/header.h"

#include "number/format.h"
#include "number/number.h"

#include <inttypes.h>
#include <stdlib.h>

void roster_add(struct roster *roster, struct machine_entry entry, struct place place)
{
    char name[1 + FORMAT_ROOM];

    if (!entry.name.at) {
        name[0] = 'm';
        entry.name = text_between(name, format_count(name + 1, roster->fleet.count + 1));
    }
    const char *const problem = fleet_add(&roster->fleet, entry);
    if (problem)
        die_at(place, "machine '%s' %s", SHOW(entry.name), problem);
}

size_t roster_add_speeds(struct roster *roster, struct text list)
{
    const size_t count = number_list(list, NULL);
    if (count == 0)
        return 0;

    double *const speeds = allocate(count, sizeof *speeds);
    number_list(list, speeds);
    for (size_t i = 0; i < count; i++)
        roster_add(roster,
                   (struct machine_entry){.market = text_of(""), .speed = speeds[i], .capacity = 1},
                   (struct place){0});
    free(speeds);
    return count;
}

struct roster roster_borrow(const struct roster *roster)
{
    return (struct roster){
        .fleet = roster->fleet, .targeting = roster->targeting, .overridden = true};
}

void roster_return(struct roster *borrowed)
{
    borrowed->fleet = (struct fleet){0};
    roster_free(borrowed);
}

void roster_look_ahead(struct roster *roster, struct lines *lines, bool directives)
{
    enum { MANY = 1 << 18 };
    size_t count = roster->fleet.count;

    if (count < MANY || roster->looked_ahead || roster->declared >= MANY || roster->fleet.sealed)
        return;
    roster->looked_ahead = true;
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
    if (is_directive(line, "#error"))
        die_at(place, "an earlier stage failed: %s",
               SHOW_UP_TO(256, text_trim(text_from(line, strlen("#error")))));
}

/* Programs write tabs, so that a name can hold spaces; people may type blanks. */
static struct text next_field(struct text *rest, bool tabs)
{
    if (!rest->at)
        return text_of("");
    return tabs ? text_trim(text_cut(rest, '\t')) : text_word(rest);
}

/* Cuts the wishes off the end of a #machine line. They come back with tabs between them. */
static struct text cut_wishes(struct text *rest, bool tabs, struct buffer *scratch)
{
    struct text wishes = *rest;

    for (int field = 0; wishes.at && wishes.length > 0; field++) {
        struct text after = wishes;
        const struct text word = next_field(&after, tabs);
        if (field >= 3 && text_starts(word, WISH_MARK) && text_has(word, '='))
            break;
        wishes = after;
    }
    if (wishes.length == 0)
        return wishes;
    rest->length -= wishes.length;
    wishes = buffer_set(scratch, text_trim(wishes));
    for (size_t i = 0; !tabs && i < wishes.length; i++)
        if (text_starts(text_from(wishes, i), " " WISH_MARK))
            scratch->bytes[i] = '\t';
    return wishes;
}

static void take_machine(struct roster *roster, struct text rest, struct place place)
{
    const bool tabs = text_has(rest, '\t');
    struct buffer scratch = {0};
    struct machine_entry entry = {.capacity = 1, .wishes = cut_wishes(&rest, tabs, &scratch)};

    entry.name = next_field(&rest, tabs);
    const struct text speed = next_field(&rest, tabs), capacity = next_field(&rest, tabs);
    entry.market = next_field(&rest, tabs);
    if (!number_parse(speed, &entry.speed))
        die_at(place,
               "speed '%s' is not a number from 0 to 1e150; write #machine NAME SPEED "
               "[CAPACITY [MARKET]]",
               SHOW(speed));
    if (capacity.length > 0 && !count_parse(capacity, &entry.capacity))
        die_at(place, "capacity '%s' is not a whole number from 1 to %d; mend the line",
               SHOW(capacity), SLOT_LIMIT);
    roster_add(roster, entry, place);
    buffer_free(&scratch);
}

struct text roster_setting(const struct roster *roster, const char *key)
{
    return setting(buffer_text(&roster->provenance), key);
}

/* Jobs must have the columns that are in force, unless options say where to find those. */
static void take_targeting(struct roster *roster, struct text settings, bool targeted,
                           struct place place)
{
    struct targeting *const current = &roster->targeting, own = {0};

    if (targeted && !targeting_read(&own, settings, &roster->arena))
        die_at(place, "this #om line of format 2 has no valid match= or eligible=; mend it");
    if (!targeting_is_on(current) && !roster->fleet.sealed)
        *current = own;
    if (targeting_alike(current, &own) ||
        (!targeted && (current->from_options || text_is(setting(settings, "jobs"), "0"))))
        return;
    struct buffer wanted = {0};
    targeting_write(&own, &wanted);
    die_at(place,
           "this stream's targeting (%s) is not that of the run; give --match and --eligible as it "
           "has them, or let the stream give the machines",
           targeted ? SHOW(text_trim(buffer_text(&wanted))) : "none");
}

static void take_provenance(struct roster *roster, struct text rest, struct place place)
{
    const struct text version = text_word(&rest), machines = setting(rest, "machines");
    uint64_t number;

    if (!count_parse(version, &number) || number == 0)
        die_at(place, "'%s' is not a format version; mend or remove this #om line", SHOW(version));
    if (number > TARGETED_FORMAT)
        die_at(place,
               "this stream is in format %" PRIu64 ", and this om reads up to format %d; "
               "upgrade om",
               number, TARGETED_FORMAT);
    take_targeting(roster, rest, number == TARGETED_FORMAT, place);
    if (machines.at && (!count_parse(machines, &number) || number > MACHINE_LIMIT))
        die_at(place, "machines=%s is not a count within the limit of %d; mend this #om line",
               SHOW(machines), MACHINE_LIMIT);
    if (machines.at && number > roster->declared)
        roster->declared = number;
    if (!roster->has_provenance)
        buffer_set(&roster->provenance, rest);
    roster->has_provenance = true;
}

enum directive roster_take(struct roster *roster, struct text line, struct place place)
{
    if (!text_starts(line, "#"))
        return NO_DIRECTIVE;
    struct text rest = line;
    const struct text word = text_word(&rest);

    rest = text_trim(rest);
    pass_on_failure(line, place);
    if (text_is(word, "#om")) {
        take_provenance(roster, rest, place);
        return DIRECTIVE_PROVENANCE;
    }
    if (!text_is(word, "#machine"))
        return NO_DIRECTIVE;
    if (!roster->overridden)
        take_machine(roster, rest, place);
    return DIRECTIVE_MACHINE;
}

void roster_free(struct roster *roster)
{
    arena_free(&roster->arena);
    fleet_free(&roster->fleet);
    buffer_free(&roster->provenance);
    *roster = (struct roster){0};
}
