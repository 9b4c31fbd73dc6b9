/* Shows how a table is read, for --explain. */
#ifndef OM_TABLE_EXPLAIN_H
#define OM_TABLE_EXPLAIN_H

#include "table/table.h"

/* These print the layout, and the decimal mark that its rows have shown so far. */
void table_explain(void *unused, const struct table *table);
void table_explain_mark(const struct table *table);

#endif
