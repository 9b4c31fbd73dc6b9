/* Locks files until the program ends. POSIX drops a lock when any descriptor of the file closes. */
#ifndef OM_IO_LOCK_H
#define OM_IO_LOCK_H

#include "base/error.h"

#include <sys/stat.h>

static inline bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Refuses a file that another program has locked. False, with errno set, if it cannot be locked. */
bool lock_take(int fd, bool to_write, struct place place);

/* Whether another program has locked this file. Only for a program that holds no lock on it. */
bool lock_is_taken(const char *name);

/* Closes a descriptor, unless that would drop the lock. */
void lock_close(int fd);

/* After the lock has moved to a new file: closes the old file's descriptors that were kept open. */
void lock_close_former(void);

#endif
