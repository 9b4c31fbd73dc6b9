/* Lets SIGINT and SIGTERM wait until the program has written what it owes. */
#ifndef OM_IO_SIGNALS_H
#define OM_IO_SIGNALS_H

#include <stdbool.h>

/* Holds both signals back from now on, unless they came ignored. */
void signals_defer(void);

bool signals_pending(void);

/* While they are allowed they end the program at once, as does one that was held back. */
void signals_allow(bool allow);

/* Ends the program so that its parent sees this signal as the cause. */
_Noreturn void signals_die_of(int number);

#endif
