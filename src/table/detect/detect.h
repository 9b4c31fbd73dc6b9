/*
 * Guesses a file's layout from its lines up to the first row. A line above that row is a comment, a
 * header, or a "title": any other text, such as a report's name. A likely header is only proposed,
 * and becomes a title if the next line does not fit it. Detection waits for no line beyond the
 * first row, so a live pipe gets its answer.
 */
#ifndef OM_TABLE_DETECT_DETECT_H
#define OM_TABLE_DETECT_DETECT_H

#include "table/detect/search.h"

/* Takes the current line. True if it is the first row. Looking ahead may move `line` in memory. */
bool detect(struct search *search, struct text *line);

/* At the end of a file with no row: true if it had a header. Refuses one that was all titles. */
bool detect_end(struct search *search);

/* Says what the lines to come are, unless titles show that a foreign table is under way. */
void detect_expect(struct search *search, enum origin origin);

/* Forgets the file. */
void detect_reset(struct search *search);

#endif
