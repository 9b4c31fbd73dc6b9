/* What the first rows of an edge list hold, column by column. */
#ifndef OM_GRAPH_SAMPLE_H
#define OM_GRAPH_SAMPLE_H

#include "graph/file.h"

/* Tuning: so many rows show what a column holds, and reading them twice costs next to nothing. */
enum { SAMPLE_ROWS = 100, SAMPLE_COLUMNS = 64 };

struct sample {
    size_t rows, width; /* The width is that of the first row, without empty cells at its end. */
    size_t widest;
    bool first_counts; /* The first row is 0, 1, 2... */
    struct {
        bool words, numbers, fractions, times;
    } columns[SAMPLE_COLUMNS];
    bool rises; /* The first column has whole numbers, each above the one before. */
    uint64_t last_index;
};

/* Looks at the rows from `line` on, which is the first. It stays the current line, but may move. */
struct sample take_sample(struct graph_file *file, struct text *line);

static inline bool has_numbers(const struct sample *sample, size_t column)
{
    return column < SAMPLE_COLUMNS && sample->columns[column].numbers;
}

static inline bool has_only_words(const struct sample *sample, size_t column)
{
    return column < SAMPLE_COLUMNS && sample->columns[column].words && !has_numbers(sample, column);
}

/* Whether the first column is 0, 1, 2... or 1, 2, 3... */
static inline bool counts_rows(const struct sample *sample)
{
    return sample->rises && sample->last_index <= sample->rows;
}

#endif
