/*
 * The entries of a list in a cell. A plain list has ; , or a bar between them. In full, it may also
 * stand in brackets of any kind, with its entries in either quotes or on lines of their own.
 */
#ifndef OM_TABLE_FORMAT_LIST_H
#define OM_TABLE_FORMAT_LIST_H

#include "table/format/fields.h"

/* LIST_WHOLE is like LIST_FULL, but a comma separates only in brackets or after a quoted entry. */
enum list_syntax { LIST_PLAIN, LIST_FULL, LIST_WHOLE };

struct list {
    enum list_syntax syntax;
    struct text rest;
    struct buffer *scratch;
    bool bracketed;
    struct text written; /* the last entry as it stands, with any quotes */
};

/* The cell is trimmed, and has its line ends as \n and \r. The scratch holds a decoded entry. */
struct list list_open(struct text cell, enum list_syntax syntax, struct buffer *scratch);

/* The next entry that is not empty, trimmed. A ! may stand before its quotes. */
bool list_next(struct list *list, struct text *entry);

/* A quick test that the cell is a single entry, with nothing to split or unquote. */
bool list_is_single(struct text cell);

/* Whether both syntaxes find the same entries. */
bool list_is_plain(struct text cell);

#endif
