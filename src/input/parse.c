#include "input/parse.h"

#include "base/hash.h"
#include "billing/shares.h"
#include "input/machine_cells.h"
#include "input/number_cells.h"
#include "input/time_cells.h"
#include "stream/event.h"

static void parse_id(struct record *record, size_t pick)
{
    record->job.id = record->table->cells[pick];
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
    const struct text name = record_sound_cell(record, pick);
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
