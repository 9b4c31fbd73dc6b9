/*
 * One connection: the lines that it has sent, and the answers that it has yet to read.
 *
 * Each of those has a limit. A caller that reaches one is not read until there is room again, so it
 * holds up only itself.
 */
#ifndef OM_SERVE_CALLER_H
#define OM_SERVE_CALLER_H

#include "base/memory.h"

#include <poll.h>

/* A flood from one caller puts at most so many lines before another's request. */
enum { MOST_ASKED = 32 };

struct caller {
    int fd;
    bool gone;  /* it reads no answers, but what it has sent is still read */
    bool ended; /* no more is read from it */

    struct buffer input;
    size_t taken, whole; /* the bytes of that which are dealt with, and which are whole lines */
    bool behind;         /* further lines may have been waiting unread */
    double since;        /* none of its lines has waited from before this time */

    size_t asked, asked_bytes; /* the lines that are with om-assign */
    struct buffer output;
};

struct caller *caller_new(int fd);

/* What to wait for. After the wait, caller_receive takes the result. */
struct pollfd caller_watch(const struct caller *caller);
void caller_receive(struct caller *caller, struct pollfd result, double now);

/* Reads no more from it. A line that it has only begun gets no answer. */
static inline void caller_end(struct caller *caller)
{
    caller->ended = true;
}

/* Writes as many answers as fit. */
void caller_send(struct caller *caller);

/* Its next line, without the end, if it has one and there is room for the answer. */
bool caller_peek(const struct caller *caller, struct text *line);

/* One of these follows if the line is dealt with: om-assign has it, or `output` has its answer. */
void caller_await(struct caller *caller, struct text line);
void caller_pass(struct caller *caller, struct text line);

/* Takes om-assign's answer, with its end, to the earliest line that awaits one. */
void caller_answer(struct caller *caller, struct text answer);

/* Whether nothing more will come from it, or is owed to it. */
bool caller_is_done(const struct caller *caller);

void caller_free(struct caller *caller);

#endif
