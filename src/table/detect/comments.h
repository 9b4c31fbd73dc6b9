/* Detects headers that start with #. */
#ifndef OM_TABLE_DETECT_COMMENTS_H
#define OM_TABLE_DETECT_COMMENTS_H

#include "table/detect/search.h"

/* These make the last comment, or this #Fields line, the header if it is one. */
bool adopt_comment(struct search *search, struct text line);
bool adopt_fields(struct search *search, struct text line);

/* Takes a comment among the rows. True if it names the columns anew. */
bool detect_renaming(struct search *search, struct text line);

#endif
