/* Detects the columns that a comment names, or the format, or each record. */
#ifndef OM_TABLE_DETECT_NAMED_H
#define OM_TABLE_DETECT_NAMED_H

#include "table/detect/search.h"

/* These make the last comment, or this #Fields line, the header if it is one. */
bool adopt_comment(struct search *search, struct text line);
bool adopt_fields(struct search *search, struct text line);

/* Takes a comment among the rows. True if it names the columns anew. */
bool detect_renaming(struct search *search, struct text line);

/* Whether the line starts a log with named fields. Looking ahead may move the line in memory. */
bool detect_named(struct search *search, struct text *line);

/* Sets the layout up for lines of JSON, without seeing one. */
void assume_json(struct search *search);

enum { HEADER_LOOKAHEAD = 20 }; /* lines to search for a header, below what may be just a title */

/* Whether a header that names the first pick is among the next `most` lines that hold anything. */
bool header_follows(struct search *search, struct text *line, int most);

#endif
