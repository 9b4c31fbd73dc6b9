/* What the parts of the detection have found out about one file so far. */
#ifndef OM_TABLE_DETECT_SEARCH_H
#define OM_TABLE_DETECT_SEARCH_H

#include "table/detect/nonrows.h"

/* What the caller knows of the lines to come. */
enum origin {
    ORIGIN_FOREIGN,
    ORIGIN_MACHINES, /* a stream that has no jobs of its own, so a table may be joined to it */
    ORIGIN_STREAM,
};

/* Starts zeroed but for the first three members. */
struct search {
    const struct request *request;
    struct lines *lines;
    struct layout *layout; /* holds the proposed header until the first row confirms it */
    enum origin origin;

    struct titles titles;
    struct buffer comment; /* the last comment */
    bool ruled;            /* a line of dashes has been seen */
    bool zeek;             /* a # line of a Zeek log has been seen */
    struct place misfit;   /* of a row that did not fit the proposed header */
    struct fields fields;
};

static inline const struct pick *first_pick(const struct search *search)
{
    return &search->request->picks[0];
}

/* Where the first pick would be with no header, if it is not sought by name. */
static inline size_t usual_column(const struct pick *pick)
{
    return pick->chosen ? pick_column(pick) : pick->number - 1;
}

/* Where the first pick is under the likely header. */
size_t column_under_header(const struct search *search);

/* Whether one of the cells is the name of a pick other than the first. */
bool names_other_pick(const struct request *request, const struct fields *cells);

/* Whether a line that looks like a new header is a bad row, as it lacks a name that is needed. */
bool spoils_header(const struct request *request, const struct fields *header,
                   const struct fields *line);

/* The delimiter under which the line is a header that names the first pick, or 0. */
char names_pick(struct search *search, struct text line);

/*
 * These take the current line as a title, a header or the first row, and return true for a row.
 * A proposed header may span lines, and is kept unless the first row does not fit it.
 */
bool pass_title(struct search *search, struct text line, enum title_kind kind);
bool propose_header(struct search *search, struct text line, char delimiter);
bool settle_headless(struct search *search, struct text *line, char delimiter);

/* The header that was proposed is a title after all. */
void demote_header(struct search *search);

/* Refuses a file that has only titles, saying what did not fit or which column was not found. */
_Noreturn void refuse_titles(const struct search *search);

#endif
