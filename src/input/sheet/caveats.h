/*
 * Warns of what in a sheet was probably meant otherwise: terms in columns that are not read, limits
 * and rates that keep a machine idle, amounts in the wrong unit, and doubtful hours.
 */
#ifndef OM_INPUT_SHEET_CAVEATS_H
#define OM_INPUT_SHEET_CAVEATS_H

#include "base/counts.h"
#include "input/sheet/headings.h"

/* Starts zeroed but for the first two members. */
struct caveats {
    const struct sheet *sheet;
    const struct targeting *targeting;
    unsigned noted;    /* a bit for each kind of warning that has been given */
    char currency[88]; /* the first currency that a price had */
    struct count_of_lines zeros, unpaid;
    struct name_list unread; /* the headings that suggest a term */
    struct counts markets;   /* by category: a hash of the first market that has it */
};

/* Whether the cell says "unlimited", "no cap" or the like. */
bool says_no_limit(struct text cell);

/* Whether it says that, or "none", or has a mark of a missing value. */
bool sets_no_term(struct text cell);

/* Checks the table's current row, which has given this machine. No warning is repeated. */
void caveats_check(struct caveats *caveats, const struct table *table,
                   const struct machine_entry *entry);

/* After the last row. It frees what the checks have kept. */
void caveats_report(struct caveats *caveats, const struct table *table);

#endif
