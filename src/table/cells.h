/* The picked cells of a table's current row: their numbers, and the messages about them. */
#ifndef OM_TABLE_CELLS_H
#define OM_TABLE_CELLS_H

#include "table/table.h"

/* For a message about the current row's cell: "NAME 'cell' in column N COMPLAINT". */
enum { COMPLAINT_BYTES = 1024 };
const char *table_complain(const struct table *table, size_t pick, const char *complaint,
                           char room[COMPLAINT_BYTES]);

/* Refuses the cell with those words, and then the advice. */
_Noreturn void table_refuse(const struct table *table, size_t pick, const char *complaint,
                            const char *advice);

/* The first pick must be read for every row that is taken. */
enum cell_kind table_number(struct table *table, size_t pick, double *value);

#endif
