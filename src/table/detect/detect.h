/*
 * All guessing is here: it takes the lines of a file up to the first row, and yields the layout.
 * It waits for no line beyond that row, so a live pipe gets its answer.
 */
#ifndef OM_TABLE_DETECT_DETECT_H
#define OM_TABLE_DETECT_DETECT_H

#include "table/detect/search.h"

/* Takes the current line. True if it is the first row; the line may then have moved. */
bool detect(struct search *search, struct text *line);

/* At the end of a file with no row: true if it had a header. Refuses one that was all titles. */
bool detect_end(struct search *search);

/* Says what the lines to come are, unless titles show that a foreign table is under way. */
void detect_expect(struct search *search, enum origin origin);

/* Forgets the file. */
void detect_reset(struct search *search);

#endif
