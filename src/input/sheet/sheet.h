/* The file of -M: a table, read by the same rules as one of jobs, or a stream's #machine lines. */
#ifndef OM_INPUT_SHEET_SHEET_H
#define OM_INPUT_SHEET_SHEET_H

#include "input/sheet/headings.h"

/* Adds the machines, with their filters for the header's targeting. */
void sheet_read(const struct sheet *sheet, struct header *header);

#endif
