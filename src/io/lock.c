#include "io/lock.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static bool held;
static struct stat locked;
static int *kept; /* descriptors that lock_close has left open */
static size_t kept_count, kept_room;

bool lock_take(int fd, bool to_write, struct place place)
{
    struct flock lock = {.l_type = to_write ? F_WRLCK : F_RDLCK, .l_whence = SEEK_SET};

    held = fstat(fd, &locked) == 0 && fcntl(fd, F_SETLK, &lock) == 0;
    if (!held && (errno == EACCES || errno == EAGAIN))
        die_at(
            place,
            "cannot lock it: another om-assign is writing it, or goes on from it; stop that first");
    return held;
}

void lock_close(int fd)
{
    struct stat status;

    if (!held || fstat(fd, &status) != 0 || !is_same_file(&status, &locked)) {
        close(fd);
        return;
    }
    kept = grow(kept, &kept_room, kept_count + 1, sizeof *kept);
    kept[kept_count++] = fd;
}

void lock_close_former(void)
{
    while (kept_count > 0)
        close(kept[--kept_count]);
}
