/* The job that is being made of a row (see parse.h), and what becomes of it if a cell is bad. */
#ifndef OM_INPUT_RECORD_H
#define OM_INPUT_RECORD_H

#include "input/columns.h"
#include "input/faults.h"
#include "input/targets/groups.h"
#include "number/format.h"
#include "time/timeline.h"
#include "time/zone.h"

/* Starts zeroed but for the first four members. */
struct record {
    const struct input *input;
    const struct purpose *purpose;
    const struct header *header;
    struct table *table;

    struct columns columns;
    bool targeted, literal; /* see columns_pick and record_read_literally */

    struct job job;
    struct text list; /* the cell of --eligible */
    struct group *group;
    enum {
        JOB_SOUND,
        JOB_SIZELESS, /* it counts as one of size 0 */
        JOB_SKIPPED,  /* it counts as one of size 0, and earns nothing even with orders */
    } state;
    struct zone zone;
    struct timeline times;
    bool had_time;                  /* a time has been read */
    struct buffer rest, joined;     /* the job's further columns; its DAY and CLOCK */
    char respelled[3][FORMAT_ROOM]; /* the job's size, time and reserve, as om spells them */

    struct names ids; /* of the first jobs */
    struct arena arena;
    bool id_repeats, had_machine;
    struct names utf8_names; /* of the machines, once a log has needed them */

    struct groups groups;
    uint64_t *market_counts; /* by market; complete only where there are markets */
    struct faults faults;
    struct count_of_lines passed_events;
};

/* Tells the table which columns to find: see columns_pick. */
void record_pick_columns(struct record *record, bool targeted);

/* Must see each line before the table does, until the table knows its layout. */
void record_preview(struct record *record, struct text line);

/* Once the fleet is sealed. */
void record_start(struct record *record, const struct header *header);

static inline struct text record_cell(const struct record *record, size_t pick)
{
    const struct text cell = record->table->cells[pick];
    return cell.at ? text_trim(cell) : text_of("");
}

/* The same, but empty in a misshapen row, whose cells may be in the wrong columns. */
static inline struct text record_sound_cell(const struct record *record, size_t pick)
{
    return record->table->misshapen ? text_of("") : record_cell(record, pick);
}

/* How many columns a stream has before the machine. */
static inline size_t record_width(const struct record *record)
{
    return record->columns.count - has_decisions(record->purpose);
}

/* Adds a field to the job's further columns. A lone field is only pointed to, not copied. */
static inline void record_echo(struct record *record, const char *mark, struct text field)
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

/* The job's group. Call this only once the columns that limit its machines have been parsed. */
static inline const struct group *record_group(struct record *record)
{
    if (!record->group)
        record->group = record->header->fleet.rules.targeted
                            ? group_for(&record->groups, record->job.market, record->list)
                            : &record->groups.list[record->job.market];
    return record->group;
}

/* With no complaint about the cell, a note shows the whole line. */
void record_count_fault(struct record *record, enum fault kind, size_t pick, const char *complaint);

/* Makes the job one that earns nothing. */
void record_skip(struct record *record);

/* Refuses the cell, or skips its job. One that is skipped already needs no second reason. */
void record_reject(struct record *record, size_t pick, const char *complaint);

/* The same, for a number that could be read in two ways. */
void record_reject_unclear(struct record *record, size_t pick, enum cell_kind kind);

/* Whether om wrote the row's further columns. */
static inline bool record_in_stream(const struct record *record)
{
    return record->targeted && record->table->layout.stream;
}

/* Whether a cell of --match may be a list with no mark. */
static inline bool record_is_foreign(const struct record *record)
{
    return !record->literal && !record_in_stream(record);
}

/* With orders any job can matter, whatever its size. */
static inline bool record_heeds_all(const struct record *record)
{
    return record->header->fleet.rules.orders;
}

/* Repeated ids suggest an edge list, which shows early. Keeping all ids would cost memory. */
enum { IDS_WATCHED = 10000, LONGEST_WATCHED_ID = 1024 };

/* Whether ids are still checked for repeats. While they are, no job may be passed over. */
static inline bool record_watches_ids(const struct record *record)
{
    return record->header->targeting.eligible &&
           record->job.offer.number - record->purpose->earlier <= IDS_WATCHED &&
           !record->id_repeats && record->purpose->content == CONTENT_JOBS &&
           record_is_foreign(record);
}

/* Counts jobs that are not read. */
static inline void record_pass(struct record *record, uint32_t market, size_t count)
{
    record->job.offer.number += count;
    record->market_counts[market] += count;
}

void record_free(struct record *record);

#endif
