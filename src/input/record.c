#include "input/record.h"

#include "table/cells.h"

#include <stdio.h>
#include <stdlib.h>

void record_count_fault(struct record *record, enum fault kind, size_t pick, const char *complaint)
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
void record_skip(struct record *record)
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

void record_reject(struct record *record, size_t pick, const char *complaint)
{
    if (record->state == JOB_SKIPPED)
        return;
    if (!record->table->request.lenient)
        table_refuse(record->table, pick, complaint, "; mend it, or give --skip-bad");
    record_count_fault(record, fault_in(record, pick), pick, complaint);
    record_skip(record);
}

/* In a file's first row such a number shows that an option is missing, and not that it is bad. */
void record_reject_unclear(struct record *record, size_t pick, enum cell_kind kind)
{
    const struct table *const table = record->table;

    if (!table->request.lenient ||
        (table->rows == 1 && !record->faults.live && !record->purpose->requests))
        table_refuse(table, pick, cell_complaint(kind), "");
    if (record->state != JOB_SKIPPED)
        record_count_fault(record, FAULT_UNCLEAR, pick, cell_complaint(kind));
    record_skip(record);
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
