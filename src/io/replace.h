/* Changes to a file that last, and that no kill can leave half made. */
#ifndef OM_IO_REPLACE_H
#define OM_IO_REPLACE_H

#include "base/error.h"
#include "base/text.h"

#include <sys/types.h>

/* A new name lasts only once its directory does. Not every system can sync one. */
void sync_directory_of(const char *name);

/*
 * Gives the name of a locked file to a new one, which has the head and then the old one's bytes
 * from `start` to `end`. Returns that, locked and open to append. The old one stays locked.
 */
int replace_head(int fd, struct place place, struct text head, off_t start, off_t end);

#endif
