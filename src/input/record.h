/* Makes a job of a table's current row. */
#ifndef OM_INPUT_RECORD_H
#define OM_INPUT_RECORD_H

#include "input/columns.h"
#include "input/targets/groups.h"
#include "number/format.h"
#include "time/zone.h"

/* Starts zeroed but for the first four members. */
struct record {
    const struct input *input;
    const struct purpose *purpose;
    const struct header *header;
    struct table *table;

    struct columns columns;
    bool targeted, literal; /* the stream has its own targeting; no cell is a list unless marked */

    struct job job;
    struct text list; /* the cell of --eligible */
    struct group *group;
    enum {
        JOB_SOUND,
        JOB_SIZELESS, /* it counts as one of size 0 */
        JOB_SKIPPED,  /* and even with orders it earns nothing */
    } state;
    struct zone zone;
    bool had_time;                  /* a time has been read */
    struct buffer rest, joined;     /* its further columns; its day and clock */
    char respelled[3][FORMAT_ROOM]; /* its size, time and reserve */

    struct names ids; /* of the first jobs */
    struct arena arena;
    bool id_repeats, had_machine;
    struct names utf8_names; /* of the machines, once a log has needed them */

    struct groups groups;
    uint64_t *market_counts; /* where there are markets */
    struct count_of_lines missing, strangers, unknown, userless;
    struct count_of_lines bad[JOB_MATCHES]; /* by the column at fault */
};

/* For the header as it is so far. A `targeted` stream has its own places for its columns. */
void record_pick_columns(struct record *record, bool targeted);

/* Takes each line before the table does, until that knows its layout. */
void record_preview(struct record *record, struct text line);

/* Once the fleet is sealed. */
void record_start(struct record *record, const struct header *header);

/* Reads the used columns from this one on. False if the job's size is not that in its cell. */
bool record_parse(struct record *record, size_t first);

static inline bool record_read(struct record *record)
{
    record->job.offer.number++;
    return record_parse(record, 0);
}

/* The same, for a row whose size is plain, and is known. */
static ALWAYS_INLINE bool record_read_sized(struct record *record, double size)
{
    record->job.offer.number++;
    record->job.offer.size = size;
    record->job.size_text = record->table->cells[JOB_SIZE];
    record->job.id = record->table->cells[JOB_ID];
    return (record->columns.count == 2 && !record->job.offer.audience) || record_parse(record, 2);
}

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

void record_check_file(const struct record *record); /* at its end */
void record_report(const struct record *record);
void record_free(struct record *record);

#endif
