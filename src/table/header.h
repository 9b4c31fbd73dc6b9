/* The start of a table: titles, the header if there is one, and the columns that follow from it. */
#ifndef OM_TABLE_HEADER_H
#define OM_TABLE_HEADER_H

#include "table/table.h"

/* Takes a line of a table whose delimiter is not settled yet. True if it is the first row. */
bool header_seek(struct table *table, struct text line);

/* Takes the current row, which has no number where one belongs. True if it is a header or title. */
bool header_again(struct table *table);

/* Refuses a file whose lines were all passed over in search of a header. */
void header_insist(struct table *table);

#endif
