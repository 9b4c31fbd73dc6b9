/*
 * All guessing is here: it takes the lines of a file up to the first row, and yields the layout.
 * It waits for no line beyond that row, so a live pipe gets its answer.
 */
#ifndef OM_TABLE_DETECT_DETECT_H
#define OM_TABLE_DETECT_DETECT_H

#include "table/detect/titles.h"

/* What the caller knows of the lines to come. */
enum origin {
    ORIGIN_FOREIGN,
    ORIGIN_MACHINES, /* a stream that has no jobs of its own, so a table may be joined to it */
    ORIGIN_STREAM,
};

/* The caller sets the first three members, may set the fourth, and zeroes the rest. */
struct search {
    const struct request *request;
    struct lines *lines;
    struct layout *layout; /* holds the likely header until the first row bears it out */
    enum origin origin;

    struct titles titles;
    struct buffer comment; /* the last */
    bool ruled;            /* there has been a rule */
    struct place misfit;   /* of a row that belied a header */
    struct fields fields;
};

/* Takes the current line. True if it is the first row; the line may then have moved. */
bool detect(struct search *search, struct text *line);

/* At the end of a file with no row: true if it had a header. Refuses one that was all titles. */
bool detect_end(struct search *search);

/* Takes a comment among the rows. True if it names the columns anew. */
bool detect_renaming(struct search *search, struct text line);

/* Forgets the file. */
void search_reset(struct search *search);

/* The rest is for the parts of the detection. */

static inline const struct pick *first_pick(const struct search *search)
{
    return &search->request->picks[0];
}

/* Where the first pick would be with no header, if it is not sought by name. */
static inline size_t usual_column(const struct pick *pick)
{
    return pick->chosen ? pick_column(pick) : pick->number - 1;
}

/* In comments.c: these make the last comment, or this #Fields line, the header if it is one. */
bool adopt_comment(struct search *search, struct text line);
bool adopt_fields(struct search *search, struct text line);
void part_cells_by(struct layout *layout, char delimiter);

/* In named.c: whether the line is the first of a log with named fields; then as detect. */
bool detect_named(struct search *search, struct text *line);

/* Whether a header that names the first pick is among the next `most` lines that hold anything. */
bool header_follows(struct search *search, struct text *line, int most);

#endif
