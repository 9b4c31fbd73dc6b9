/* Which columns of a sheet are read: by their usual headings, or by those that --columns gives. */
#ifndef OM_INPUT_SHEET_HEADINGS_H
#define OM_INPUT_SHEET_HEADINGS_H

#include "stream/header.h"
#include "table/table.h"

/* What the user said about the sheet. */
struct sheet {
    const char *file;                   /* or NULL */
    const char *chosen[MOST_PICKS];     /* its own headings, by --columns; "" reads no column */
    const char *key_errors[MOST_PICKS]; /* the message if a heading with an = is not found */
    struct dialect dialect;
    enum date_order date_order;
    const char *basis; /* of rows that name none, or NULL */
    bool explain, skip_bad;
    const struct fleet *earlier; /* the machines of the run that goes on, or NULL */
};

/* A sheet's columns, as picks of its table. One for each term follows, then one for each filter. */
enum { SPEED, NAME, CAPACITY, MARKET, FIRST_TERM, COLUMNS = FIRST_TERM + TERM_CAPACITY };
_Static_assert(COLUMNS + MATCH_LIMIT <= MOST_PICKS, "each term and each filter needs a pick");

static inline const struct term *term_of(size_t column)
{
    return &term_table[column - FIRST_TERM];
}

/* Takes an argument of --columns. */
void headings_choose(struct sheet *sheet, struct text list, struct arena *arena);

/* Whether --columns names a term of this scope. Doing so turns on orders, or contracts. */
bool headings_name_any(const struct sheet *sheet, enum term_scope scope);

/* Asks the table for the columns that count in this run. */
void headings_pick(struct table *table, const struct sheet *sheet,
                   const struct targeting *targeting);

/* Whether any pick reads that column of the table's current row. */
bool is_picked(const struct table *table, size_t column);

/* After the last row: notes the columns that were not read, and what follows from that. */
void headings_note_unread(const struct table *table, const struct sheet *sheet,
                          const struct targeting *targeting);

#endif
