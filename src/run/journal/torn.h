/*
 * A line of input is torn if its file ended before the line did. Its job is decided, but the line
 * may grow later, and only then may a restart decide it anew. The journal is the run's output and
 * cannot say so, and therefore a file beside it does: it has a copy of the journal's last line.
 */
#ifndef OM_RUN_JOURNAL_TORN_H
#define OM_RUN_JOURNAL_TORN_H

#include "base/error.h"
#include "base/memory.h"

/* Starts zeroed. */
struct torn {
    struct buffer name; /* of the mark's file, as a string */
    struct buffer line;
    bool exists;
};

/* Reads the mark of this journal, if it has one. */
void torn_open(struct torn *torn, const char *journal);

/* Whether this line of the journal is marked. Neither text here has a line end. */
bool torn_is_marked(const struct torn *torn, struct text line);

/* Marks the journal's next line, which comes from this place in the input, and notes that. */
void torn_mark(struct torn *torn, struct text line, struct place place);

/* Removes any mark, as the journal's last line has changed. */
void torn_forget(struct torn *torn);

#endif
