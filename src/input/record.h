/* Makes a job, or an event, of a table's current row. */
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
    uint64_t *market_counts; /* where there are markets */
    struct faults faults;
    struct count_of_lines passed_events;
};

/* Tells the table which columns to find: see columns_pick. */
void record_pick_columns(struct record *record, bool targeted);

/* Must see each line before the table does, until the table knows its layout. */
void record_preview(struct record *record, struct text line);

/* Once the fleet is sealed. */
void record_start(struct record *record, const struct header *header);

/* Parses the row's columns from `first` on. False if the job is skipped or has no size. */
bool record_parse(struct record *record, size_t first);

/* Parses the row as an event, or else counts it as a job and parses all its columns. */
bool record_read(struct record *record);

/* Makes the record an event of the job with this id. Its time is yet to be set. */
void record_set_event(struct record *record, enum event event, struct text id);

/* Like record_read, for a row whose size the caller has already converted. */
static ALWAYS_INLINE bool record_read_sized(struct record *record, double size)
{
    record->job.offer.number++;
    record->job.offer.size = size;
    record->job.size_text = record->table->cells[JOB_SIZE];
    record->job.id = record->table->cells[JOB_ID];
    return (record->columns.count == 2 && !record->job.offer.audience) || record_parse(record, 2);
}

/* Skips the current job, and forgets its cells, if no reader could take its line in a stream. */
void record_check_length(struct record *record);

/* Reads the current job again, with one value in each cell that is not marked as a list. */
void record_read_literally(struct record *record);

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

/* Notes the first market that no job has had, if its name looks like a list. */
void record_note_markets(const struct record *record);

void record_free(struct record *record);

#endif
