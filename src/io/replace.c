#include "io/replace.h"

#include "base/memory.h"
#include "io/lock.h"
#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/*
 * On macOS, fsync leaves the bytes in the drive's cache. Not every file system there does better.
 */
bool sync_file(int fd)
{
#ifdef F_FULLFSYNC
    if (fcntl(fd, F_FULLFSYNC) == 0)
        return true;
    if (errno != ENOTSUP && errno != ENOTTY && errno != EINVAL)
        return false;
#endif
    return fsync(fd) == 0;
}

/* A directory that may not be read cannot be synced, and nor can one on some file systems. */
bool sync_directory_of(const char *name)
{
    char *const path = realpath(name, NULL);
    const int directory = path ? open(dirname(path), O_RDONLY) : -1;
    const int error = directory >= 0 && sync_file(directory) ? 0 : errno;

    if (directory >= 0)
        close(directory);
    free(path);
    errno = error;
    return error == 0 || error == EACCES || error == EINVAL || error == EBADF;
}

bool directory_of_allows(const char *name, int mode)
{
    char *const real = realpath(name, NULL);
    struct buffer path = {0};

    buffer_add_string(&path, real ? real : name);
    buffer_add_byte(&path, '\0');
    const int error = access(dirname(path.bytes), mode) == 0 ? 0 : errno;

    free(real);
    buffer_free(&path);
    errno = error;
    return error == 0;
}

/*
 * Only root can set a file's owner, so other users set only its group, of which they must be a
 * member. Losing the group is harmless if it has the same rights as all other users.
 */
static bool keep_owners(int fd, const struct stat *old)
{
    return fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, (uid_t)-1, old->st_gid) == 0 ||
           (old->st_mode & S_IRWXG) >> 3 == (old->st_mode & S_IRWXO);
}

static bool copy(int from, int to, off_t start, off_t end)
{
    static char block[1 << 17];

    for (ssize_t got; start < end; start += got) {
        got =
            pread(from, block,
                  end - start < (off_t)sizeof block ? (size_t)(end - start) : sizeof block, start);
        if (got <= 0 || !write_all(to, (struct text){block, (size_t)got}))
            return false;
    }
    return true;
}

/* Only the lock's holder uses the temporary name, so a file found there was left by a crash. */
int replace_head(int fd, struct place place, struct text head, off_t start, off_t end)
{
    char *const name = realpath(place.file, NULL);
    struct buffer spare = {0};
    struct stat status;

    if (!name || fstat(fd, &status) != 0)
        die_at(place, "cannot replace it with a new file: %s", strerror(errno));
    buffer_add_string(&spare, name);
    buffer_add(&spare, (struct text){".om-new", sizeof ".om-new"});
    unlink(spare.bytes);
    const int fresh = open(spare.bytes, O_RDWR | O_APPEND | O_CREAT | O_EXCL, 0600);
    const char *const trouble =
        fresh < 0 ? "its directory cannot be written"
        : !keep_owners(fresh, &status)
            ? "this user cannot keep its group; join that group, or use chgrp"
            : NULL;

    if (trouble || fchmod(fresh, status.st_mode & 0777) != 0 || !lock_take(fresh, true, place) ||
        !write_all(fresh, head) || !copy(fd, fresh, start, end) || !sync_file(fresh) ||
        rename(spare.bytes, name) != 0) {
        const char *const reason = trouble ? trouble : strerror(errno);
        unlink(spare.bytes);
        die_at(place, "cannot replace it with a new file, so it is left as it was: %s", reason);
    }
    close(fd);
    lock_close_former();
    buffer_free(&spare);
    free(name);
    return fresh;
}
