/* The rows of a report that sum up others. */
#ifndef OM_TABLE_DETECT_TOTALS_H
#define OM_TABLE_DETECT_TOTALS_H

#include "base/bits.h"
#include "table/format/fields.h"

/* "Total" or the like in any of the languages of ad reports, alone or before a colon. */
bool is_total_mark(struct text cell);

/* The cell that marks the row as a total, or NO_COLUMN. */
size_t find_total_mark(const struct fields *row);

/* A Bloom filter on a cell's first four bytes, which every mark passes. totals_prepare fills it. */
enum { MARK_FILTER_BITS = 15 };
extern uint64_t mark_filter[1 << (MARK_FILTER_BITS - 6)];
void totals_prepare(void);

static inline uint32_t mark_hash(const char *at)
{
    return ((uint32_t)load_word(at) | 0x20202020) * 0x9E3779B1 >> (32 - MARK_FILTER_BITS);
}

static inline bool may_be_total_mark(const char *at)
{
    const uint32_t hash = mark_hash(at);
    return mark_filter[hash / 64] >> hash % 64 & 1;
}

/* Tuning: totals occur in reports, which are small, so unmarked ones are sought only this far. */
enum { WATCHED_ROWS = 100000, WATCHED_BYTES = 64 << 20 };

/* Tuning: a report rounds each figure, so a total may differ from the sum by this share. */
#define TOTAL_TOLERANCE 0.005

/* Running sums of one column. Starts zeroed. */
struct sums {
    struct run_of_rows {
        double sum;
        uint64_t count; /* of those above 0 */
    } all, section;     /* `section` has the rows since the last total */
    uint64_t rows;
    uint64_t labels; /* a bit for each column in which a row has had a label */
    bool last;    /* the last row equals the sum of 3 or more above, but was not judged a total */
    double first; /* the first row's number, if it lacks a label; else 0 */
};

/* Whether a row with this number could sum those above it. If not, it is added to them. */
bool sums_match(struct sums *sums, double value);

/* Whether a row that sums_match has accepted is a total. If not, it is added to the sums. */
bool sums_judge(struct sums *sums, double value, const struct fields *row, size_t column);

/* Whether the first row had no label, and sums all the others. */
bool sums_lead(const struct sums *sums);

#endif
