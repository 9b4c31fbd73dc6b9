/* Parses the cells of a row that hold its time: one, or a day and a clock. */
#ifndef OM_INPUT_TIME_CELLS_H
#define OM_INPUT_TIME_CELLS_H

#include "input/record.h"

/* Sets the time of the job or event. False if it is rejected. */
bool read_time(struct record *record);

/* Does so for a job, whose time also says which machines are running. */
void parse_time(struct record *record, size_t pick);

#endif
