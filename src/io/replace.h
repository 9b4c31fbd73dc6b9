/* Replaces a file durably and atomically, so that a crash cannot leave it half written. */
#ifndef OM_IO_REPLACE_H
#define OM_IO_REPLACE_H

#include "base/error.h"
#include "base/text.h"

#include <sys/types.h>

/*
 * Makes the file's bytes survive a crash. On failure it sets errno. A signal handler may call it.
 */
bool sync_file(int fd);

/* Makes the file's name survive a crash, where the system can. On failure it sets errno. */
bool sync_directory_of(const char *name);

/* As access(2), for the directory in which the file is or would be. On failure it sets errno. */
bool directory_of_allows(const char *name, int mode);

/*
 * Replaces a locked file with a new one that holds `head` and then the old bytes from `start` to
 * `end`. Closes the old file, and returns the new one locked and open to append. The caller must
 * then sync the directory.
 */
int replace_head(int fd, struct place place, struct text head, off_t start, off_t end);

#endif
