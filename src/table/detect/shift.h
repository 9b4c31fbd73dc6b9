/*
 * A cell with a delimiter in it, or an empty one between blanks, moves the cells after it. Where a
 * row is not as wide as the others, the look of its cells tells whether a picked one has moved.
 */
#ifndef OM_TABLE_DETECT_SHIFT_H
#define OM_TABLE_DETECT_SHIFT_H

#include "table/detect/layout.h"

/* What the first byte of a cell suggests. Two looks clash if they have both bits between them. */
enum look { LOOKS_EMPTY, LOOKS_NUMBER, LOOKS_WORD, LOOKS_CLASH };

static inline enum look look_of(struct text cell)
{
    if (cell.length == 0 || *cell.at == '-')
        return LOOKS_EMPTY;
    return is_digit(*cell.at) || *cell.at == '$' || *cell.at == '.' ? LOOKS_NUMBER : LOOKS_WORD;
}

enum { PATTERN_COLUMNS = 64 };

/* How the first full row looks. Starts zeroed. */
struct pattern {
    bool known;
    bool quoted;     /* it has quotes that join no words, so widths prove less */
    bool free_text;  /* it has a word after the first pick */
    size_t last;     /* the last column that is picked */
    size_t compared; /* the columns before this one must look the same */
    unsigned char looks[PATTERN_COLUMNS]; /* of those */
};

/* Takes each row that has all the picked columns. */
bool may_be_shifted(struct pattern *pattern, const struct layout *layout, size_t picks,
                    const struct fields *row);

#endif
