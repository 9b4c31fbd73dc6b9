/* A lock on one file, until the program ends. POSIX drops it when any descriptor of the file
 * closes. */
#ifndef OM_IO_LOCK_H
#define OM_IO_LOCK_H

#include "base/error.h"

/* Refuses a file that another program has locked. False, with errno set, if it cannot be locked. */
bool lock_take(int fd, bool to_write, struct place place);

/* Closes a descriptor, unless that would drop the lock. */
void lock_close(int fd);

#endif
