#include "input/machine_cells.h"

#include "table/cells.h"

/* Whether the row is a job that om-assign discarded. Such a job may have an unknown market. */
static bool was_discarded(struct record *record)
{
    struct table *const table = record->table;

    if (table_has(table, JOB_MACHINE))
        return !record->input->machine && text_is(text_trim(table->cells[JOB_MACHINE]), "-");
    if (table->layout.syntax.delimiter != '\t' || table->layout.heading > HEADING_COMMENT)
        return false;
    const struct fields *const row = table_fields(table);
    return row->count == record_width(record) + 2 &&
           text_is(fields_raw(row, row->count - 2), "-") &&
           text_is(fields_raw(row, row->count - 1), "0");
}

void note_markets_like_lists(const struct record *record)
{
    const struct fleet *const fleet = &record->header->fleet;

    for (uint32_t i = 0; fleet->has_markets && i < fleet->market_count; i++)
        if (record->market_counts[i] == 0 && text_has_any(fleet->markets[i].name, ";,|")) {
            note("the market '%s' looks like a list, but a machine has one market; for several "
                 "values, put them in a column of another name, and give --match",
                 SHOW(fleet->markets[i].name));
            return;
        }
}

void parse_market(struct record *record, size_t pick)
{
    struct table *const table = record->table;
    const struct text name = record_cell(record, pick);
    const uint32_t market = names_find(&record->header->fleet.market_names, name);

    record_echo(record, "", name);
    record->job.market = market == NO_NAME ? 0 : market;
    if (market != NO_NAME) {
        record->market_counts[market]++;
        return;
    }
    if (record->purpose->content != CONTENT_HISTORY && !table->misshapen &&
        !was_discarded(record)) {
        if (table_has(table, JOB_MACHINE) && !record->input->machine)
            table_refuse(table, pick, "has no machines", "; discard its job with -");
        if (!table->request.lenient) {
            note_markets_like_lists(record);
            table_refuse(table, pick, "has no machines", "; add some, or give --skip-bad");
        }
        record_count_fault(record, FAULT_MARKET, pick, "has no machines");
    }
    record->job.offer.size = 0;
    record->state = JOB_SKIPPED;
}

void parse_match(struct record *record, size_t pick)
{
    const struct text value = record_sound_cell(record, pick);
    const bool list =
        groups_take_value(&record->groups, pick - JOB_MATCHES, value, record_is_foreign(record));

    record_echo(record, list ? LIST_MARK : "", value.length > 0 ? value : text_of("-"));
}

/* A list of edges has a row for each machine of a job, and so would place that job many times. */
static void check_id(struct record *record)
{
    const struct text id = record->job.id;

    if (!record_watches_ids(record) || id.length == 0 || id.length > LONGEST_WATCHED_ID)
        return;
    if (names_find(&record->ids, id) == NO_NAME) {
        names_add(&record->ids, arena_copy(&record->arena, id));
        return;
    }
    note_at(record->table->lines->place,
            "the id '%s' is repeated, yet each row is a job of its own; if the rows are edges, "
            "pass them through om-graph first",
            SHOW(id));
    record->id_repeats = true;
}

void parse_eligible(struct record *record, size_t pick)
{
    const struct listed *const listed = &record->groups.listed;
    const bool lenient = record->input->skip_bad;
    const struct place place = record->table->lines->place;
    struct text list = record_sound_cell(record, pick);

    check_id(record);
    record->list = list;
    const bool too_large =
        record->job.offer.size * record_group(record)->largest_factor > NUMBER_MAX;
    const struct text culprit = buffer_text(&listed->culprit);

    if (listed->flaw == LISTED_STRANGER && !lenient && record->purpose->content != CONTENT_HISTORY)
        die_at(place,
               "the job lists the machine '%s', which is unknown; add it, or give --skip-bad to "
               "ignore such names",
               SHOW(culprit));
    if (listed->flaw == LISTED_BAD_FACTOR && !lenient)
        die_at(place,
               "the factor in '%s' is not a number from 0 to 1e150; write NAME=FACTOR, as in a=0.5",
               SHOW(culprit));
    if (listed->flaw == LISTED_TWO_FACTORS && !lenient)
        die_at(place, "the job lists the machine '%s' with two factors; keep one", SHOW(culprit));
    if (too_large && !lenient)
        die_at(place, "the size times a factor is larger than 1e150; scale them down");

    if (too_large || listed->flaw > LISTED_STRANGER) {
        record_count_fault(record, FAULT_FACTOR, pick, NULL);
        record_skip(record);
        list.length = 0;
    } else if (listed->flaw == LISTED_STRANGER) {
        record_count_fault(record, FAULT_LISTED, pick, NULL);
        list = buffer_text(&listed->known);
    }
    record_echo(record, "", list.length > 0 ? list : text_of("-"));
}

/*
 * JSON must be UTF-8, so --append writes any invalid byte of a name as its Latin-1 character. This
 * finds a machine by the name that results.
 */
static uint32_t find_by_utf8_name(struct record *record, struct text name)
{
    const struct fleet *const fleet = &record->header->fleet;

    while (record->utf8_names.count < fleet->count) {
        struct text rest = fleet->machines[record->utf8_names.count].name;
        char *const start = arena_take(&record->arena, rest.length, 2), *end = start;
        while (rest.length > 0)
            end = put_utf8(end, text_character(&rest));
        names_add(&record->utf8_names, text_between(start, end));
    }
    return names_find(&record->utf8_names, name);
}

/*
 * Sets the job's machine, or NO_NAME if it is unknown. False if the job was discarded. In a user's
 * log the name may start with the ' by which --append guards against formulas, or be a mark such as
 * NULL for a missing value.
 */
static bool find_machine(struct record *record, struct text name)
{
    const struct names *const names = &record->header->fleet.machine_names;
    const bool log = record->input->machine != NULL;
    uint32_t *const machine = &record->job.machine;

    if (text_is(name, "-") ||
        (name.length == 0 && (log || record->table->layout.heading > HEADING_COMMENT)))
        return false;
    *machine = names_find(names, name);
    if (*machine == NO_NAME && log && name.length > 1 && *name.at == '\'' &&
        strchr("=+-@", name.at[1]))
        *machine = names_find(names, text_from(name, 1));
    if (*machine == NO_NAME && log && record->table->layout.syntax.format->keyed)
        *machine = find_by_utf8_name(record, name);
    return *machine != NO_NAME || !log || !cell_is_missing_mark(name);
}

void parse_machine(struct record *record, size_t pick)
{
    const struct fleet *const fleet = &record->header->fleet;
    const struct table *const table = record->table;
    const struct audience *const audience = record_group(record)->audience;
    const char *complaint = NULL;
    char reason[COMPLAINT_BYTES / 2];

    if (table->misshapen || !find_machine(record, record_cell(record, pick)))
        return;
    const uint32_t machine = record->job.machine;
    record->had_machine = true;
    if (machine == NO_NAME)
        complaint = "is unknown";
    else if (fleet->machines[machine].market != record->job.market)
        complaint = "belongs to another market";
    else if (audience && audience_find(audience, fleet_rank(fleet, machine)) == NO_MACHINE)
        complaint = groups_objection(&record->groups, machine, record->job.offer.time, reason,
                                     sizeof reason);
    else if (terms_idle(fleet->machines[machine].terms) && record->state != JOB_SKIPPED)
        record_count_fault(record, FAULT_IDLE_MACHINE, pick, NULL);

    if (complaint && !record->input->machine)
        table_refuse(table, pick, complaint, "; name an eligible machine, or - to discard the job");
    if (complaint)
        record_reject(record, pick, complaint);
    if (record->state == JOB_SKIPPED && (record->input->machine || record_heeds_all(record)))
        record->job.machine = NO_MACHINE;
}
