/*
 * The fast path through a table: finds the rows and cells of a window of text in one sweep, and
 * gives the number in one column a key by which it can be compared without being converted.
 * Whatever is out of the ordinary is left to table.h, which has the last word on every rule.
 */
#ifndef OM_TABLE_SCAN_H
#define OM_TABLE_SCAN_H

#include "base/bits.h"
#include "table/fields.h"

enum { SCAN_WINDOW = 8192, SCAN_LONGEST_NUMBER = 31 };

struct scan_layout {
    char delimiter;
    bool quotes; /* a quote means something */
    bool totals; /* a row may be a total */
    bool point;  /* the column is known to have a decimal point */
    size_t column;
    size_t fewest, most; /* cells in an ordinary row */
};

/*
 * Digits, with at most one point after the first, have as key the count of digits before the point
 * and then their first seven bytes. Of two such numbers, the one with the lesser key is not the
 * larger, unless the other has a leading zero to spare. All else gets one of these:
 */
#define KEY_OTHER_CELL (UINT64_MAX - 1) /* an ordinary row, but no such number */
#define KEY_ODD_ROW UINT64_MAX          /* a wrong width, or perhaps a comment or a total */

struct scan {
    const char *text;
    size_t rows;
    bool blanks;                       /* a cell is preceded by the rest of a run of blanks */
    bool tidy;                         /* neither that, nor may a cell end in the CR of a CRLF */
    uint16_t starts[SCAN_WINDOW + 80]; /* of each cell, and of what follows the last */
    uint16_t firsts[SCAN_WINDOW + 80]; /* each row's first cell, and the same for one row more */
    uint64_t keys[SCAN_WINDOW];
};

/*
 * Scans the rows that end in LF or CRLF within the window, up to the first with a lone CR, a quote
 * that means something, or a tab in CSV. LINES_PADDING bytes after the text must be readable.
 */
typedef void scanner(struct scan *scan, const struct scan_layout *layout, struct text text);

scanner scan_portable;

/* NULL on a processor without the instructions. */
scanner *scan_vector(void);

/* The best scanner here, unless OM_SCAN says `portable`, or `off`, which gives NULL. */
scanner *scan_choose(void);

static inline const char *scan_row(const struct scan *scan, size_t row)
{
    return scan->text + scan->starts[scan->firsts[row]];
}

/* For a column that the row has. */
static inline struct text scan_cell(const struct scan *scan, size_t row, size_t column)
{
    const uint16_t *const starts = scan->starts + scan->firsts[row] + column;
    const char *at = scan->text + starts[0], *end = scan->text + starts[1] - 1;

    if (!scan->tidy) {
        end -= end > at && end[-1] == '\r';
        while (scan->blanks && at < end && is_blank(*at))
            at++;
    }
    return (struct text){at, (size_t)(end - at)};
}

/* Keys below this one belong to numbers no larger than the cell's. */
static inline uint64_t scan_key_bound(uint64_t key, struct text cell)
{
    if (key >= KEY_OTHER_CELL || (cell.at[0] == '0' && key >> 56 > 1))
        return 0;
    return key + (cell.length < 7); /* a short number is all in its key */
}

/* For the scanners: whether the row gets KEY_ODD_ROW. */
static ALWAYS_INLINE bool scan_is_odd(const struct scan *scan, const struct scan_layout *layout,
                                      size_t row)
{
    size_t cells = (size_t)(scan->firsts[row + 1] - scan->firsts[row]);
    const char lead = *scan_row(scan, row);

    if (!scan->tidy && scan->blanks)
        cells -= scan_cell(scan, row, cells - 1).length == 0;
    if (cells < layout->fewest || cells > layout->most || lead == '#' || lead == '\xef')
        return true; /* \xef starts a byte-order mark */

    for (size_t i = 0; layout->totals && i < 2 && i < cells; i++) {
        const char *const at = scan_cell(scan, row, i).at;
        const uint32_t start = (uint32_t)load_word(at) | 0x20202020;
        if (start == (uint32_t)load_word("total...") || start == (uint32_t)load_word("grand...") ||
            *at == ' ')
            return true;
    }
    return false;
}

#endif
