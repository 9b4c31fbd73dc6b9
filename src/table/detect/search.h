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
    struct layout *layout; /* holds the likely header until the first row bears it out */
    enum origin origin;

    struct titles titles;
    struct buffer comment; /* the last */
    bool ruled;            /* there has been a rule */
    bool zeek;             /* and one of the # lines of Zeek */
    struct place misfit;   /* of a row that belied a header */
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

#endif
