/*
 * The fast path through a file: finds the rows and cells of a window of text in one sweep, and
 * gives the number in one column a key by which it can be compared without being converted. It
 * only asks whether a row is ordinary. Every other is left to table.h, which has all the rules.
 */
#ifndef OM_TABLE_SWEEP_SWEEP_H
#define OM_TABLE_SWEEP_SWEEP_H

#include "table/detect/doubts.h"
#include "table/detect/totals.h"

/* The fuzzer sets this small, as it does the blocks of lines. */
#ifndef SWEEP_WINDOW
#define SWEEP_WINDOW 8192
#endif

enum { SWEEP_LONGEST_NUMBER = 31 };

/* How a column writes its numbers: up to 8 bytes before and after, such as $ or %, and the mark. */
struct spelling {
    uint64_t before, after;
    unsigned char before_length, after_length;
    char point; /* or 0, while it is not known */
    bool known;
};

static inline bool spelling_is_plain(struct spelling spelling)
{
    return spelling.before_length + spelling.after_length == 0 && spelling.point != ',';
}

/*
 * A record of named fields with its values taken out. One that differs from it only in its values
 * has the same names in the same places.
 */
struct skeleton {
    struct buffer text; /* the record, and padding */
    struct bone {
        uint32_t start, length; /* of the text before a value, or after the last */
        bool quoted;            /* that value */
        bool picked;
    } * bones;
    size_t count, room; /* of the values */
    bool json;
};

/* What makes a row ordinary. */
struct sweep_plan {
    struct skeleton skeleton; /* or if its text is empty: */
    char delimiter;
    enum { QUOTES_ARE_TEXT, QUOTES_ARE_ODD, QUOTES_AS_IN_CSV } quotes;
    bool totals;                   /* a row may be a total */
    bool escapes;                  /* a picked cell with a backslash or a bracket needs decoding */
    size_t width, fewest, most;    /* of a row's cells */
    const struct pattern *pattern; /* which a row of another width must have */

    size_t columns[MOST_PICKS], picks; /* the first column holds the numbers */
    uint32_t present, absent; /* a bit for each pick that these rows have; that only others have */
    struct spelling spelling;
};

/*
 * Digits, with at most one point after the first, have as key the count of digits before the point
 * and then their first seven bytes. Of two such numbers in one spelling, the one with the lesser
 * key is not the larger, unless the other has a leading zero to spare. All else gets one of these:
 */
#define KEY_OTHER_CELL (UINT64_MAX - 1) /* an ordinary row, but no such number */
#define KEY_ODD_ROW UINT64_MAX

/* Keys below this one belong to numbers no larger than the one with this key. */
static inline uint64_t key_bound(uint64_t key)
{
    if (key >= KEY_OTHER_CELL || ((key >> 48 & 0xFF) == '0' && key >> 56 > 1))
        return 0;
    return key + ((key & 0xFF) == 0); /* a short number is all in its key */
}

/* What a cell's text may have around it. */
enum { AFTER_BLANKS = 1, BEFORE_CR = 2, IN_QUOTES = 4 };

struct sweep {
    struct sweep_plan plan;
    const char *text;
    size_t rows;
    unsigned untidy;
    uint16_t starts[SWEEP_WINDOW + 80]; /* of each cell, and of what follows the last */
    uint16_t firsts[SWEEP_WINDOW + 80]; /* each row's first cell, and the same for one row more */
    uint64_t keys[SWEEP_WINDOW];
};

/*
 * Sweeps, by the sweep's plan, the rows that end in LF or CRLF within the window. It may stop
 * before one that is odd. LINES_PADDING bytes after the text must be readable.
 */
typedef void sweeper(struct sweep *sweep, struct text text);

/* One source, body.h, built on three sets of operations. NULL where one cannot be built. */
extern sweeper *const sweeper_avx2, *const sweeper_baseline, *const sweeper_portable;

static inline const char *sweep_row(const struct sweep *sweep, size_t row)
{
    return sweep->text + sweep->starts[sweep->firsts[row]];
}

static ALWAYS_INLINE struct text tidy_cell(const char *text, const uint16_t *starts,
                                           unsigned untidy)
{
    const char *at = text + starts[0], *end = text + starts[1] - 1;

    if (untidy & BEFORE_CR)
        end -= end > at && end[-1] == '\r';
    while (untidy & AFTER_BLANKS && at < end && is_blank(*at))
        at++;
    if (untidy & IN_QUOTES) {
        const bool quoted = *at == '"';
        at += quoted;
        end -= quoted;
    }
    return text_between(at, end);
}

/* For a column that the row has. */
static ALWAYS_INLINE struct text sweep_cell(const struct sweep *sweep, size_t row, size_t column)
{
    const uint16_t *const starts = sweep->starts + sweep->firsts[row] + column;
    return sweep->untidy ? tidy_cell(sweep->text, starts, sweep->untidy)
                         : tidy_cell(sweep->text, starts, 0);
}

#endif
