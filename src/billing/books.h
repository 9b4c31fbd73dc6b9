/*
 * Bills the decisions and the events of a log, for all markets. The score, the reports by period,
 * --after and the forecast all total a log through books_bill, and a restart through the ledger's
 * and the windows' parts of it.
 */
#ifndef OM_BILLING_BOOKS_H
#define OM_BILLING_BOOKS_H

#include "billing/windows.h"

enum billing {
    WITHIN_LIMITS, /* a job beyond a limit of its machine is not billed */
    AS_GIVEN,      /* under contracts that may not be the log's own: each job counts in full */
};

struct books {
    const struct fleet *fleet;
    enum billing billing;
    struct ledger *ledgers;  /* by market */
    uint64_t *assigned;      /* by the machine's number in the fleet, billed or not */
    uint64_t *over;          /* likewise: under --event, the jobs beyond a limit */
    struct windows *windows; /* under --event, or else NULL */
};

/* For a sealed fleet. The arena frees them. */
void books_open(struct books *books, struct arena *arena, const struct fleet *fleet,
                enum billing billing);

/* Takes an event, or a job with its machine. Under --event a job's own posting bills nothing. */
struct posting books_bill(struct books *books, const struct job *job);

#endif
