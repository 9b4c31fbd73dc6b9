/* A stream's events, as in "#view ID TIME MACHINE GAIN". Who skips # lines sees only the jobs. */
#ifndef OM_STREAM_EVENT_H
#define OM_STREAM_EVENT_H

#include "model/event.h"

enum { EVENT_TIME_FIELD = 2 }; /* counted from 0 */

static inline struct text event_mark(enum event event)
{
    return text_of(event == VIEW ? "#view" : "#click");
}

/* The event that a cell of --event names, if any. */
static inline enum event event_named(struct text word)
{
    return text_equal_folded(word, text_of("view"))    ? VIEW
           : text_equal_folded(word, text_of("click")) ? CLICK
                                                       : NO_EVENT;
}

/* The event that the line's first word marks, if any. */
static inline enum event event_in(struct text line)
{
    if (!text_starts(line, "#"))
        return NO_EVENT;
    const struct text word = text_word(&line);

    return text_equal(word, event_mark(VIEW))    ? VIEW
           : text_equal(word, event_mark(CLICK)) ? CLICK
                                                 : NO_EVENT;
}

/* Whether the line of a journal is one of those before its jobs and events. */
static inline bool is_head_line(struct text line)
{
    return text_starts(line, "#") && !event_in(line);
}

#endif
