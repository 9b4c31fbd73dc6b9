/* --append: writes the input back in its own format, with each job's machine and gain. */
#ifndef OM_RUN_ASSIGN_APPEND_H
#define OM_RUN_ASSIGN_APPEND_H

#include "stream/write.h"
#include "table/table.h"

/* For table_watch. Writes the header, if there is one and it is not the last one written. */
void append_header(const struct table *table);

/* For the table's current row. */
void append_row(struct table *table, struct outcome outcome);

#endif
