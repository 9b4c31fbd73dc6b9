#include "stream/roster.h"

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

bool is_directive(struct text line, const char *word)
{
    return text_starts(line, word) && text_is(text_word(&line), word);
}

void pass_on_failure(struct text line, struct place place)
{
    if (is_directive(line, "#error"))
        die_at(place, "an earlier stage failed: %s",
               SHOW(text_trim(text_from(line, strlen("#error")))));
}

/* Programs write tabs, so that a name can hold spaces; people may type blanks. */
static struct text next_field(struct text *rest, bool tabs)
{
    if (!rest->at)
        return text_of("");
    return tabs ? text_trim(text_cut(rest, '\t')) : text_word(rest);
}

static void take_machine(struct roster *roster, struct text rest, struct place place)
{
    const bool tabs = text_has(rest, '\t');
    struct machine_entry entry = {.name = next_field(&rest, tabs), .capacity = 1};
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
}

static struct text setting(struct text settings, const char *key)
{
    for (struct text word; (word = text_word(&settings)).length > 0;)
        if (text_is(text_cut(&word, '='), key))
            return word;
    return (struct text){NULL, 0};
}

struct text roster_setting(const struct roster *roster, const char *key)
{
    return setting(buffer_text(&roster->provenance), key);
}

static void take_provenance(struct roster *roster, struct text rest, struct place place)
{
    const struct text version = text_word(&rest), machines = setting(rest, "machines");
    uint64_t number;

    if (!count_parse(version, &number) || number == 0)
        die_at(place, "'%s' is not a format version; mend or remove this #om line", SHOW(version));
    if (number > STREAM_FORMAT)
        die_at(place,
               "this stream is in format %" PRIu64 ", and this om reads up to format %d; "
               "upgrade om",
               number, STREAM_FORMAT);
    if (machines.at && (!count_parse(machines, &number) || number > MACHINE_LIMIT))
        die_at(place, "machines=%s is not a count within the limit of %d; mend this #om line",
               SHOW(machines), MACHINE_LIMIT);
    if (machines.at && number > roster->declared)
        roster->declared = number;
    if (!roster->has_provenance)
        buffer_set(&roster->provenance, rest);
    roster->has_provenance = true;
}

bool roster_take(struct roster *roster, struct text line, struct place place)
{
    if (!text_starts(line, "#"))
        return false;
    struct text rest = line;
    const struct text word = text_word(&rest);

    rest = text_trim(rest);
    pass_on_failure(line, place);
    if (text_is(word, "#om"))
        take_provenance(roster, rest, place);
    else if (!text_is(word, "#machine"))
        return false;
    else if (!roster->overridden)
        take_machine(roster, rest, place);
    return true;
}

void roster_free(struct roster *roster)
{
    fleet_free(&roster->fleet);
    buffer_free(&roster->provenance);
    *roster = (struct roster){0};
}
