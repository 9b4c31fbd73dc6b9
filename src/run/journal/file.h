/* A journal as a file: its lock, and where its lines lie. Its reader and its writer share this. */
#ifndef OM_RUN_JOURNAL_FILE_H
#define OM_RUN_JOURNAL_FILE_H

#include "base/error.h"
#include "base/memory.h"

#include <sys/stat.h>

enum journal_access {
    LOCK_AT_ONCE,
    LOCK_AT_COMMIT, /* another run may hold the lock till then, but adds nothing */
    ONLY_READ,      /* another run may be adding to the file; the lines that it adds are left out */
};

struct journal_file {
    struct place place; /* the file as a whole */
    int fd;             /* -1 while there is no such file */
    struct stat status; /* which file it is, and the size that this run found or has left */
    off_t head, whole;  /* the bytes of the head (the # lines), and of all lines that are sound */
    struct buffer read;
};

/* Takes the status of the descriptor, or refuses one that is not open or is no regular file. */
void journal_file_inspect(struct journal_file *file);

/* Does that, and locks the file to write it. */
void journal_file_lock(struct journal_file *file);

/* For LOCK_AT_COMMIT: locks any file, and refuses it if it has changed since it was read. */
void journal_file_claim(const struct journal_file *file, bool to_write);

/* What another program has done to the file since its status was taken, or NULL. */
const char *journal_file_change(const struct journal_file *file);

/* Lengths and offsets count the sound lines of jobs. A text lasts until the next read. */
static inline uint64_t journal_file_length(const struct journal_file *file)
{
    return (uint64_t)(file->whole - file->head);
}
struct text journal_file_read(struct journal_file *file, uint64_t offset, size_t length);

/* Drops and refuses the last of these lines, from `start` on, if no restart could read it. */
void refuse_long_line(struct buffer *lines, size_t start, struct place place);

#endif
