/*
 * A line of input is torn if its file ended before the line did. Its job is decided, but the line
 * may grow later, and only then may a restart decide it anew. The journal is the run's output and
 * cannot say so, and therefore a file beside it does: it has a copy of the journal's last line.
 */
#ifndef OM_RUN_JOURNAL_TORN_H
#define OM_RUN_JOURNAL_TORN_H

#include "base/error.h"
#include "base/text.h"

/* Reads the mark of this journal, if it has one. */
void torn_open(const char *journal);

/* Whether this line of the journal is marked. Neither text here has a line end. */
bool torn_is_marked(struct text line);

/* Marks the journal's next line, which comes from this place in the input, and notes that. */
void torn_mark(struct text line, struct place place);

/* Removes any mark, as the journal's last line has changed. */
void torn_forget(void);

#endif
