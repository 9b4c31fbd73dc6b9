/*
 * Bills the decisions of a log, for all markets. The score, the reports by period, --after and the
 * forecast all total a log through books_bill, and a restart through the ledger's part of it.
 */
#ifndef OM_BILLING_BOOKS_H
#define OM_BILLING_BOOKS_H

#include "billing/ledger.h"

enum billing {
    WITHIN_LIMITS, /* a job beyond a limit of its machine is not billed */
    AS_GIVEN,      /* under contracts that may not be the log's own: each job counts in full */
};

struct books {
    const struct fleet *fleet;
    enum billing billing;
    struct ledger *ledgers; /* by market */
    uint64_t *assigned;     /* by the machine's number in the fleet, billed or not */
};

/* For a sealed fleet. The arena frees them. */
void books_open(struct books *books, struct arena *arena, const struct fleet *fleet,
                enum billing billing);

/* `machine` is the number in the fleet of one from that market, or NO_MACHINE. */
struct bill books_bill(struct books *books, uint32_t market, uint32_t machine, struct offer job);

#endif
