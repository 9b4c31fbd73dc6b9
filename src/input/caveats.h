/* Notes what a sheet says that om does not heed: currencies, and terms in unread columns. */
#ifndef OM_INPUT_CAVEATS_H
#define OM_INPUT_CAVEATS_H

#include "table/table.h"

/* Starts zeroed. */
struct caveats {
    unsigned noted;    /* a bit for each kind */
    char currency[88]; /* the first */
};

/* For the table's current row, whose first pick is its price. */
void caveats_check(struct caveats *caveats, const struct table *table);

#endif
