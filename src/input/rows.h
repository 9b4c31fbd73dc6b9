/* Reads the input's lines. The #om and #machine lines go to the header, and the rest to a table. */
#ifndef OM_INPUT_ROWS_H
#define OM_INPUT_ROWS_H

#include "input/parse.h"

struct rows {
    struct input input;
    struct purpose purpose;
    struct header *header;
    struct lines lines;
    struct table table;
    struct record record;

    /* What the #om lines have said. */
    bool targeted, has_events;
    uint64_t promised; /* jobs */
    size_t ahead_file; /* the file in which rows_read_ahead found an #om line */
    enum origin ahead_origin;
    enum { ONE_RUN, NO_JOB_SINCE_HEADER, TWO_RUNS } runs;
    struct buffer first_id;
    uint64_t torn_at; /* a last line with no end ("torn") that has had its note */
};

void rows_open(struct rows *rows, const struct input *input, struct header *header,
               struct purpose purpose);

/* Seals the header's fleet and prepares to read jobs. The header may be a new one. */
void rows_start(struct rows *rows, struct header *header);

bool rows_next_line(struct rows *rows, struct text *line); /* false at the end of each file */
bool rows_next_file(struct rows *rows);                    /* false after the last */

/* Refuses a log's line that has an #error, and says how to drop it. rows_next_line calls this. */
void refuse_failure_in_log(struct text line, struct place place);

/* Whether the line is an event in a stream that has them. In any other it is a comment. */
bool rows_is_event(const struct rows *rows, struct text line);

/* Takes the current line. True if it was a job or an event, which is then the record's. */
bool rows_take(struct rows *rows, struct text line);

/* Collects the header's lines from the whole input, as sort may have moved them, and rewinds. */
void rows_read_ahead(struct rows *rows);

/* After the last file: notes anything that was skipped or suspect. */
void rows_report(const struct rows *rows);

void rows_close(struct rows *rows);

#endif
