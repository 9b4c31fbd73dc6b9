#include "serve/listener.h"

#include "io/channel.h"
#include "io/lock.h"

#include <errno.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static int new_socket(void)
{
    const int fd = socket(AF_UNIX, SOCK_STREAM, 0);

    if (fd < 0)
        die("cannot make a socket: %s", strerror(errno));
    channel_prepare(fd);
    return fd;
}

static void remove_stale(struct place place, const struct sockaddr_un *address)
{
    struct stat status;

    if (lstat(place.file, &status) != 0)
        return;
    if (!S_ISSOCK(status.st_mode))
        die_at(place, "this is not a socket, and is left as it is; name another file");

    const int probe = new_socket();
    const int error =
        connect(probe, (const struct sockaddr *)address, sizeof *address) == 0 ? 0 : errno;

    close(probe);
    if (error == 0 || error == EAGAIN || error == EPROTOTYPE)
        die_at(place, "another program is listening here; stop it, or name another socket");
    if (error != ECONNREFUSED)
        die_at(place, "cannot tell whether this socket is in use: %s", strerror(error));
    if (unlink(place.file) != 0)
        die_at(place, "cannot remove this stale socket: %s", strerror(errno));
}

void listener_open(struct listener *listener, const char *name)
{
    const struct place place = {name, 0};
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    if (!*name || strlen(name) >= sizeof address.sun_path)
        die_usage("a socket's name must have 1 to %zu bytes; use a relative name, or a directory "
                  "nearer the root",
                  sizeof address.sun_path - 1);
    memcpy(address.sun_path, name, strlen(name));
    remove_stale(place, &address);
    *listener = (struct listener){name, .fd = new_socket()};
    if (bind(listener->fd, (const struct sockaddr *)&address, sizeof address) != 0 ||
        listen(listener->fd, SOMAXCONN) != 0 || lstat(name, &listener->status) != 0)
        die_at(place, "cannot listen here: %s", strerror(errno));
}

void listener_close(struct listener *listener)
{
    struct stat now;

    if (listener->fd < 0)
        return;
    if (lstat(listener->name, &now) == 0 && is_same_file(&now, &listener->status))
        unlink(listener->name);
    close(listener->fd);
    listener->fd = -1;
}
