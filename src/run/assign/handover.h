/*
 * How om-assign starts under om-serve, which sets HANDOVER_VARIABLE in its environment.
 *
 *  1. om-assign recovers with no lock, while any earlier om-assign stands idle. It then writes
 *     HANDOVER_WORD. If it refuses instead, the earlier one still has its state, and can go on.
 *  2. om-serve ends the earlier one, and writes HANDOVER_WORD.
 *  3. om-assign locks the journal, commits, and writes HANDOVER_WORD again. Any key of --event
 *     stands before that, encoded as in a stream's settings.
 *
 * From then on each line of input is an object of JSON, and gets one line of answer, as
 * under --skip-bad.
 */
#ifndef OM_RUN_ASSIGN_HANDOVER_H
#define OM_RUN_ASSIGN_HANDOVER_H

#include <stdbool.h>

#define HANDOVER_VARIABLE "OM_HANDOVER"
#define HANDOVER_WORD "\n"

/* These are om-assign's side. */
bool handover_is_asked(void);
void handover_say_ready(const char *event_key); /* or NULL */

/* Ends the program in silence if om-serve has gone, or has called the start off. */
void handover_await_turn(void);

#endif
