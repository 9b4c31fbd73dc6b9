/*
 * The fast path through a file. One pass of vector code, the sweep, finds the rows and cells in a
 * window of text. It gives the number in one column a key: an integer by which numbers can be
 * compared without converting them. The sweep only handles "ordinary" rows, which need no special
 * rule. It marks any other row as "odd", and leaves it to table.h, which has all the rules.
 */
#ifndef OM_TABLE_SWEEP_SWEEP_H
#define OM_TABLE_SWEEP_SWEEP_H

#include "table/detect/doubts.h"
#include "table/detect/totals.h"

/* The most bytes in one sweep. The fuzzer sets this small, to test the edges of the window. */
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
 * A model record of named fields, cut into the fixed text between its values. A record that has the
 * same fixed text has the same names in the same order, so its names need not be parsed.
 */
struct record_model {
    struct buffer text; /* the record, and padding */
    struct segment {
        uint32_t start, length; /* of the text before a value, or after the last */
        bool quoted;            /* whether that value is in quotes */
        bool picked;            /* whether the caller wants that value */
    } * segments;
    size_t count, room; /* of the values */
    bool json;
};

/* What makes a row ordinary. */
struct sweep_plan {
    struct record_model model; /* for named fields; if its text is empty, the rows are delimited */
    char delimiter;
    enum { QUOTES_ARE_TEXT, QUOTES_ARE_ODD, QUOTES_AS_IN_CSV } quotes;
    bool totals;                   /* a row may be a total */
    bool escapes;                  /* a picked cell with a backslash or a bracket needs decoding */
    size_t width, fewest, most;    /* a row's usual number of cells, and the range allowed */
    const struct pattern *pattern; /* which a row of another width must have */

    size_t columns[MOST_PICKS], picks; /* the first column holds the numbers */
    uint64_t present, absent; /* bits for the picks that these rows have, and that they lack */
    struct spelling spelling;
};

/*
 * A key is for a cell of digits with at most one decimal mark, which does not come first. Its top
 * byte counts the digits before the mark, and the rest is the cell's first seven bytes. Within one
 * spelling, a lesser key means a number that is no larger, unless the other has a needless leading
 * zero. Every other row gets one of these two keys:
 */
#define KEY_OTHER_CELL (UINT64_MAX - 1) /* an ordinary row, but no such number */
#define KEY_ODD_ROW UINT64_MAX

/* Returns a bound such that every key below it is of a number no larger than this key's, or 0. */
static inline uint64_t key_bound(uint64_t key)
{
    if (key >= KEY_OTHER_CELL || ((key >> 48 & 0xFF) == '0' && key >> 56 > 1))
        return 0;
    return key + ((key & 0xFF) == 0); /* a short number fits its key, so an equal key is safe too */
}

/* The bits of `untidy`, which say what tidy_cell may have to strip from around a cell. */
enum { AFTER_BLANKS = 1, BEFORE_CR = 2, IN_QUOTES = 4 };

struct sweep {
    struct sweep_plan plan;
    const char *text;
    size_t rows;
    unsigned untidy;
    uint16_t starts[SWEEP_WINDOW + 80]; /* each cell's offset, and one more; list_bits overruns */
    uint16_t firsts[SWEEP_WINDOW + 80]; /* each row's first index in `starts`, and one more */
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
