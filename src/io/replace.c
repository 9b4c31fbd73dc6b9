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

void sync_directory_of(const char *name)
{
    char *const copy = strdup(name);
    const int directory = copy ? open(dirname(copy), O_RDONLY) : -1;

    if (directory >= 0) {
        fsync(directory);
        close(directory);
    }
    free(copy);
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
        die_at(place, "cannot renew it: %s", strerror(errno));
    buffer_add_string(&spare, name);
    buffer_add(&spare, (struct text){".om-new", sizeof ".om-new"});
    unlink(spare.bytes);
    const int fresh = open(spare.bytes, O_RDWR | O_APPEND | O_CREAT | O_EXCL, 0600);
    const bool owned = fchown(fresh, status.st_uid, status.st_gid) == 0 || errno == EPERM;

    if (!owned || fchmod(fresh, status.st_mode & 0777) != 0 || !lock_take(fresh, true, place) ||
        !write_all(fresh, head) || !copy(fd, fresh, start, end) || fsync(fresh) != 0 ||
        rename(spare.bytes, name) != 0) {
        const char *const reason = fresh < 0 ? "its directory cannot be written" : strerror(errno);
        unlink(spare.bytes);
        die_at(place, "cannot write it anew, so it is left as it was: %s", reason);
    }
    sync_directory_of(name);
    buffer_free(&spare);
    free(name);
    return fresh;
}
