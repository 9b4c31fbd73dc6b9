/* --append: writes the input back in its own format, with each job's machine and gain. */
#ifndef OM_RUN_ASSIGN_APPEND_H
#define OM_RUN_ASSIGN_APPEND_H

#include "stream/write.h"
#include "table/table.h"

/* Starts zeroed. */
struct appender {
    struct buffer line, last_header;
    struct fields fields;
    bool noted_keys;
};

/* For table_watch, with the appender. Writes any header that is not the last one written. */
void append_header(void *context, const struct table *table);

/* For the table's current row. */
void append_row(struct appender *appender, struct table *table, struct outcome outcome);

#endif
