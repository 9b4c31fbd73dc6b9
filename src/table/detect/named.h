/* Detects the formats that show in a single line. */
#ifndef OM_TABLE_DETECT_NAMED_H
#define OM_TABLE_DETECT_NAMED_H

#include "table/detect/search.h"

/* Whether the line is the first of a log with named fields. It may then have moved. */
bool detect_named(struct search *search, struct text *line);

/* Whether a header that names the first pick is among the next `most` lines that hold anything. */
bool header_follows(struct search *search, struct text *line, int most);

#endif
