/* Delays the signals that stop a program until it has written its output, and keeps a timer. */
#ifndef OM_IO_SIGNALS_H
#define OM_IO_SIGNALS_H

#include <stdbool.h>

/* From now on, delays the first SIGINT, SIGTERM or SIGHUP that is not ignored, but not a second. */
void signals_defer(void);

/* Has `report` called before such a signal ends the program. It may call any function. */
void signals_before_stopping(void (*report)(void));

bool signals_pending(void);

/*
 * While signals are allowed, they end the program at once. So does one that was delayed. Allow them
 * only around a call that is safe to interrupt, such as poll, since the report may then run.
 */
void signals_allow(bool allow);

/* Has `last` called, perhaps from a handler, before an error or the first signal ends the run. */
void signals_before_dying(void (*last)(void));
void signals_last_act(void); /* calls it, for a program that ends on an error */

/*
 * Has `act` called from a handler after so many seconds, whatever the program is waiting for then.
 * Reads and writes go on afterwards, but poll fails with EINTR.
 */
void signals_after(unsigned seconds, void (*act)(void));

/* Ends the program so that its parent sees this signal as the cause. */
_Noreturn void signals_die_of(int number);

#endif
