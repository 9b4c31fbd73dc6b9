/* Makes a job, or an event, of a table's current row, by giving each cell to its parser. */
#ifndef OM_INPUT_PARSE_H
#define OM_INPUT_PARSE_H

#include "input/record.h"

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

#endif
