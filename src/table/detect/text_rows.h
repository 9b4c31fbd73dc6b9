/* The start of a table whose rows need have no number, such as a list of edges. */
#ifndef OM_TABLE_DETECT_TEXT_ROWS_H
#define OM_TABLE_DETECT_TEXT_ROWS_H

#include "table/detect/search.h"

/* Takes the current line as a title, a header or the first row. True if it is the first row. */
bool take_text_line(struct search *search, struct text *line);

#endif
