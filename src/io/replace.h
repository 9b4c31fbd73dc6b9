/* Replaces a file durably and atomically, so that a crash cannot leave it half written. */
#ifndef OM_IO_REPLACE_H
#define OM_IO_REPLACE_H

#include "base/error.h"
#include "base/text.h"

#include <sys/types.h>

/* Syncs the file's directory where the system can, so that a new name survives a crash. */
void sync_directory_of(const char *name);

/*
 * Replaces a locked file with a new one that holds `head` and then the old bytes from `start` to
 * `end`. Returns its descriptor, locked and open to append. The old file stays locked.
 */
int replace_head(int fd, struct place place, struct text head, off_t start, off_t end);

#endif
