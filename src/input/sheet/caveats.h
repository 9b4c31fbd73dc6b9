/* Warns of what om ignores in a sheet: mixed currencies, and contract terms in unread columns. */
#ifndef OM_INPUT_SHEET_CAVEATS_H
#define OM_INPUT_SHEET_CAVEATS_H

#include "input/sheet/headings.h"

/* Starts zeroed but for the first two members. */
struct caveats {
    const struct sheet *sheet;
    bool timed;        /* the run has --time */
    unsigned noted;    /* a bit for each kind of warning that has been given */
    char currency[88]; /* the first currency that a price had */
};

/* Checks the table's current row, which has given these terms. No warning is repeated. */
void caveats_check(struct caveats *caveats, const struct table *table, const struct terms *terms);

#endif
