#include "io/channel.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* The block is copied, so that a caller with short lines needs only a short buffer. */
enum { BLOCK_BYTES = 1 << 14 };

void channel_prepare(int fd)
{
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    fcntl(fd, F_SETFL, O_NONBLOCK);
}

bool channel_pipe(int ends[2])
{
    if (pipe(ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return true;
}

void channel_close(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

static bool may_try_again(void)
{
    return errno == EAGAIN || errno == EINTR;
}

bool channel_read(int fd, struct buffer *buffer)
{
    char block[BLOCK_BYTES];
    const ssize_t got = read(fd, block, sizeof block);

    if (got > 0)
        buffer_add(buffer, (struct text){block, (size_t)got});
    return got > 0 || (got < 0 && may_try_again());
}

bool channel_write(int fd, struct buffer *buffer)
{
    const ssize_t written = buffer->length > 0 ? write(fd, buffer->bytes, buffer->length) : 0;

    if (written > 0)
        channel_drop(buffer, (size_t)written);
    return written >= 0 || may_try_again();
}

void channel_drop(struct buffer *buffer, size_t count)
{
    if (count == 0)
        return;
    buffer->length -= count;
    memmove(buffer->bytes, buffer->bytes + count, buffer->length);
}
