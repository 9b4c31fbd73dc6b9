/* Warns of what om ignores in a sheet: mixed currencies, and contract terms in unread columns. */
#ifndef OM_INPUT_SHEET_CAVEATS_H
#define OM_INPUT_SHEET_CAVEATS_H

#include "table/table.h"

/* The words that mark a machine as stopped, as a list for text_among. */

/* Starts zeroed. */
struct caveats {
    unsigned noted;    /* a bit for each kind of warning that has been given */
    char currency[88]; /* the first currency that a price had */
};

/* Whether any pick reads that column of the table's current row. */
bool is_picked(const struct table *table, size_t column);

/* Checks the table's current row, whose first pick must be the price. No warning is repeated. */
void caveats_check(struct caveats *caveats, const struct table *table);

#endif
