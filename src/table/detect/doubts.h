/* Refuses a row that is misshapen, and notes one that may have been misread. */
#ifndef OM_TABLE_DETECT_DOUBTS_H
#define OM_TABLE_DETECT_DOUBTS_H

#include "table/detect/nonrows.h"

/*
 * A cell with a delimiter in it, or an empty one between blanks, shifts the cells after it. To spot
 * that in a row of unusual width, each cell's "look", judged by its first byte, is compared with
 * the first full row's. ORing two looks gives LOOKS_CLASH if one is a number and the other a word.
 */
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
    bool quoted;     /* it has quotes that are read as text, so equal widths prove little */
    bool free_text;  /* it has a word after the first pick */
    size_t last;     /* the last column that is picked */
    size_t compared; /* the columns before this one must look the same */
    unsigned char looks[PATTERN_COLUMNS]; /* of those */
};

/* Starts zeroed but for the first two members, and lasts for all files. */
struct doubts {
    const struct request *request;
    const struct layout *layout;
    bool was_told; /* the format was given, so a missing key is no reason to refuse */

    struct pattern pattern; /* under the current layout */
    struct count_of_lines skipped, shifted, unseen;
    uint64_t seen, repeated;    /* bits for the keys seen at all, and seen twice in a record */
    struct buffer first_record; /* the first record, to quote if a key is never seen */
    struct fields scratch;
};

/* Forgets the pattern. Call it whenever the layout changes. */
static inline void doubts_restart(struct doubts *doubts)
{
    doubts->pattern = (struct pattern){0};
}

/* Checks a row. One that is misshapen is refused, or if the request is lenient, returns false. */
bool doubts_check_row(struct doubts *doubts, const struct fields *row, struct place place);

/* At the first row, which stands at this place: notes if the header may have been misjudged. */
void doubts_check_header(struct doubts *doubts, const struct fields *first_row, struct place place);

/* Whether the cells are 0, 1, 2..., as pandas heads columns that have no names. */
bool counts_from_zero(const struct fields *row);
#define COUNTING_ROW                                                                               \
    "the first row counts from 0, as the headings of pandas do, but is read as data; give "        \
    "--header if it is a header, or else --no-header"

/* These count the skipped lines that could have been rows, for a note at the end. */
void doubts_check_titles(struct doubts *doubts, const struct titles *titles);
void doubts_check_comment(struct doubts *doubts, struct text line, struct place place);

/* Notes what has been suspect so far. */
void doubts_note(const struct doubts *doubts);

/* After the last file: does that, but refuses the input if no line had the first pick's key. */
void doubts_report(const struct doubts *doubts);

void doubts_free(struct doubts *doubts);

#endif
