/* What om-serve knows of a line: whether om-assign may have it, and how to answer it if not. */
#ifndef OM_SERVE_REQUEST_H
#define OM_SERVE_REQUEST_H

#include "table/format/fields.h"

enum { LONGEST_REQUEST = 1 << 16 }; /* bytes, without the line's end */

/* NULL if the line is one object of JSON, or else what is wrong. `scratch` starts zeroed. */
const char *request_flaw(struct text line, struct fields *scratch);

/* For a line with no flaw: whether it has an event at this key, which may be NULL. */
bool request_is_event(struct text line, const char *key, struct fields *scratch);

/* These add a whole line: an error, or the answer that no machine gets a sound request. */
void request_refuse(struct buffer *answers, const char *flaw);
void request_decline(struct buffer *answers, struct text line);

#endif
