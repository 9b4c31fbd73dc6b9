#include "input/record.h"

#include "base/hash.h"
#include "billing/shares.h"
#include "stream/event.h"
#include "time/time_format.h"

#include <stdio.h>
#include <stdlib.h>

/* How many columns a stream has before the machine. */
static size_t job_width(const struct record *record)
{
    return record->columns.count - has_decisions(record->purpose);
}

static inline struct text record_cell(const struct record *record, size_t pick)
{
    const struct text cell = record->table->cells[pick];
    return cell.at ? text_trim(cell) : text_of("");
}

/* Adds a field to the job's further columns. A lone field is only pointed to, not copied. */
static void record_echo(struct record *record, const char *mark, struct text field)
{
    struct text *const rest = &record->job.rest;

    if ((rest->at || *mark) && record->purpose->echo) {
        if (rest->at != record->rest.bytes)
            buffer_set(&record->rest, *rest);
        if (rest->at)
            buffer_add_byte(&record->rest, '\t');
        if (*mark)
            buffer_add_string(&record->rest, mark);
        buffer_add(&record->rest, field);
        field = buffer_text(&record->rest);
    }
    *rest = field;
}

/* With no complaint about the cell, a note shows the whole line. */
static void record_count_fault(struct record *record, enum fault kind, size_t pick,
                               const char *complaint)
{
    const struct table *const table = record->table;
    char detail[COMPLAINT_BYTES];

    if (!faults_add(&record->faults, kind, table->lines->place))
        return;
    if (complaint && !table->misshapen)
        table_complain(table, pick, complaint, detail);
    else
        snprintf(detail, sizeof detail, "'%s'%s", SHOW(table->record),
                 table->misshapen ? " cannot be split into the usual fields" : "");
    faults_note_first(kind, table->lines->place, detail);
}

/* A skipped job is written with the size 0. With orders such a job can earn, so - is written. */
static void record_skip(struct record *record)
{
    record->job.size_text = text_of(record_heeds_all(record) ? "-" : "0");
    record->job.offer.size = 0;
    record->state = JOB_SKIPPED;
}

static enum fault fault_in(const struct record *record, size_t pick)
{
    if (pick == record->table->request.numbers)
        return FAULT_SIZE;
    if (record->job.event)
        return FAULT_EVENT;
    return pick == JOB_MACHINE ? FAULT_MACHINE : pick == JOB_TIME ? FAULT_TIME : FAULT_RESERVE;
}

/* Refuses the cell, or skips its job. One that is skipped already needs no second reason. */
static void record_reject(struct record *record, size_t pick, const char *complaint)
{
    if (record->state == JOB_SKIPPED)
        return;
    if (!record->table->request.lenient)
        table_refuse(record->table, pick, complaint, "; mend it, or give --skip-bad");
    record_count_fault(record, fault_in(record, pick), pick, complaint);
    record_skip(record);
}

/* The job's group. Call this only once the columns that limit its machines have been parsed. */
static inline const struct group *record_group(struct record *record)
{
    if (!record->group)
        record->group = record->header->fleet.rules.targeted
                            ? group_for(&record->groups, record->job.market, record->list)
                            : &record->groups.list[record->job.market];
    return record->group;
}

/* In a file's first row such a number shows that an option is missing, and not that it is bad. */
static void record_reject_unclear(struct record *record, size_t pick, enum cell_kind kind)
{
    const struct table *const table = record->table;

    if (!table->request.lenient ||
        (table->rows == 1 && !record->faults.live && !record->purpose->requests))
        table_refuse(table, pick, cell_complaint(kind), "");
    if (record->state != JOB_SKIPPED)
        record_count_fault(record, FAULT_UNCLEAR, pick, cell_complaint(kind));
    record_skip(record);
}

/* Sets the number, which is 0 unless it is sound, and its text for a stream. */
static enum cell_kind read_number(struct record *record, size_t pick, double *value,
                                  struct text *text, char *room)
{
    struct table *const table = record->table;
    const enum cell_kind kind = table->misshapen ? CELL_TEXT : table_number(table, pick, value);

    *text = table->cells[pick];
    if (kind == CELL_SPELLED && record->purpose->echo)
        *text = text_between(room, format_exact_plain(room, *value));
    if (cell_is_number(kind))
        return kind;
    if (kind == CELL_MISSING && record->columns.defaults[pick].at) {
        *text = record->columns.defaults[pick];
        number_parse(*text, value);
        return CELL_PLAIN;
    }
    if (cell_is_unclear(kind))
        record_reject_unclear(record, pick, kind);
    *value = 0;
    *text = text_of("0");
    if (kind != CELL_MISSING)
        record_reject(record, pick, cell_complaint(kind));
    return kind;
}

static void parse_size(struct record *record, size_t pick)
{
    const struct table *const table = record->table;
    struct job *const job = &record->job;

    pick = table->request.numbers;
    if (record->state == JOB_SKIPPED)
        return;
    if (record->columns.sizeless && !table->misshapen) {
        job->size_text = text_of("0");
        record->state = JOB_SIZELESS;
    } else if (record_heeds_all(record) && table->layout.stream &&
               text_is(table->cells[pick], "-")) {
        record_skip(record);
    } else if (read_number(record, pick, &job->offer.size, &job->size_text, record->respelled[0]) ==
               CELL_MISSING) {
        record_count_fault(record, FAULT_NO_SIZE, pick, NULL);
        record->state = JOB_SIZELESS;
    }
}

static void parse_id(struct record *record, size_t pick)
{
    record->job.id = record->table->cells[pick];
}

/* Whether the row is a job that om-assign discarded. Such a job may have an unknown market. */
static bool was_discarded(struct record *record)
{
    struct table *const table = record->table;

    if (table_has(table, JOB_MACHINE))
        return !record->input->machine && text_is(text_trim(table->cells[JOB_MACHINE]), "-");
    if (table->layout.syntax.delimiter != '\t' || table->layout.heading > HEADING_COMMENT)
        return false;
    const struct fields *const row = table_fields(table);
    return row->count == job_width(record) + 2 && text_is(fields_raw(row, row->count - 2), "-") &&
           text_is(fields_raw(row, row->count - 1), "0");
}

void record_note_markets(const struct record *record)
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

static void parse_market(struct record *record, size_t pick)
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
        if (!table->request.lenient)
            record_note_markets(record);
        if (!table->request.lenient)
            table_refuse(table, pick, "has no machines", "; add some, or give --skip-bad");
        record_count_fault(record, FAULT_MARKET, pick, "has no machines");
    }
    record->job.offer.size = 0;
    record->state = JOB_SKIPPED;
}

static void parse_match(struct record *record, size_t pick)
{
    const struct text value = record->table->misshapen ? text_of("") : record_cell(record, pick);
    const bool list =
        groups_take_value(&record->groups, pick - JOB_MATCHES, value, record_is_foreign(record));

    record_echo(record, list ? LIST_MARK : "", value.length > 0 ? value : text_of("-"));
}

/* The cells of --time DAY+CLOCK as one, which is empty if either of them is. */
static struct text join_clock(struct record *record, struct text day)
{
    const struct text clock = record_cell(record, record->columns.clock);

    if (day.length == 0 || clock.length == 0)
        return text_of("");
    buffer_set(&record->joined, day);
    buffer_add_byte(&record->joined, ' ');
    buffer_add(&record->joined, clock);
    return buffer_text(&record->joined);
}

static void reject_time(struct record *record, size_t pick, struct text cell, const char *format)
{
    const size_t clock = record->columns.clock;
    const char *cause = "does not fit the --time-format ";
    struct moment moment;
    char complaint[512];

    if (!format && record->input->date_order == ORDER_UNSET &&
        (time_parse(cell, DAY_FIRST, &moment) || time_parse(cell, MONTH_FIRST, &moment)))
        cause = "needs --dates dmy or --dates mdy";
    else if (!format)
        cause = time_complaint(cell, "is not like 2026-03-27T14:30:00Z, or Unix time (for another "
                                     "form, give --time-format)");
    snprintf(complaint, sizeof complaint, "%s%s%s%s%s", clock ? "with the clock '" : "",
             clock ? SHOW(record_cell(record, clock)) : "", clock ? "' " : "", cause,
             format ? SHOW(text_of(format)) : "");
    record_reject(record, pick, complaint);
    record_echo(record, "", text_of("-"));
}

/* All times of a log have one form, so only the first is checked for a misleading one. */
static void check_first_time(struct record *record, struct text cell, struct moment moment)
{
    const char *const format = moment.counted ? time_format_suspected(cell, moment.clock) : NULL;

    record->had_time = true;
    if (format)
        note_at(record->table->lines->place,
                "'%s' is read as Unix time, %s; if it is a date, give --time-format %s, and if "
                "not, --time-format %%s",
                SHOW(cell), SHOW_TIME(moment.clock), format);
    if (moment.whole_day && moment.clock % DAY == 0 && record->groups.epochs.shifts)
        note_at(record->table->lines->place,
                "'%s' has no time of day, so the job comes at midnight, yet machines have hours; "
                "give the clock too, as in --time DAY+CLOCK if it has a column of its own",
                SHOW(cell));
}

/*
 * Sets the time of the job or event, or rejects it. A stream has its times in UTC, and one that is
 * already written that way is passed on unchanged.
 */
static inline bool read_time(struct record *record)
{
    const enum date_order order = record->input->date_order;
    const char *const format =
        record_in_stream(record) ? NULL : record->header->targeting.time_format;
    struct text cell = record_cell(record, JOB_TIME);
    struct moment moment;

    if (record->columns.clock > 0)
        cell = join_clock(record, cell);
    if (record->table->misshapen ||
        !(format ? time_format_parse(cell, format, &moment) : time_parse(cell, order, &moment)) ||
        (moment.short_year && order == ORDER_UNSET)) {
        reject_time(record, JOB_TIME, cell, format);
        return false;
    }
    if (!record->had_time)
        check_first_time(record, cell, moment);
    if (!moment.zoned && !record->zone.open &&
        !zone_open(&record->zone, record->header->targeting.zone))
        die(UNKNOWN_ZONE, SHOW(text_of(record->header->targeting.zone)));
    record->job.offer.time = zone_time(&record->zone, moment);
    if (record->purpose->echo && !moment.standard)
        cell = text_between(record->respelled[1],
                            format_time(record->respelled[1], record->job.offer.time));
    record_echo(record, "", cell);
    return true;
}

static void parse_time(struct record *record, size_t pick)
{
    (void)pick;
    if (!read_time(record))
        return;
    groups_take_time(&record->groups, record->job.offer.time);
    if (!record->literal) /* or the job is being read again */
        timeline_add(&record->times, record->job.offer.time);
}

static void parse_reserve(struct record *record, size_t pick)
{
    double *const reserve = &record->job.offer.reserve;
    struct text text;

    read_number(record, pick, reserve, &text, record->respelled[2]);
    *reserve /= record->header->targeting.divisor;
    if (*reserve > NUMBER_MAX)
        record_reject(record, pick, "is larger than 1e150 once it is divided");
    record_echo(record, "", text);
}

static bool is_zero_or_dash(char byte)
{
    return byte == '0' || byte == '-';
}

/* The user 0 may be the first of many, but no count starts with so many digits. */
static bool is_blank_id(struct text name)
{
    return name.length >= strlen("0000-0000") && text_span(name, is_zero_or_dash) == name.length;
}

/* Takes the name of a user or a page. The result is empty if there is none. */
static struct text take_name(struct record *record, size_t pick)
{
    const struct text name = record->table->misshapen ? text_of("") : record_cell(record, pick);
    const bool known = name.length > 0 && !cell_is_missing_mark(name);

    record_echo(record, "", known ? name : text_of("-"));
    return known ? name : text_of("");
}

static void parse_user(struct record *record, size_t pick)
{
    const struct text name = take_name(record, pick);
    const bool known = name.length > 0;

    record->job.offer.user = known ? hash_text(name, 0) : NO_USER;
    if (!known)
        record_count_fault(record, FAULT_NO_USER, pick, NULL);
    else if (is_blank_id(name))
        record_count_fault(record, FAULT_BLANK_USER, pick, NULL);
}

static void parse_page(struct record *record, size_t pick)
{
    const struct text name = take_name(record, pick);

    record->job.offer.page = name.length > 0 ? hash_text(name, 0) : NO_PAGE;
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

static void parse_eligible(struct record *record, size_t pick)
{
    const struct listed *const listed = &record->groups.listed;
    const bool lenient = record->input->skip_bad;
    const struct place place = record->table->lines->place;
    struct text list = record->table->misshapen ? text_of("") : record_cell(record, pick);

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

static void parse_machine(struct record *record, size_t pick)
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

void record_pick_columns(struct record *record, bool targeted)
{
    const struct request request =
        columns_pick(&record->columns, record->input, record->header, record->purpose, targeted);

    record->targeted = targeted;
    table_request(record->table, &request);
}

void record_preview(struct record *record, struct text line)
{
    if (record->columns.clock > 0 &&
        columns_preview(&record->columns, record->header->targeting.time, line))
        record_pick_columns(record, record->targeted);
}

void record_start(struct record *record, const struct header *header)
{
    const struct input *const input = record->input;
    const struct fleet *const fleet = &header->fleet;

    if (input->market && !fleet->has_markets && !input->explain)
        die_usage("--market is given, but the machines have no markets; drop it, or add them");
    if (fleet->has_markets && input->size && !input->market)
        die_usage("the machines have markets; name the column of the jobs' markets with --market");
    if (fleet->machines[0].terms->filters.length > 0 && header->targeting.count == 0)
        note("the machines list values that they accept, but that counts only with --match");
    record->header = header;
    record->faults.live = record->purpose->eager && input->skip_bad &&
                          !source_is_regular(&record->table->lines->source);
    for (size_t i = 0, noted = header->targeting.time != NULL; i < fleet->count && !noted; i++)
        if ((noted = fleet->machines[i].terms->dated))
            note("the machines have dates, but those count only with --time");
    record->job.offer.number = input->explain ? 0 : record->purpose->earlier;
    record->market_counts = allocate(fleet->market_count, sizeof *record->market_counts);
    groups_start(&record->groups, header,
                 header->targeting.time && record->purpose->content != CONTENT_HISTORY);
}

/* Numbers get theirs in read_number, since a default is not spelled as the log's numbers are. */
static void fill_in_defaults(struct record *record)
{
    struct table *const table = record->table;

    for (size_t pick = 0; pick < table->request.count; pick++)
        if (record->columns.defaults[pick].at && !table->request.picks[pick].numeric &&
            record_cell(record, pick).length == 0)
            table->cells[pick] = record->columns.defaults[pick];
}

static inline bool parse_columns(struct record *record, size_t first)
{
    static void (*const parsers[])(struct record * record, size_t pick) = {
        parse_size, parse_id,      parse_market, parse_machine, parse_eligible,
        parse_time, parse_reserve, parse_user,   parse_page,    parse_match};

    record->job.event = NO_EVENT;
    record->job.machine = NO_MACHINE;
    record->job.rest = (struct text){0};
    record->group = NULL;
    for (size_t i = first; i < record->columns.count; i++) {
        const size_t pick = record->columns.picks[i];
        parsers[pick < JOB_MATCHES ? pick : JOB_MATCHES](record, pick);
    }
    record->job.bad = record->state == JOB_SKIPPED;
    if (record->job.bad && record_heeds_all(record)) {
        record->group = &record->groups.nobody;
        record->job.offer.reserve = 0;
    }
    record->job.offer.audience = record_group(record)->audience;
    if (record->header->targeting.shares &&
        is_oversold(&record->header->fleet.markets[record->job.market], record->job.offer))
        record_count_fault(record, FAULT_OVERSOLD, JOB_SIZE, NULL);
    return record->state == JOB_SOUND;
}

bool record_parse(struct record *record, size_t first)
{
    record->state = JOB_SOUND;
    return parse_columns(record, first);
}

void record_set_event(struct record *record, enum event event, struct text id)
{
    struct job *const job = &record->job;

    *job = (struct job){{.number = job->offer.number, .time = job->offer.time},
                        .machine = NO_MACHINE,
                        .event = event,
                        .size_text = event_mark(event),
                        .id = id};
    record->state = JOB_SOUND;
}

/* False if it is rejected. */
static bool parse_event(struct record *record)
{
    const enum event event = event_named(record_cell(record, record->columns.event));

    record_set_event(record, event ? event : VIEW, record->table->cells[JOB_ID]);
    if (!event)
        record_reject(record, record->columns.event, "is neither view, click nor request");
    else if (record_cell(record, JOB_ID).length == 0)
        record_reject(record, JOB_ID, "is empty, but an event needs its job's id");
    else
        read_time(record);
    return record->state == JOB_SOUND;
}

/* A bad event is written and counted as a bad job, as any other line that cannot be read is. */
bool record_read(struct record *record)
{
    record->state = JOB_SOUND;
    if (record->columns.has_defaults)
        fill_in_defaults(record);
    if (record->columns.event && !record->table->misshapen &&
        says_no_job(record_cell(record, record->columns.event)) && parse_event(record))
        return true;
    record->job.offer.number++;
    return parse_columns(record, 0);
}

enum { DECISION_BYTES = 1 << 16 }; /* room in a line for the machine's name and the gain */

void record_check_length(struct record *record)
{
    const struct job *const job = &record->job;
    struct table *const table = record->table;

    if (job->size_text.length + job->id.length + job->rest.length <= LINE_LIMIT - DECISION_BYTES ||
        !record->purpose->echo)
        return;
    for (size_t pick = 0; pick < table->request.count; pick++)
        table->cells[pick].length = 0;
    table->misshapen = true;
    record->job.offer.number += job->event != NO_EVENT;
    record_parse(record, 0);
}

void record_read_literally(struct record *record)
{
    record->literal = true;
    record_parse(record, 2);
    record->literal = false;
}

void record_free(struct record *record)
{
    groups_free(&record->groups);
    timeline_free(&record->times);
    names_free(&record->ids);
    names_free(&record->utf8_names);
    arena_free(&record->arena);
    buffer_free(&record->rest);
    buffer_free(&record->joined);
    buffer_free(&record->columns.names);
    buffer_free(&record->columns.day);
    free(record->market_counts);
    record->market_counts = NULL;
}
