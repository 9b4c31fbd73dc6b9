/* Numbers as people and spreadsheets write them: 2.5%, $1.20, 218,463 or 1.234,5. */
#ifndef OM_NUMBER_CELL_H
#define OM_NUMBER_CELL_H

#include "base/text.h"

/* A column's decimal mark. A point is only presumed if its sole evidence is a cell like 1.234. */
enum mark { MARK_UNSET, MARK_POINT_PRESUMED, MARK_POINT, MARK_COMMA };

/* What is known about a column, and learnt as its cells are read. */
struct notation {
    enum mark mark;
    enum mark preferred; /* settles an ambiguous cell while the mark is unset */
    char delimiter;      /* of the file, which is evidence too */
    bool may_split;      /* a comma in a cell could as well be the file's delimiter */
    bool threes_only;    /* 1,23,456 is no number */
    bool counts;         /* 500K and 1.5M are numbers */
};

enum cell_kind {
    CELL_PLAIN,   /* a number whose text can be copied to a stream as it is */
    CELL_SPELLED, /* a number such as $1,200, which must be printed anew */
    CELL_MISSING,
    CELL_TEXT,
    CELL_MALFORMED, /* it starts as a number does, or is nan or inf */
    CELL_NEGATIVE,
    CELL_TOO_LARGE,
    CELL_AMBIGUOUS, /* 1,234 could have a decimal mark or a thousands separator */
    CELL_SPLITS,    /* 1,5 could be one number or two columns */
    CELL_CONTRARY,  /* to the column's decimal mark */
};

/* Reads a cell with no blanks around it. */
enum cell_kind cell_read(struct notation *notation, struct text cell, double *value);

/* What cell_read makes of the cell alone, where any decimal mark will do. */
enum cell_kind cell_kind(struct text cell);

/* The decimal mark of a number that can be read in one way only, or MARK_UNSET. */
enum mark cell_mark(struct text cell);

/* A dash, N/A, null and the like. */
bool cell_is_missing_mark(struct text cell);

/* The currency of a number, or of a cell that holds only a currency, or else empty. $ is USD. */
struct text cell_currency(struct text cell);

static inline bool cell_is_number(enum cell_kind kind)
{
    return kind == CELL_PLAIN || kind == CELL_SPELLED;
}

/* Such a cell holds a number, and only the user can say which. */
static inline bool cell_is_unclear(enum cell_kind kind)
{
    return kind == CELL_AMBIGUOUS || kind == CELL_SPLITS || kind == CELL_CONTRARY;
}

/* What is wrong with such a cell, worded to follow the cell's text in a message. */
const char *cell_complaint(enum cell_kind kind);

#endif
