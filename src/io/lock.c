#include "io/lock.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* One file may be locked to read it, and one to write it. */
static struct {
    bool held;
    struct stat status;
} locks[2];

static int *kept; /* descriptors that lock_close has left open */
static size_t kept_count, kept_room;

bool lock_take(int fd, bool to_write, struct place place)
{
    struct flock lock = {.l_type = to_write ? F_WRLCK : F_RDLCK, .l_whence = SEEK_SET};

    const bool held = locks[to_write].held =
        fstat(fd, &locks[to_write].status) == 0 && fcntl(fd, F_SETLK, &lock) == 0;

    if (!held && (errno == EACCES || errno == EAGAIN))
        die_at(place, "cannot lock it: another om-assign is writing it, or continuing from it; "
                      "stop that process first");
    return held;
}

bool lock_is_taken(const char *name)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const int fd = open(name, O_RDONLY | O_NONBLOCK);

    if (fd < 0)
        return false;
    const bool taken = fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(fd);
    return taken;
}

static bool is_locked(int fd)
{
    struct stat status;

    for (size_t i = 0; i < COUNT(locks); i++)
        if (locks[i].held && fstat(fd, &status) == 0 && is_same_file(&status, &locks[i].status))
            return true;
    return false;
}

void lock_close(int fd)
{
    if (!is_locked(fd)) {
        close(fd);
        return;
    }
    kept = grow(kept, &kept_room, kept_count + 1, sizeof *kept);
    kept[kept_count++] = fd;
}

void lock_close_former(void)
{
    const size_t count = kept_count;

    kept_count = 0;
    for (size_t i = 0; i < count; i++)
        lock_close(kept[i]);
}
