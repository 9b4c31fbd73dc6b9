/* The file of -M: a table, read by the same rules as one of jobs, or a stream's #machine lines. */
#ifndef OM_INPUT_SHEET_SHEET_H
#define OM_INPUT_SHEET_SHEET_H

#include "number/time.h"
#include "stream/header.h"
#include "table/detect/delimiter.h"

/* What the user said about it. */
struct sheet {
    const char *file;               /* or NULL */
    const char *chosen[MOST_PICKS]; /* its own headings, by --columns; "" reads no column */
    const char *slips[MOST_PICKS];  /* what to say if one is not found that may hold a wrong key */
    struct dialect dialect;
    enum date_order date_order;
    bool explain, skip_bad;
    const struct fleet *earlier; /* the machines of the run that goes on, or NULL */
};

/* Takes an argument of --columns. */
void sheet_choose_columns(struct sheet *sheet, struct text list, struct arena *arena);

/* Whether --columns has named a column of contracts. */
bool sheet_names_contracts(const struct sheet *sheet);

/* Adds the machines, with their filters for the header's targeting. */
void sheet_read(const struct sheet *sheet, struct header *header);

#endif
