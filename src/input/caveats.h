/* Notes what a sheet says that om does not heed: currencies, and terms in unread columns. */
#ifndef OM_INPUT_CAVEATS_H
#define OM_INPUT_CAVEATS_H

#include "table/table.h"

/* For text_among. */
#define STOPPED_WORDS                                                                              \
    "paused,inactive,ended,removed,deleted,archived,disabled,stopped,suspended,expired,completed," \
    "finished,canceled,cancelled,draft,pausiert,beendet,pausada,pausado"

/* Starts zeroed. */
struct caveats {
    unsigned noted;    /* a bit for each kind */
    char currency[88]; /* the first */
};

/* Whether any pick reads that column of the table's current row. */
bool is_picked(const struct table *table, size_t column);

/* For the table's current row, whose first pick is its price. */
void caveats_check(struct caveats *caveats, const struct table *table);

#endif
