/* Refuses a row that is misshapen, and notes one that may have been misread. */
#ifndef OM_TABLE_DETECT_DOUBTS_H
#define OM_TABLE_DETECT_DOUBTS_H

#include "table/detect/shift.h"
#include "table/detect/titles.h"

/* Starts zeroed but for the first two members, and lasts for all files. */
struct doubts {
    const struct request *request;
    const struct layout *layout;

    struct pattern pattern; /* under the current layout */
    struct count_of_lines skipped, shifted, unseen;
    uint32_t seen, repeated; /* a bit for each pick whose key has been so */
    struct buffer model;     /* the first record that lacked the first key */
    struct fields scratch;
};

/* For each layout that comes into force. */
static inline void doubts_restart(struct doubts *doubts)
{
    doubts->pattern = (struct pattern){0};
}

/* False for a misshapen row, if the request is lenient. */
bool doubts_check_row(struct doubts *doubts, const struct fields *row, struct place place);

/* These count a line that is skipped, though it could be a row. */
void doubts_check_header(struct doubts *doubts, const struct fields *first_row);
void doubts_check_titles(struct doubts *doubts, const struct titles *titles);
void doubts_check_comment(struct doubts *doubts, struct text line, struct place place);

/* After the last file: notes what was suspect, and refuses a key that no line had. */
void doubts_report(const struct doubts *doubts);

void doubts_free(struct doubts *doubts);

#endif
